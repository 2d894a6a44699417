#include "chip/tables/parts.h"

namespace oledlab::table {

Chip ssd1322() {
    const Chip chip{
        .name = "SSD1322",
        .datasheet = "SSD1322 Rev 1.2",
        .segments = 480,
        .commons = 128,
        .framing = {.argumentsHigh = true},
        .ram = {.bitsPerDot = 4,
                .dotsAcross = 4,
                .dotsDown = 1,
                .formats = {CellFormat::FourGreys},
                .remapReversesDots = true},
        .drive = {.oscillatorKhz = scaledOscillator(5, 1940),
                  .oscillatorCurveKnown = false,
                  .dividerIsPower = true,
                  .phase1Doubles = true,
                  .extraRowClocks = 10,
                  .microampsPerStep = 10.0 * 32 / 256,
                  .vcomh = {{0, 0.72}, {4, 0.80}, {7, 0.86}},
                  .precharge = {{0, 0.2}, {31, 0.6}},
                  .displayModes = {Showing::AllOff, Showing::AllOn, Showing::Ram, Showing::Inverse}},
        .limits = {.spi = {100},
                   .spi3Wire = {100},
                   .resetPulse = 3000,
                   .wakeWait = std::chrono::milliseconds(200),
                   .regulatorInputs = "VCI and VDDIO"},
        .targets = {.compatible = "solomon,ssd1322"},
    };
    Field phase1 = count("phase1", Reg::Phase1, {1, 0, 4}, 4, Unit::Clocks, {2, 15});
    phase1.scale = 2;
    Command greys = greyTable(16, 1, 8, 180, [](int level) { return 8 * (level - 1); });
    greys.enabledBy = Effect::EnableGrey;
    const std::vector<Command> commands{
        contrast(0xC1, 0x7F),
        masterCurrent(0xC7, "Scales the segment current."),
        precharge(0xB1, phase1, number("phase2", Reg::Phase2, {1, 4, 4}, 7, Unit::Clocks, {3, 15})),
        prechargeVoltage(0xBB, {1, 0, 5}, 0x17),
        secondPrecharge(8, 0),
        vcomh(0xBE, {1, 0, 3}, 4),
        display(false),
        clock(0xB3, 5, powerDivider(0)),
        remap({0xA0, 0, 0x01},
              "How data is laid into RAM, and how RAM is scanned. Data with its first dot in the high nibble needs the "
              "nibble remap on.",
              {onOff("mirror", Reg::SegmentRemap, 1, 1), scanDirection({1, 4, 1}),
               onOff("split", Reg::ComInterleave, 1, 5), onOff("nibble-remap", Reg::NibbleRemap, 1, 2),
               onOff("dual-com", Reg::DualCom, 2, 4), increment()}),
        offset(0xA2, 128),
        startLine({0xA1, 0}, 128),
        multiplex(0xCA, 128),
        {.name = "partial",
         .pattern = {0xA8, 0, 0},
         .topic = Topic::Rows,
         .help = "Leaves all but these rows dark.",
         .fields = {address("first", Reg::PartialFirstRow, 1, 128), address("last", Reg::PartialLastRow, 2, 128, 127)},
         .implies = {{Reg::Partial, 1}},
         .undoneBy = Effect::EndPartial},
        make("partial-off", {0xA9}, Topic::Action, "Shows every row again.", {}, Effect::EndPartial,
             {{Reg::Partial, 0}}),
        displayMode(chip.drive.displayModes),
        greys,
        make("grey-enable", {0x00}, Topic::Action, "Puts a grey table into use. The model does not wait for it.", {},
             Effect::EnableGrey),
        linearGrey(),
        columnWindow(0x15, 120),
        rowWindow(128),
        writeRam(),
        readRam(),
        make("function", {0xAB, 0}, Topic::Interface, "The VDD regulator.",
             {onOff("regulator", Reg::Regulator, 1, 0, 1)}),
        make("enhancement-a", {0xB4, 0xA0, 0}, Topic::Interface,
             "The segments' low voltage, and the quality of low greys. The model stores them.",
             {choice("vsl", Reg::Vsl, {1, 0, 2}, {{"external", 0}, {"internal", 2}}, 2),
              choice("low-greys", Reg::LowGreys, {2}, {{"normal", 0xB5}, {"enhanced", 0xFD}}, 0xB5)}),
        make("enhancement-b", {0xD1, 0, 0x20}, Topic::Interface,
             "An enhancement whose effect is not published; the model stores it.",
             {choice("state", Reg::Enhancement, {}, {{"off", 0xA2}, {"on", 0x82}}, 0xA2)}),
        make("gpio", {0xB5, 0}, Topic::Interface, "The state of the two GPIO pins.",
             {gpio("pin0", Reg::Gpio0, 0), gpio("pin1", Reg::Gpio1, 2)}),
        lock(),
    };
    return finished(chip, "table 9-1", commands);
}

} // namespace oledlab::table
