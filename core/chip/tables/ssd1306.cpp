#include "chip/tables/paged.h"

namespace oledlab::table {
namespace {

/// The SSD1306B and SSD1315 are sold under this name too, and real drivers use their commands.
Command onLaterParts(Command command) {
    command.onLaterParts = true;
    command.section = "later parts only";
    return command;
}

} // namespace

Chip ssd1306() {
    // The I2C and parallel figures are those that the SSD1305 and SSD1309 share.
    constexpr Minimums spi{100, 20, 20, 15, 15, 15, 15, 20, 10};
    const Chip chip{
        .name = "SSD1306",
        .datasheet = "SSD1306 Rev 1.5",
        .addressing = {.windowIsForItsModes = true},
        // Figure 10-7, with the reset code's figure from the AC table.
        .drive = {.oscillatorKhz = {270, 279, 288, 298, 314, 326, 337, 351, 370, 391, 409, 430, 451, 477, 505, 535},
                  .pulseClocks = 50,
                  .fewestPrechargeClocks = 1, // Inferred: 0 is invalid, yet published dim settings use it.
                  .microampsPerStep = 12.5 * 8 / 256,
                  .referenceScales = {1, 19 / 12.5, 1, 30 / 12.5},
                  .vcomh = {{0, 0.65}, {2, 0.77}, {3, 0.83}}},
        .limits = {.spi = spi,
                   .spi3Wire = spi,
                   .i2c = fastI2c,
                   .parallel6800 = parallelLimits(7, 0, 0),
                   .parallel8080 = parallelLimits(7, 10, 20),
                   .resetPulse = 3000,
                   .straps = {"BS0", "BS1", "BS2"},
                   .statusWhileOff = 0x40},
        .targets = {.adafruitCall = "ssd1306_command", .compatible = "solomon,ssd1306"},
    };
    const Field interval = frames({3, 0, 3}, {{2, 7}, {3, 4}, {4, 5}, {5, 0}, {25, 6}, {64, 1}, {128, 2}, {256, 3}});
    Field fadeInterval = number("frames", Reg::FadeInterval, {1, 0, 4}, 0, Unit::Frames);
    fadeInterval.scale = fadeInterval.bias = 8;
    const std::vector<Command> own{
        // The datasheet calls argument 5 a dummy; on hardware it is a first column.
        scrollSetup(false, {0, 0, 0, 0, 0, 0xFF}, interval, {address("first-column", Reg::ScrollFirstColumn, 5, 128)},
                    {{Reg::ScrollColumns, 1}}),
        scrollSetup(true, {0, 0, 0, 0, 0}, interval, {}, {{Reg::ScrollColumns, 1}, {Reg::ScrollFirstColumn, 0}}),
        make("fade", {0x23, 0}, Topic::Effects, "Steps the contrast down once, or down and up for ever.",
             {choice("mode", Reg::FadeMode, {1, 4, 2}, {{"off", 0}, {"out", code::fadeOut}, {"blink", code::blink}}),
              fadeInterval},
             Effect::Fade),
        make("zoom", {0xD6, 0}, Topic::Effects,
             "Draws each of the first 32 rows twice. Needs the alternative COM layout.",
             {onOff("state", Reg::Zoom, 1, 0)}),
        make("charge-pump", {0x8D, 0x10}, Topic::Supply, "Makes VCC on the chip. Most modules stay dark without it.",
             {onOff("state", Reg::ChargePump, 1, 2)}),
        onLaterParts(scrollStep({0x2C, 0, 0, 1, 0, 0, 0})),
        onLaterParts(make("iref", {0xAD, 0}, Topic::Interface,
                          "Where the reference current comes from. The internal one gives 1.5 times the segment "
                          "current, or 2.4 times when high.",
                          {choice("source", Reg::InternalReference, {1, 4, 2},
                                  {{"external", 0}, {"internal", 1}, {"external-high", 2}, {"internal-high", 3}})})),
    };
    const Ssd130x variant{.contrast = 0x7F, .oscillator = 8, .vcomhBits = {1, 4, 3}, .vcomh = 0x20};
    return finished(chip, "table 9-1", ssd130xCommands(chip, variant), own);
}

} // namespace oledlab::table
