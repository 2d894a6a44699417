#include "chip/tables/parts.h"

namespace oledlab::table {
namespace {

Command extended(Command command) {
    command.extended = true;
    return command;
}

} // namespace

Chip ssd1351() {
    const Chip chip{
        .name = "SSD1351",
        .datasheet = "SSD1351 Rev 1.5",
        .commons = 128,
        .framing = {.argumentsHigh = true},
        .ram = {.bitsPerDot = 6,
                .planes = 3,
                .dotsDown = 1,
                .formats = {CellFormat::Bytes65k, CellFormat::Bytes65k, CellFormat::Bytes262k, CellFormat::Bytes262k},
                .sleepShutsRam = true},
        .drive = {.oscillatorKhz = scaledOscillator(13, 2800),
                  .oscillatorCurveKnown = false,
                  .dividerIsPower = true,
                  .phase1Doubles = true,
                  .extraRowClocks = 10, // Printed for the built-in table only; the SSD1322 states the rule.
                  .microampsPerStep = 12.5 * 16 / 256,
                  .vcomh = {{0, 0.72}, {5, 0.82}, {7, 0.86}},
                  .precharge = {{0, 0.2}, {31, 0.6}},
                  .displayModes = {Showing::AllOff, Showing::AllOn, Showing::Ram, Showing::Inverse},
                  .scrollFrames = {2, 6, 100, 200}}, // An estimate: the datasheet only ranks the four speeds.
        .limits = {.spi = {220, 20, 20, 15, 20, 15, 42, 20, 10},
                   .spi3Wire = {220, 20, 20, 15, 20, 15, 42, 20, 44},
                   .parallel6800 = parallelLimits(7, 0, 0, 150),
                   .parallel8080 = parallelLimits(7, 10, 20, 150),
                   .resetPulse = 2000,
                   .supplyWait = std::chrono::milliseconds(300),
                   .regulatorWait = std::chrono::milliseconds(1),
                   .wakeWait = std::chrono::milliseconds(200),
                   .straps = {"BS0", "BS1"},
                   .regulatorInputs = "VCI and VDDIO"},
        .targets = {.adafruitList = "Adafruit_SSD1351.cpp", .compatible = "solomon,ssd1351"},
    };
    Field phase1 = count("phase1", Reg::Phase1, {1, 0, 4}, 2, Unit::Clocks, {2, 15});
    phase1.scale = 2;
    const std::vector<Command> commands{
        masterCurrent(0xC7, "Scales the current of all three colours: the main control of brightness."),
        extended(precharge(0xB1, phase1, number("phase2", Reg::Phase2, {1, 4, 4}, 8, Unit::Clocks, {3, 15}))),
        extended(prechargeVoltage(0xBB, {1, 0, 5}, 0x17)),
        secondPrecharge(8, 1),
        extended(vcomh(0xBE, {1, 0, 3}, 5)),
        display(false),
        extended(clock(0xB3, 13, powerDivider(1))),
        at("10.1.5",
           remap({0xA0, 0}, "How data is laid into RAM, and how RAM is scanned. Red-first data needs the swap on.",
                 {onOff("mirror", Reg::SegmentRemap, 1, 1), scanDirection({1, 4, 1}),
                  onOff("split", Reg::ComInterleave, 1, 5, 1), onOff("colour-swap", Reg::ColourSwap, 1, 2),
                  choice("depth", Reg::ColourDepth, {1, 6, 2},
                         {{"65k", 0}, {"65k-alt", 1}, {"262k", 2}, {"262k-format2", 3}}),
                  increment()})),
        extended(offset(0xA2, 128, 96)),
        startLine({0xA1, 0}, 128),
        multiplex(0xCA, 128),
        displayMode(chip.drive.displayModes),
        at("table 9-2", scrollSwitch(0x9E)),
        at("table 9-2",
           make("scroll-horizontal", {0x96, 0, 0, 0, 0, 0}, Topic::Scrolling,
                "Sets up a sideways scroll of a range of rows; right is towards SEG127.",
                {choice("direction", Reg::ScrollAmount, {}, {{"right", 0x01}, {"left", 0xFF}, {"still", 0x00}}, 1),
                 number("first-row", Reg::ScrollFirstRow, {2, 0, 7}),
                 number("rows", Reg::ScrollRowCount, {3}, 128, Unit::Rows, {0, 128}),
                 choice("speed", Reg::ScrollInterval, {5, 0, 2},
                        {{"test", 0}, {"normal", 1}, {"slow", 2}, {"slowest", 3}}, 1)},
                Effect::ScrollSetup, {{Reg::ScrollSetup, code::sidewaysSetup}})),
        extended(make("contrast", {0xC1, 0, 0, 0}, Topic::ColourBalance,
                      "Segment current of colours A, B and C: red, green and blue on most glass.",
                      {level("a", Reg::Contrast, {1}, 0x8A, Unit::Current),
                       level("b", Reg::ContrastB, {2}, 0x51, Unit::Current),
                       level("c", Reg::ContrastC, {3}, 0x8A, Unit::Current)})),
        greyTable(64, 1, 8, 180, [](int level) { return 2 * (level - 1); }),
        linearGrey(),
        columnWindow(0x15, 128),
        rowWindow(128),
        at("10.1.3", writeRam()),
        readRam(),
        make("function", {0xAB, 0}, Topic::Interface, "The VDD regulator, and the width of a parallel bus.",
             {onOff("regulator", Reg::Regulator, 1, 0, 1),
              choice("width", Reg::BusWidth, {1, 6, 2}, {{"8", 0}, {"16", 1}, {"18", 3}})}),
        make("enhancement", {0xB2, 0, 0, 0}, Topic::Interface,
             "An enhancement whose effect is not published; the model stores it.",
             {choice("state", Reg::Enhancement, {}, {{"off", 0x00}, {"on", 0xA4}})}),
        make("external-vsl", {0xB4, 0xA0, 0xB5, 0x55}, Topic::Action,
             "Takes the segments' low voltage from the VSL pin, the only valid choice."),
        make("gpio", {0xB5, 0}, Topic::Interface, "The state of the two GPIO pins.",
             {gpio("pin0", Reg::Gpio0, 0), gpio("pin1", Reg::Gpio1, 2)}),
        make("lock", {0xFD, 0}, Topic::Action,
             "`on` shuts off RAM and every other command. A2, B1, B3, BB, BE and C1 need `open-extended`.",
             {choice("state", Reg::LockCode, {},
                     {{"off", code::unlock},
                      {"on", code::lock},
                      {"open-extended", code::openExtended},
                      {"close-extended", code::closeExtended}},
                     code::unlock)},
             Effect::Lock),
        nop("nop", 0xE3),
        nop("nop-ad", 0xAD),
        nop("nop-b0", 0xB0),
        nop("nop-d1", 0xD1),
    };
    return finished(chip, "table 9-1", commands);
}

} // namespace oledlab::table
