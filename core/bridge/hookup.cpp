#include "bridge/hookup.h"

#include "bus/i2c.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

struct ModulePins {
    std::string_view panel;
    const char *ground, *supply, *clock, *data, *dataOut, *select, *dataCommand, *reset;
    std::array<const char*, 3> straps; ///< BS0 to BS2; null where there is no such pin.
    const char* unused;
    const char* vcc = nullptr; ///< Bare glass only.
    const char* vccVolts = nullptr;
};

// clang-format off
constexpr std::array<ModulePins, 4> knownModules{{
    {"nhd-2.23-12832", "1 VSS", "2 VDD", "7 D0", "8 D1", "9 D2", "17 /CS", "4 D/C", "16 /RES",
     {nullptr, "20 BS1", "19 BS2"}, "5, 6, 10 to 14"},
    {"nhd-2.23-12832umb3", "1 VSS", "2 VDD", "7 D0", "8 D1", "9 D2", "16 /CS", "4 D/C", "15 /RES",
     {nullptr, "18 BS1", "17 BS2"}, "5, 6, 10 to 14"},
    {"dd-12832we-1b", "2 VLSS, 3 VSS", "5 VDD", "13 D0", "14 D1", "15 D2", "8 CS#", "10 D/C#", "9 RES#",
     {nullptr, "6 BS1", "7 BS2"}, "11, 12, 16 to 20", "23 VCC", "12.5 V"},
    {"nhd-1.5-128128g", "28 VSS", "27 VCI, 4 VDDIO", "14 D0", "13 D1", "12 D2", "19 CS#", "20 D/C#", "21 RES#",
     {"17 BS0", "18 BS1", nullptr}, "7 to 11, 15, 16", "2 VCC", "13 V"},
}};
// clang-format on

ModulePins modulePinsOf(const Panel& panel) {
    for (const ModulePins& known : knownModules)
        if (known.panel == panel.id)
            return known;
    const Chip& chip = *panel.chip;
    return {"",
            "GND",
            "VDD (VCC or VIN on a board)",
            "D0 (SCK, SCL)",
            "D1 (MOSI, SDA)",
            "D2",
            "CS",
            "DC",
            "RES",
            chip.limits.straps,
            "R/W#, E, D3 to D7"};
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

std::vector<Wire> wiresFor(const BridgeSetup& setup, const ModulePins& module) {
    const bool isI2c = setup.bus.kind == BusKind::I2c;
    const bool is3Wire = setup.bus.kind == BusKind::Spi3Wire;
    const auto level = [](bool high) { return high ? "3.3 V" : "GND"; };
    const auto [clock, data] = busPinsOf(setup);

    std::vector<Wire> wires{{"Ground", "GND", module.ground}, {"Logic supply", "3.3 V", module.supply}};
    if (module.vcc != nullptr)
        wires.push_back({"Panel supply", fmt::format("a separate {}", module.vccVolts), module.vcc});
    if (isI2c) {
        wires.push_back({"SCL", clock, module.clock});
        wires.push_back({"SDA", data, fmt::format("{} and {}", module.data, module.dataOut)});
        wires.push_back({"CS#", "GND", module.select});
        wires.push_back({"SA0", level(setup.bus.i2cAddress == panelAddresses[1]), module.dataCommand});
    } else {
        wires.push_back({"SCLK", clock, module.clock});
        wires.push_back({"SDIN", data, module.data});
        wires.push_back({"CS#", selectPinOf(setup), module.select});
        wires.push_back({"D/C", is3Wire ? "GND" : pinName(setup.kind, setup.pins.dataCommand), module.dataCommand});
    }
    wires.push_back({"RES#",
                     setup.pins.reset == Pins::none ? "a power-on reset" : pinName(setup.kind, setup.pins.reset),
                     module.reset});
    const std::array<bool, 3> straps{is3Wire, isI2c, false};
    for (std::size_t strap = 0; strap < straps.size(); ++strap)
        if (module.straps[strap] != nullptr)
            wires.push_back({fmt::format("BS{}", strap), level(straps[strap]), module.straps[strap]});
    wires.push_back({"Unused inputs", "GND", module.unused});
    return wires;
}

std::vector<std::string> warningsFor(const BridgeSetup& setup, const ModulePins& module) {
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
    if (module.vcc != nullptr)
        warnings.push_back(fmt::format("This is bare glass: it stays dark without {} on VCC, which no bridge supplies, "
                                       "and it needs the IREF resistor and the capacitors of its datasheet. Turn VCC "
                                       "on after the logic supply, and off before it.",
                                       module.vccVolts));
    if (module.panel.empty())
        warnings.emplace_back("A breakout board sets the BS straps with resistors, and brings out fewer pins. Bare "
                              "glass needs its own VCC, or the parts of its charge pump.");
    if (module.straps[1] == nullptr)
        warnings.emplace_back(
            "The pins that choose this chip's bus are not listed here. Strap them as its datasheet says.");
    else if (setup.bus.kind == BusKind::Spi3Wire && module.straps[0] == nullptr)
        warnings.emplace_back("This module has no BS0 pin, so it cannot be strapped for 3-wire SPI.");
    if (setup.bus.kind == BusKind::I2c)
        warnings.emplace_back(
            "SCL and SDA each need a pull-up to 3.3 V, of about 2.2 to 4.7 kΩ, unless a board has it.");
    if (setup.bus.kind == BusKind::I2c && module.panel.empty() && setup.pins.reset != Pins::none)
        warnings.emplace_back("If the module has no RES pin, choose the pins 'reset=none', so that commands reset it.");
    if (setup.channelB)
        warnings.emplace_back("On channel B, read BD for AD and BC for AC.");
    return warnings;
}

} // namespace

Hookup hookupFor(const BridgeSetup& setup, const Panel& panel) {
    const ModulePins module = modulePinsOf(panel);
    return {wiresFor(setup, module), warningsFor(setup, module),
            module.panel.empty() ? "The pins are named as in the chip's datasheet; modules differ, so check yours."
                                 : "The pin numbers are from the module's datasheet."};
}

} // namespace oledlab
