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
         {"vcc", "VCC"},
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
    return setup.pins.select == Pins::none ? "GND" : pinName(setup.kind, setup.pins.select);
}

std::vector<Wire> wiresFor(const BridgeSetup& setup, const Panel& panel) {
    const ModulePins module = modulePinsOf(panel);
    const bool isI2c = setup.bus.kind == BusKind::I2c;
    const bool is3Wire = setup.bus.kind == BusKind::Spi3Wire;
    const auto level = [](bool high) { return high ? "3.3 V" : "GND"; };
    const auto [clock, data] = busPinsOf(setup);

    std::vector<Wire> wires{{"Ground", "GND", module.at("ground")}, {"Logic supply", "3.3 V", module.at("logic")}};
    if (panel.chip->limits.regulatorInputs != nullptr)
        wires.push_back({"Core supply", "no supply; 1 µF to GND", module.at("core")});
    if (panel.limits.vccVolts > 0)
        wires.push_back({"Panel supply", fmt::format("a separate {} V", panel.limits.vccVolts),
                         module.at("vcc") + (panel.connector.pins.empty() ? " of bare glass" : "")});
    if (isI2c) {
        wires.push_back({"SCL", clock, module.at("clock")});
        wires.push_back({"SDA", data, fmt::format("{} and {}", module.at("data"), module.at("data-out"))});
        wires.push_back({"CS#", "GND", module.at("cs")});
        wires.push_back({"SA0", level(setup.bus.i2cAddress == panelAddresses[1]), module.at("dc")});
    } else {
        wires.push_back({"SCLK", clock, module.at("clock")});
        wires.push_back({"SDIN", data, module.at("data")});
        wires.push_back({"CS#", selectPinOf(setup), module.at("cs")});
        wires.push_back({"D/C", is3Wire ? "GND" : pinName(setup.kind, setup.pins.dataCommand), module.at("dc")});
    }
    wires.push_back({"RES#",
                     setup.pins.reset == Pins::none ? "a power-on reset" : pinName(setup.kind, setup.pins.reset),
                     module.at("reset")});
    const std::array<bool, 3> straps{is3Wire, isI2c, false};
    for (std::size_t strap = 0; strap < straps.size(); ++strap)
        if (const auto pin = module.find(fmt::format("bs{}", strap)); pin != module.end())
            wires.push_back({fmt::format("BS{}", strap), level(straps[strap]), pin->second});
    wires.push_back({"Unused inputs", "GND", module.at("grounded")});
    return wires;
}

std::vector<std::string> warningsFor(const BridgeSetup& setup, const Panel& panel) {
    const ModulePins module = modulePinsOf(panel);
    const bool isUnnumbered = panel.connector.pins.empty();
    std::vector<std::string> warnings;
    if (setup.kind == BridgeKind::Serial)
        warnings.emplace_back("The panel is not 5 V tolerant, and an Uno, Nano or Mega has 5 V logic. Use a 3.3 V "
                              "board, or a level shifter in every signal. An Uno's 3.3 V pin gives only 50 mA.");
    else if (setup.kind == BridgeKind::Mcp2221)
        warnings.emplace_back("The panel is not 5 V tolerant, and the MCP2221A's logic follows its supply. Set the "
                              "board to 3.3 V.");
    else
        warnings.emplace_back("The panel is not 5 V tolerant. Keep it off the bridge's 5 V pin.");

    if (setup.kind == BridgeKind::Serial)
        warnings.emplace_back(
            "Where pins 10, 9 and 8 are taken, the board puts CS#, D/C and RES# elsewhere, unless you "
            "choose pins: on 5, 27 and 26 on the first ESP32, on 15, 4 and 16 on an ESP8266, and "
            "otherwise on 4, 5 and 3. On an ESP, these are GPIO numbers, and not a NodeMCU's D numbers.");
    if (panel.limits.vccVolts > 0) {
        const std::string volts = fmt::format("{} V", panel.limits.vccVolts);
        warnings.push_back(
            (isUnnumbered
                 ? "If this is bare glass, it stays dark without its own VCC. The panel file gives " + volts +
                       "; check that in your datasheet, and never put it on a breakout board's VCC pin."
                 : "This is bare glass: it stays dark without " + volts + " on VCC, which no bridge supplies.") +
            fmt::format(" It draws about {:.0f} mA with every dot lit, and needs the IREF resistor and the capacitors "
                        "of its datasheet.",
                        panel.rated.allOnMa));
        warnings.emplace_back(
            "Power up in this order: the logic supply, a reset, and then VCC; --wait-for-vcc pauses for it. "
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
    if (setup.channelB)
        warnings.emplace_back("On channel B, read BD for AD and BC for AC.");
    return warnings;
}

} // namespace

Hookup hookupFor(const BridgeSetup& setup, const Panel& panel) {
    return {wiresFor(setup, panel), warningsFor(setup, panel),
            panel.connector.pins.empty()
                ? "The pins are named as in the chip's datasheet; modules differ, so check yours."
            : panel.file.empty() ? "The pin numbers are from the module's datasheet."
                                 : "The pin numbers are from your panel file."};
}

} // namespace oledlab
