#include "bridge/hookup.h"

#include "bus/i2c.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

using ModulePins = std::map<std::string, std::string>;

/// By the module's own numbers where it has them, and otherwise by the chip's names.
ModulePins modulePinsOf(const Panel& panel) {
    const BusLimits& chip = panel.chip->limits;
    ModulePins pins = panel.connector.pins;
    pins.insert(
        {{"ground", "GND"},
         {"logic", std::string(chip.regulatorInputs ? chip.regulatorInputs : "VDD") + " (VCC or VIN on a board)"},
         {"vcc", "VCC of bare glass"},
         {"core", "VDD of bare glass"},
         {"clock", "D0 (SCK, SCL)"},
         {"data", "D1 (MOSI, SDA)"},
         {"data-out", "D2"},
         {"cs", "CS"},
         {"dc", "DC"},
         {"reset", "RES"},
         {"grounded", "R/W#, E, D3 to D7"}});
    for (std::size_t strap = 0; strap < chip.straps.size() && panel.connector.pins.empty(); ++strap)
        if (chip.straps[strap] != nullptr)
            pins[fmt::format("bs{}", strap)] = chip.straps[strap];
    return pins;
}

/// The bridge's clock and data pins.
std::pair<std::string, std::string> busPinsOf(const BridgeSetup& setup) {
    const bool isI2c = setup.bus.kind == BusKind::I2c;
    switch (setup.kind) {
    case BridgeKind::Ftdi:
        return {pinName(setup.kind, setup.pins.clock), isI2c ? "AD1 and AD2" : pinName(setup.kind, setup.pins.data)};
    case BridgeKind::Mcp2221: return {"SCL", "SDA"};
    case BridgeKind::Ch341: return {isI2c ? "SCL" : "D3 (SCK, CLK)", isI2c ? "SDA" : "D5 (MOSI)"};
    case BridgeKind::Ch347: return {isI2c ? "SCL" : "SCK", isI2c ? "SDA" : "MOSI"};
    case BridgeKind::Serial:
        return {isI2c ? "SCL (A5 on an Uno)" : "SCK (D13 on an Uno)",
                isI2c ? "SDA (A4 on an Uno)" : "MOSI (D11 on an Uno)"};
    case BridgeKind::Linux: break;
    }
    if (isI2c && setup.device.ends_with("i2c-1"))
        return {"SCL (GPIO3 on a Pi)", "SDA (GPIO2 on a Pi)"};
    if (setup.device.find("spidev0.") != std::string::npos)
        return {"SCLK (GPIO11 on a Pi)", "MOSI (GPIO10 on a Pi)"};
    return {isI2c ? "SCL" : "SCLK", isI2c ? "SDA" : "MOSI"};
}

std::string selectPinOf(const BridgeSetup& setup) {
    if (setup.kind == BridgeKind::Linux)
        return setup.device.ends_with("spidev0.0")   ? "CE0 (GPIO8 on a Pi)"
               : setup.device.ends_with("spidev0.1") ? "CE1 (GPIO7 on a Pi)"
                                                     : "the device's chip select";
    return setup.kind == BridgeKind::Ch347 ? "CS0" : pinName(setup.kind, setup.pins.select);
}

std::vector<Wire> wiresFor(const BridgeSetup& setup, const Panel& panel) {
    const ModulePins module = modulePinsOf(panel);
    const bool isI2c = setup.bus.kind == BusKind::I2c;
    const bool is3Wire = setup.bus.kind == BusKind::Spi3Wire;
    const auto [clock, data] = busPinsOf(setup);
    std::vector<Wire> wires;
    const auto tie = [&](const std::string& signal, bool high, const std::string& pin) {
        wires.push_back({signal, high ? "3.3 V" : "GND", pin, high ? Wire::Source::Supply : Wire::Source::Ground});
    };

    tie("Ground", false, module.at("ground"));
    tie("Logic supply", true, module.at("logic"));
    if (panel.chip->limits.regulatorInputs != nullptr)
        wires.push_back({"Core supply", "no supply; 1 µF to GND", module.at("core"), Wire::Source::Outside});
    if (panel.limits.vccVolts > 0)
        wires.push_back({"Panel supply", fmt::format("a separate {} V", panel.limits.vccVolts), module.at("vcc"),
                         Wire::Source::Outside});
    wires.push_back({isI2c ? "SCL" : "SCLK", clock, module.at("clock")});
    wires.push_back({isI2c ? "SDA" : "SDIN", data, module.at("data") + (isI2c ? " and " + module.at("data-out") : "")});
    if (isI2c || (setup.pins.select == Pins::none && factsOf(setup.kind).defaults.select != Pins::none))
        tie("CS#", false, module.at("cs"));
    else
        wires.push_back({"CS#", selectPinOf(setup), module.at("cs")});
    if (isI2c || is3Wire)
        tie(isI2c ? "SA0" : "D/C", isI2c && setup.bus.i2cAddress == panelAddresses[1], module.at("dc"));
    else
        wires.push_back({"D/C", pinName(setup.kind, setup.pins.dataCommand), module.at("dc")});
    if (setup.pins.reset == Pins::none)
        wires.push_back({"RES#", "a power-on reset", module.at("reset"), Wire::Source::Outside});
    else
        wires.push_back({"RES#", pinName(setup.kind, setup.pins.reset), module.at("reset")});
    const std::array<bool, 3> straps{is3Wire, isI2c, false};
    for (std::size_t strap = 0; strap < straps.size(); ++strap)
        if (const auto pin = module.find(fmt::format("bs{}", strap)); pin != module.end())
            tie(fmt::format("BS{}", strap), straps[strap], pin->second);
    tie("Unused inputs", false, module.at("grounded"));
    return wires;
}

std::vector<std::string> warningsFor(const BridgeSetup& setup, const Panel& panel) {
    const ModulePins module = modulePinsOf(panel);
    const bool isUnnumbered = panel.connector.pins.empty();
    std::vector<std::string> warnings{factsOf(setup.kind).levelWarning};
    if (setup.kind == BridgeKind::Ch341)
        warnings.emplace_back(
            "The CH341A's D0 to D5 are pins 15 to 20 of the chip. A flash programmer brings out D0 as "
            "CS, but seldom D1 or D2.");
    if (setup.kind == BridgeKind::Ch347)
        warnings.emplace_back("On a CH347T, GPIO6 and GPIO7 are pins 2 and 13 of the chip. Where a board lacks them, "
                              "use GPIO1 (MISO) and GPIO5 (CS1). Its GPIO0 is SCK, GPIO2 is CS0 and GPIO3 is SCL, so "
                              "those are not free while their bus is in use.");

    if (setup.kind == BridgeKind::Serial)
        warnings.emplace_back(
            "Where pins 10, 9 and 8 are taken, the board puts CS#, D/C and RES# elsewhere, unless you "
            "choose pins: on 5, 27 and 26 on the first ESP32, on 15, 4 and 16 on an ESP8266, and "
            "otherwise on 4, 5 and 3. On an ESP, these are GPIO numbers, and not a NodeMCU's D numbers.");
    if (panel.limits.vccVolts > 0) {
        const std::string volts = fmt::format("{} V", panel.limits.vccVolts);
        warnings.push_back(
            (!panel.connector.pins.contains("vcc")
                 ? "If this is bare glass, it stays dark without its own VCC. The panel file gives " + volts +
                       "; check that in your datasheet, and never put it on a breakout board's VCC pin."
                 : "This is bare glass: it stays dark without " + volts + " on VCC, which no bridge supplies.") +
            fmt::format(" It draws about {:.0f} mA with every dot lit, and needs the IREF resistor and the capacitors "
                        "of its datasheet.",
                        panel.rated.allOnMa));
        warnings.emplace_back(
            "Power up in this order: the logic supply, a reset, VCC, and then the display on; --wait-for-vcc pauses "
            "for VCC. "
            "Power down in this order: the display off, VCC off, 100 ms, and then the logic supply. VCC "
            "must float when it is off, so use no supply or switch that pulls it to ground.");
    }
    warnings.insert(warnings.end(), panel.connector.notes.begin(), panel.connector.notes.end());
    if (isUnnumbered)
        warnings.emplace_back("A breakout board sets the BS straps with resistors, and brings out fewer pins. Bare "
                              "glass needs its own VCC, or the parts of its charge pump.");
    if (!module.contains("bs1"))
        warnings.emplace_back(
            "The pins that choose this chip's bus are not listed here. Strap them as its datasheet says.");
    else if (setup.bus.kind == BusKind::Spi3Wire && !module.contains("bs0"))
        warnings.emplace_back("This module has no BS0 pin, so it cannot be strapped for 3-wire SPI.");
    if (setup.bus.kind == BusKind::I2c)
        warnings.emplace_back(
            "SCL and SDA each need a pull-up to 3.3 V, of about 2.2 to 4.7 kΩ, unless a board has it.");
    if (setup.bus.kind == BusKind::I2c && isUnnumbered && setup.pins.reset != Pins::none)
        warnings.emplace_back("If the module has no RES pin, choose the pins 'reset=none', so that commands reset it.");
    if (!setup.caution.empty())
        warnings.push_back(setup.caution);
    return warnings;
}

/// Only the board knows where its buses are, so a chosen pin that is a bus pin of the usual board is not refused.
void warnOfClashes(Hookup& hookup) {
    for (const Wire& chosen : hookup.wires)
        for (const Wire& bus : hookup.wires)
            if (bus.bridgePin.find("(" + chosen.bridgePin + " on ") != std::string::npos)
                hookup.warnings.push_back(
                    fmt::format("{} is on {}, which is also {}. On such a board, choose another pin.", chosen.signal,
                                chosen.bridgePin, bus.bridgePin));
}

} // namespace

Hookup hookupFor(const BridgeSetup& setup, const Panel& panel) {
    Hookup hookup{wiresFor(setup, panel), warningsFor(setup, panel),
                  panel.connector.pins.empty()
                      ? "The pins are named as in the chip's datasheet; modules differ, so check yours."
                  : panel.file.empty() ? "The pin numbers are from the module's datasheet."
                                       : "The pin numbers are from your panel file."};
    warnOfClashes(hookup);
    if (setup.channelB) {
        for (Wire& wire : hookup.wires)
            if (wire.source == Wire::Source::Pin)
                std::ranges::replace(wire.bridgePin, 'A', 'B');
        hookup.warnings.emplace_back("When you choose pins of channel B, write AD for BD and AC for BC.");
    }
    return hookup;
}

} // namespace oledlab
