#include "chip/tables/parts.h"

namespace oledlab::table {

Chip ssd1327() {
    const Chip chip{
        .name = "SSD1327",
        .datasheet = "SSD1327 Rev 1.8",
        .commons = 128,
        .ram =
            {.bitsPerDot = 4, .dotsAcross = 2, .dotsDown = 1, .formats = {CellFormat::TwoGreys}, .sleepShutsRam = true},
        .drive = {.oscillatorKhz = scaledOscillator(0, 595),
                  .oscillatorCurveKnown = false,
                  .extraRowClocks = 2,
                  .pulseExceedsPhases = true,
                  .microampsPerStep = 10.0 * 32 / 256,
                  .vcomh = {{0, 0.72}, {5, 0.82}, {7, 0.86}},
                  .precharge = {{0, 0.2}, {5, 0.5}, {7, 0.613}},
                  .displayModes = {Showing::Ram, Showing::AllOn, Showing::AllOff, Showing::Inverse}},
        .limits = {.spi = {160},
                   .spi3Wire = {100},
                   .i2c = {2500},
                   .resetPulse = 2000,
                   .wakeWait = std::chrono::milliseconds(200),
                   .regulatorInputs = "VCI"},
        .targets = {.adafruitCall = "oled_command", .compatible = "solomon,ssd1327"},
    };
    Field order = increment();
    order.bits.shift = 2;
    Command voltage = prechargeVoltage(0xBC, {1, 0, 4}, 5);
    voltage.fields[0].range = {0, 8};
    const std::vector<Command> commands{
        contrast(0x81, 0x7F),
        precharge(0xB1, number("phase1", Reg::Phase1, {1, 0, 4}, 4, Unit::Clocks, {1, 15}),
                  number("phase2", Reg::Phase2, {1, 4, 4}, 7, Unit::Clocks, {1, 15})),
        voltage,
        secondPrecharge(4, 1),
        make("function-b", {0xD5, 0x60}, Topic::Precharge,
             "Whether there is a second precharge, and where the segments' low voltage comes from.",
             {onOff("second-precharge", Reg::SecondPrechargeOn, 1, 1),
              choice("vsl", Reg::Vsl, {1, 0, 1}, {{"internal", 0}, {"external", 1}})}),
        vcomh(0xBE, {1, 0, 3}, 5),
        display(false),
        clock(0xB3, 0),
        remap({0xA0, 0},
              "How data is laid into RAM, and how RAM is scanned. Data with its first dot in the high nibble needs "
              "either the mirror or the nibble remap on.",
              {onOff("mirror", Reg::SegmentRemap, 1, 0), scanDirection({1, 4, 1}),
               onOff("split", Reg::ComInterleave, 1, 6), onOff("nibble-remap", Reg::NibbleRemap, 1, 1), order}),
        offset(0xA2, 128),
        startLine({0xA1, 0}, 128),
        multiplex(0xA8, 128),
        displayMode(chip.drive.displayModes),
        scrollSwitch(0x2E),
        at("9.2.1", make("scroll-horizontal", {0x26, 0, 0, 0, 0, 0, 0, 0}, Topic::Scrolling,
                         "Sets up a sideways scroll of an area, by one dot a step.",
                         {choice("direction", Reg::ScrollDirection, {0, 0, 1}, {{"right", 0}, {"left", 1}}),
                          address("first-row", Reg::ScrollFirstRow, 2, 128),
                          address("last-row", Reg::ScrollLastRow, 4, 128, 127),
                          frames({3, 0, 3}, {{2, 7}, {3, 4}, {4, 5}, {5, 6}, {6, 0}, {32, 1}, {64, 2}, {256, 3}}),
                          address("first-column", Reg::ScrollFirstColumn, 5, 64),
                          address("last-column", Reg::ScrollLastColumn, 6, 64, 63)},
                         Effect::ScrollSetup, {{Reg::ScrollColumns, 1}, {Reg::ScrollSetup, code::sidewaysSetup}})),
        greyTable(16, 1, 6, 63, [](int level) { return 2 * (level - 1); }),
        linearGrey(),
        columnWindow(0x15, 64),
        rowWindow(128),
        make("function", {0xAB, 0}, Topic::Interface, "The VDD regulator.",
             {onOff("regulator", Reg::Regulator, 1, 0, 1)}),
        make("gpio", {0xB5, 0}, Topic::Interface, "The state of the GPIO pin.", {gpio("pin", Reg::Gpio0, 0)}),
        lock(),
        nop("nop", 0xB2),
        nop("nop-84", 0x84),
        nop("nop-85", 0x85),
        nop("nop-86", 0x86),
        nop("nop-bb", 0xBB),
    };
    return finished(chip, "table 8-1", commands);
}

} // namespace oledlab::table
