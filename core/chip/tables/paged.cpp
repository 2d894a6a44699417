#include "chip/tables/paged.h"

namespace oledlab::table {
namespace {

Command segmentRemap(std::string_view help) {
    return make("segment-remap", {0xA0}, Topic::Orientation, help, {onOff("state", Reg::SegmentRemap, 0, 0)});
}

Command comScan(Byte ignoredBits) {
    Command command =
        make("com-scan", {0xC0}, Topic::Orientation,
             "Reverses the COM pins at once, which on most glass flips top and bottom.", {scanDirection({0, 3, 1})});
    command.ignoredOpcodeBits = ignoredBits;
    return command;
}

Command inverse() {
    return make("inverse", {0xA6}, Topic::Picture, "Lights the dots whose RAM bit is 0.",
                {onOff("state", Reg::Inverse, 0, 0)});
}

Command allOn() {
    return make("all-on", {0xA4}, Topic::Picture, "Lights every dot, whatever RAM holds.",
                {onOff("state", Reg::AllOn, 0, 0)});
}

Command goToPage(int bits, int pages) {
    return make("page", {0xB0}, Topic::Action, "Moves the pointer to a page.",
                {number("number", Reg::Page, {0, 0, bits}, 0, Unit::None, {0, pages - 1})}, Effect::Page);
}

Command columnLow() {
    return make("column-low", {0x00}, Topic::Action, "The low four bits of the pointer's column.",
                {number("bits", Reg::ColumnLow, {0, 0, 4})}, Effect::ColumnLow);
}

Command columnHigh(int bits) {
    return make("column-high", {0x10}, Topic::Action, "The high bits of the pointer's column.",
                {number("bits", Reg::ColumnHigh, {0, 0, bits})}, Effect::ColumnHigh);
}

} // namespace

std::vector<Command> ssd130xCommands(const Chip& chip, const Ssd130x& variant) {
    std::vector<Command> commands{
        at("10.1.7", contrast(0x81, variant.contrast)),
        at("10.1.25", precharge(0xD9, number("phase1", Reg::Phase1, {1, 0, 4}, 2, Unit::Clocks, {1, 15}),
                                number("phase2", Reg::Phase2, {1, 4, 4}, 2, Unit::Clocks, {1, 15}))),
        at("10.1.27", vcomh(0xDB, variant.vcomhBits, variant.vcomh)),
        at("10.1.19", display(variant.dimMode)),
        at("10.1.23", clock(0xD5, variant.oscillator)),
        at("10.1.12", segmentRemap("Mirrors left and right, for later writes only.")),
        at("10.1.21", comScan(0)),
        at("10.1.22", offset(0xD3, 64)),
        at("10.1.6", startLine({0x40}, 64)),
        at("10.1.15", multiplex(0xA8, 64)),
        at("10.1.26",
           make("com-pins", {0xDA, 0x02}, Topic::Rows, "The order of the COM pins, which must match the glass.",
                {choice("layout", Reg::ComInterleave, {1, 4, 1}, {{"sequential", 0}, {"alternative", 1}}, 1),
                 onOff("swap", Reg::ComSwap, 1, 5)})),
        at("10.1.14", inverse()),
        at("10.1.13", allOn()),
        at("10.2.3", scrollSwitch(0x2E)),
        at("10.2.5", make("scroll-area", {0xA3, 0, 0}, Topic::Scrolling,
                          "The rows that stay put at the top, and those that scroll up below them.",
                          {number("fixed", Reg::FixedRows, {1, 0, 6}, 0, Unit::Rows),
                           number("rows", Reg::AreaRows, {2, 0, 7}, 64, Unit::Rows, {0, 64})})),
        at("10.1.3",
           make("addressing", {0x20, 0}, Topic::Interface, "How the pointer moves after each byte of data.",
                {choice("mode", Reg::AddressMode, {1, 0, 2},
                        {{"horizontal", code::horizontal}, {"vertical", code::vertical}, {"page", code::page}},
                        code::page)})),
        at("10.1.4", columnWindow(0x21, chip.segments)),
        at("10.1.5",
           make("pages", {0x22, 0, 0}, Topic::Interface, "The window's pages; moves the pointer to the first.",
                {page("first", Reg::RowStart, 1), page("last", Reg::RowEnd, 2, 7)}, Effect::RowWindow)),
        at("10.1.20", goToPage(3, 8)),
        at("10.1.1", columnLow()),
        at("10.1.2", columnHigh(4)),
        at("10.1.29", nop("nop", 0xE3)),
    };
    if (!variant.citesSections)
        for (Command& command : commands)
            command.section = {};
    return commands;
}

Command scrollSetup(bool diagonal, std::vector<Byte> arguments, const Field& interval, const std::vector<Field>& extra,
                    std::vector<std::pair<Reg, Byte>> implies) {
    Command command =
        diagonal ? make("scroll-diagonal", {0x28}, Topic::Scrolling,
                        "Sets up a scroll upwards, while a range of pages moves sideways.",
                        {choice("direction", Reg::DiagonalDirection, {0, 0, 2},
                                {{"right", code::diagonalRight}, {"left", code::diagonalLeft}}, 1)})
                 : make("scroll-horizontal", {0x26}, Topic::Scrolling, "Sets up a sideways scroll of a range of pages.",
                        {choice("direction", Reg::ScrollDirection, {0, 0, 1}, {{"right", 0}, {"left", 1}})});
    command.pattern.insert(command.pattern.end(), arguments.begin(), arguments.end());
    command.fields.insert(command.fields.end(), {page("first-page", Reg::ScrollFirstRow, 2),
                                                 page("last-page", Reg::ScrollLastRow, 4, 7), interval});
    command.fields.insert(command.fields.end(), extra.begin(), extra.end());
    if (diagonal)
        command.fields.push_back(number("rows", Reg::ScrollRows, {5, 0, 6}, 1, Unit::Rows));
    command.effect = Effect::ScrollSetup;
    command.implies = std::move(implies);
    command.implies.emplace_back(Reg::ScrollSetup, diagonal ? code::diagonalSetup : code::sidewaysSetup);
    return command;
}

Command scrollStep(std::vector<Byte> pattern) {
    const int last = static_cast<int>(pattern.size()) - 1;
    return make("scroll-step", std::move(pattern), Topic::Action, "Moves an area of RAM by one column, once.",
                {choice("direction", Reg::ShiftDirection, {0, 0, 1}, {{"right", 0}, {"left", 1}}),
                 page("first-page", Reg::ShiftFirstRow, 2), page("last-page", Reg::ShiftLastRow, 4, 7),
                 address("first-column", Reg::ShiftFirstColumn, last - 1, 128),
                 address("last-column", Reg::ShiftLastColumn, last, 128, 127)},
                Effect::Shift);
}

Command enterModify() {
    return make("modify-enter", {0xE0}, Topic::Action, "Enters read-modify-write: reads leave the pointer alone.", {},
                Effect::EnterModify);
}

Command exitModify() {
    return make("modify-exit", {0xEE}, Topic::Action, "Leaves read-modify-write, and puts the pointer back.", {},
                Effect::ExitModify);
}

std::vector<Command> sh110xCommands(const Chip& chip, int fewestPrechargeClocks) {
    const bool isTurned = chip.ram.pagesAlongSegments;
    return {
        contrast(0x81, 0x80),
        // The nibbles are the other way round from the SSD1306's.
        precharge(0xD9, number("phase1", Reg::Phase1, {1, 4, 4}, 2, Unit::Clocks, {1, 15}),
                  number("phase2", Reg::Phase2, {1, 0, 4}, 2, Unit::Clocks, {fewestPrechargeClocks, 15})),
        vcomh(0xDB, {}, 0x35),
        display(false),
        clock(0xD5, 5),
        segmentRemap("Reverses the SEG pins. It is taken to act at once, on what RAM already holds."),
        comScan(7),
        offset(0xD3, chip.commons),
        multiplex(0xA8, chip.commons, 1),
        inverse(),
        allOn(),
        goToPage(4, (isTurned ? chip.segments : chip.commons) / 8),
        columnLow(),
        columnHigh(isTurned ? 3 : 4),
        enterModify(),
        exitModify(),
        nop("nop", 0xE3),
    };
}

std::array<int, 16> sh110xOscillator(int resetKilohertz) {
    std::array<int, 16> curve{};
    for (std::size_t code = 0; code < curve.size(); ++code)
        curve[code] = resetKilohertz * (15 + static_cast<int>(code)) / 20;
    return curve;
}

VoltageCurve sh110xVcomh() {
    // The datasheets give 0.43 + 0.006415 a code.
    return {{0, 0.43},     {0x10, 0.533}, {0x18, 0.584}, {0x20, 0.635}, {0x28, 0.687},
            {0x30, 0.738}, {0x35, 0.77},  {0x3F, 0.834}, {0x40, 1},     {0xFF, 1}};
}

} // namespace oledlab::table
