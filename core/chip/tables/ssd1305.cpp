#include "chip/tables/paged.h"

namespace oledlab::table {
namespace {

Command bankColours(std::string_view name, Byte opcode, std::string_view section, std::string_view help,
                    int firstBank) {
    Command command = at(section, make(name, {opcode, 0, 0, 0, 0}, Topic::AreaColour, help));
    for (int i = 0; i < bankCount / 2; ++i)
        command.fields.push_back(choice("bank" + std::to_string(firstBank + i + 1), Reg::Bank1 + (firstBank + i),
                                        {1 + i / 4, 2 * (i % 4), 2}, {{"a", 0}, {"b", 1}, {"c", 2}, {"d", 3}}));
    return command;
}

Field pulseWidth(std::string name, Reg reg, int byte, int resetCode) {
    return count(std::move(name), reg, {byte, 0, 6}, resetCode, Unit::Clocks, {31, 63});
}

Command reserving(std::vector<Byte> bytes, Command command) {
    command.reserved = std::move(bytes);
    return command;
}

} // namespace

Chip ssd1305() {
    const Chip chip{
        .name = "SSD1305",
        .datasheet = "SSD1305 Rev 1.9",
        .segments = 132,
        .drive = {.oscillatorKhz = scaledOscillator(7, 360),
                  .microampsPerStep = 10.0 * 32 / 256,
                  .vcomh = {{0, 0.43}, {13, 0.77}, {15, 0.83}},
                  .scrollFrames = {0, 0, 0, 0, 0, 0, 0, 2}}, // Code 7 is invalid; it is taken as the fastest.
        .limits = {.spi = {250, 100, 100, 50, 15, 150, 150, 120, 60},
                   .i2c = fastI2c,
                   .parallel6800 = parallelLimits(7, 0, 0),
                   .parallel8080 = parallelLimits(7, 10, 20),
                   .resetPulse = 3000,
                   .straps = {nullptr, "BS1", "BS2"},
                   .statusWhileOff = 0x40},
        .targets = {.adafruitCall = "oled_command", .compatible = "solomon,ssd1305"},
    };
    const Field interval = frames({3, 0, 3}, {{2, 6}, {3, 4}, {4, 5}, {6, 0}, {32, 1}, {64, 2}, {128, 3}});
    const Field columns = number("columns", Reg::ScrollColumns, {1, 0, 3}, 1, Unit::None, {0, 4});
    const Ssd130x variant{.contrast = 0x80,
                          .oscillator = 7,
                          .vcomhBits = {1, 2, 4},
                          .vcomh = 0x34,
                          .dimMode = true,
                          .citesSections = true};
    const std::vector<Command> own{
        at("10.2.1", scrollSetup(false, {0, 0, 0, 0}, interval, {columns})),
        at("10.2.2", scrollSetup(true, {0, 0, 0, 0, 0}, interval, {columns})),
        at("10.1.17", make("dim-mode", {0xAB, 0, 0, 0}, Topic::Display,
                           "The levels that replace contrast and brightness under `display dim`.",
                           {level("contrast", Reg::DimContrast, {2}, 0x80, Unit::Current),
                            level("brightness", Reg::DimBrightness, {3}, 0x80, Unit::Current)})),
        at("10.1.24", make("area-colour", {0xD8, 0}, Topic::AreaColour,
                           "Drives pages 0 and 1 as 32 banks with their own pulse widths.",
                           {choice("state", Reg::AreaColour, {1, 4, 2}, {{"off", 0}, {"on", code::areaColourOn}}),
                            choice("power", Reg::LowPower, {1, 0, 3}, {{"normal", 0}, {"low", 5}})})),
        at("10.1.8", make("brightness", {0x82, 0}, Topic::AreaColour, "Segment current of the area-colour banks.",
                          {level("level", Reg::Brightness, {}, 0x80, Unit::Current)})),
        at("10.1.9", make("lookup-table", {0x91, 0, 0, 0, 0}, Topic::AreaColour,
                          "Pulse widths of the monochrome area and of colours A to C; D is always 64.",
                          {pulseWidth("bank0", Reg::Pulse, 1, 49), pulseWidth("a", Reg::PulseA, 2, 63),
                           pulseWidth("b", Reg::PulseB, 3, 63), pulseWidth("c", Reg::PulseC, 4, 63)})),
        bankColours("banks-page0", 0x92, "10.1.10", "The colour of each eight columns of page 0.", 0),
        bankColours("banks-page1", 0x93, "10.1.11", "The colour of each eight columns of page 1.", bankCount / 2),
        at("10.1.18", reserving({0xAD, 0x8F},
                                make("master-config", {0xAD, 0x8E}, Topic::Interface,
                                     "Where VCC comes from. Only Rev 1.8 has the converter.",
                                     {choice("vcc", Reg::Converter, {1, 0, 1}, {{"external", 0}, {"converter", 1}})}))),
        at("10.1.28", enterModify()),
        at("10.1.30", exitModify()),
        at("10.1.16", reserving({0xAA}, make("reserved", {0xAA}, Topic::Action, "Reserved; the model does nothing."))),
    };
    return finished(chip, "", ssd130xCommands(chip, variant), own);
}

} // namespace oledlab::table
