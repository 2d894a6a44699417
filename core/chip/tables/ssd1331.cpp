#include "chip/tables/parts.h"

namespace oledlab::table {
namespace {

Command colourContrast(std::string_view name, Byte opcode, Reg reg, std::string_view help) {
    return make(name, {opcode, 0}, Topic::ColourBalance, help, {level("level", reg, {}, 0x80, Unit::Current)});
}

/// After a reset each follows its colour's contrast, which is 80.
Command prechargeSpeed(std::string_view name, Byte opcode, Reg reg) {
    return make(name, {opcode, 0}, Topic::Interface, "The speed of one colour's second precharge. The model stores it.",
                {level("level", reg, {}, 0x80, Unit::None)});
}

/// A command that draws. It has two corners or ends from `first` on, and then `rest`, a byte for each field.
Command drawing(std::string_view name, Byte opcode, std::string_view help, Effect effect,
                const std::vector<Field>& rest = {}) {
    const Reg first = effect == Effect::DrawLine ? Reg::LineColumn1 : Reg::DrawFirstColumn;
    std::vector fields{address("column1", first, 1, 96), address("row1", first + 1, 2, 64),
                       address("column2", first + 2, 3, 96, 95), address("row2", first + 3, 4, 64, 63)};
    fields.insert(fields.end(), rest.begin(), rest.end());
    std::vector<Byte> pattern(1 + fields.size());
    pattern[0] = opcode;
    return at("9.2", make(name, pattern, Topic::Action, help, fields, effect));
}

/// Three levels of 0 to 63, of which the first and the last lose their lowest bit.
void addInk(std::vector<Field>& fields, const std::string& prefix, Reg first) {
    for (const int index : {0, 1, 2})
        fields.push_back(number(prefix + "cba"[index], first + index, {5 + static_cast<int>(fields.size()), 0, 6}));
}

} // namespace

Chip ssd1331() {
    const Chip chip{
        .name = "SSD1331",
        .datasheet = "SSD1331 Rev 1.2",
        .segments = 96,
        // What format 3 does is not known.
        .ram = {.bitsPerDot = 6,
                .planes = 3,
                .dotsDown = 1,
                .formats = {CellFormat::Byte256, CellFormat::Bytes65k, CellFormat::ThreeBytes65k,
                            CellFormat::ThreeBytes65k}},
        // Figure 28 gives 790 kHz at reset, and the AC table 890. This is the figure, scaled to the table.
        .drive = {.oscillatorKhz = {518, 535, 558, 569, 597, 614, 642, 665, 704, 732, 772, 800, 856, 890, 952, 997},
                  .oscillatorCurveKnown = false,
                  .microampsPerStep = 10.0 * 16 / 256,
                  .vcomh = {{0, 0.44}, {8, 0.52}, {16, 0.61}, {24, 0.71}, {31, 0.83}},
                  .precharge = {{0, 0.1}, {31, 0.5}},
                  .displayModes = {Showing::Ram, Showing::AllOn, Showing::AllOff, Showing::Inverse}},
        .limits = {.spi = {150}, .resetPulse = 3000},
        .targets = {.adafruitCall = "sendCommand", .compatible = "solomon,ssd1331"},
    };
    std::vector<Field> ink;
    addInk(ink, "", Reg::Ink);
    std::vector<Field> inks = ink;
    addInk(inks, "fill-", Reg::FillInk);
    const std::vector<Command> commands{
        masterCurrent(0x87, "Scales the current of all three colours: the main control of brightness."),
        precharge(0xB1, number("phase1", Reg::Phase1, {1, 0, 4}, 4, Unit::Clocks, {1, 15}),
                  number("phase2", Reg::Phase2, {1, 4, 4}, 7, Unit::Clocks, {1, 15})),
        prechargeVoltage(0xBB, {1, 1, 5}, 0x3E),
        vcomh(0xBE, {1, 1, 5}, 0x3E),
        display(true),
        make("dim-mode", {0xAB, 0, 0, 0, 0, 0}, Topic::Display,
             "The levels that are used under `display dim`. Their reset values are not known.",
             {level("a", Reg::DimContrast, {2}, 0x80, Unit::Current),
              level("b", Reg::DimContrastB, {3}, 0x80, Unit::Current),
              level("c", Reg::DimContrastC, {4}, 0x80, Unit::Current),
              level("precharge", Reg::DimPrecharge, {5, 0, 5}, 0x1F, Unit::PrechargeVoltage)}),
        clock(0xB3, 13),
        remap({0xA0, 0},
              "How data is laid into RAM, and how RAM is scanned. With the swap off, the first field is colour C.",
              {onOff("mirror", Reg::SegmentRemap, 1, 1), scanDirection({1, 4, 1}),
               onOff("split", Reg::ComInterleave, 1, 5), onOff("com-swap", Reg::ComSwap, 1, 3),
               onOff("colour-swap", Reg::ColourSwap, 1, 2),
               choice("depth", Reg::ColourDepth, {1, 6, 2}, {{"256", 0}, {"65k", 1}, {"65k-format2", 2}}, 1),
               increment()}),
        offset(0xA2, 64),
        startLine({0xA1, 0}, 64),
        multiplex(0xA8, 64),
        displayMode(chip.drive.displayModes),
        scrollSwitch(0x2E),
        at("9.2",
           make("scroll-diagonal", {0x27, 0, 0, 0, 0, 0}, Topic::Scrolling,
                "Sets up a scroll: a range of rows moves left, and the whole picture moves up.",
                {address("columns", Reg::ScrollColumns, 1, 96, 1), address("first-row", Reg::ScrollFirstRow, 2, 64),
                 number("rows", Reg::ScrollRowCount, {3, 0, 7}, 64, Unit::Rows, {0, 64}),
                 address("up", Reg::ScrollRows, 4, 64), frames({5, 0, 2}, {{6, 0}, {10, 1}, {100, 2}, {200, 3}})},
                Effect::ScrollSetup,
                {{Reg::DiagonalDirection, code::diagonalLeft}, {Reg::ScrollSetup, code::diagonalSetup}})),
        colourContrast("contrast-a", 0x81, Reg::Contrast, "Segment current of colour A, which is blue on most glass."),
        colourContrast("contrast-b", 0x82, Reg::ContrastB, "Segment current of colour B, which is green."),
        colourContrast("contrast-c", 0x83, Reg::ContrastC, "Segment current of colour C, which is red on most glass."),
        greyTable(64, 2, 7, 125, [](int level) { return 2 * level - 1; }),
        linearGrey(),
        columnWindow(0x15, 96),
        rowWindow(64),
        prechargeSpeed("precharge-speed-a", 0x8A, Reg::PrechargeSpeedA),
        prechargeSpeed("precharge-speed-b", 0x8B, Reg::PrechargeSpeedB),
        prechargeSpeed("precharge-speed-c", 0x8C, Reg::PrechargeSpeedC),
        make("master-config", {0xAD, 0x8E}, Topic::Interface,
             "Selects the external VCC. It must be sent, since the reset value is reserved.",
             {choice("vcc", Reg::Converter, {1, 0, 1}, {{"external", 0}}, 1)}),
        make("power-save", {0xB0, 0}, Topic::Interface,
             "A power saving whose effect is not published; the model stores it.",
             {choice("state", Reg::LowPower, {}, {{"off", 0x0B}, {"on", 0x1A}}, 0x1A)}),
        at("9.2", make("draw-mode", {0x26, 0}, Topic::Interface,
                       "Whether rectangles are filled, and whether copies are inverted.",
                       {onOff("fill", Reg::Fill, 1, 0), onOff("invert-copy", Reg::CopyInverted, 1, 4)})),
        drawing("draw-line", 0x21, "Draws a line in RAM. Colour C comes first, as in data.", Effect::DrawLine, ink),
        drawing("draw-rectangle", 0x22, "Draws a rectangle in RAM, and fills it if `draw-mode` says so.",
                Effect::DrawRectangle, inks),
        drawing("copy-area", 0x23, "Copies an area of RAM to another place.", Effect::CopyArea,
                {address("to-column", Reg::CopyColumn, 5, 96), address("to-row", Reg::CopyRow, 6, 64)}),
        drawing("dim-area", 0x24, "Divides each level of 16 or more in an area by four.", Effect::DimArea),
        drawing("clear-area", 0x25, "Makes an area of RAM dark.", Effect::ClearArea),
        lock(),
        nop("nop", 0xE3),
        nop("nop-bc", 0xBC),
        nop("nop-bd", 0xBD),
    };
    return finished(chip, "table 10", commands);
}

} // namespace oledlab::table
