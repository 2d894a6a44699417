// The SSD1305, SSD1306 and SSD1309. Sections are those of the SSD1305 datasheet on that chip;
// the other two cite their command tables.
#include "chip/chip.h"
#include "chip/tables/parts.h"

namespace oledlab {
namespace {

using namespace table;

/// Where the commands that all three chips have differ.
struct Variant {
    int contrast;
    int oscillator;
    Bits vcomhBits;
    int vcomh;
    bool dimMode;
};

Field page(std::string name, Reg reg, int byte, int reset = 0) {
    return number(std::move(name), reg, {byte, 0, 3}, reset);
}

Field column(const Chip& chip, std::string name, Reg reg, int byte, int reset = 0) {
    return number(std::move(name), reg, {byte, 0, chip.segments > 128 ? 8 : 7}, reset, Unit::None,
                  {0, chip.segments - 1});
}

std::vector<Command> sharedCommands(const Chip& chip, const Variant& variant) {
    std::vector<Choice> displayStates{{"off", code::off}, {"on", code::on}};
    if (variant.dimMode)
        displayStates.push_back({"dim", code::dim});
    return {
        {"contrast",
         {0x81, 0},
         Topic::Contrast,
         "10.1.7",
         "Segment current: the main control of brightness.",
         {level("level", Reg::Contrast, {}, variant.contrast, Unit::Current)}},
        {"precharge",
         {0xD9, 0},
         Topic::Precharge,
         "10.1.25",
         "Phase 1 drains the last row's charge; phase 2 charges the dots of the next.",
         {number("phase1", Reg::Phase1, {1, 0, 4}, 2, Unit::Clocks, {1, 15}),
          number("phase2", Reg::Phase2, {1, 4, 4}, 2, Unit::Clocks, {1, 15})}},
        {"vcomh",
         {0xDB, 0},
         Topic::Vcomh,
         "10.1.27",
         "The voltage on rows that are not being scanned.",
         {level("level", Reg::Vcomh, variant.vcomhBits, variant.vcomh, Unit::Vcomh)}},
        {"display",
         {0xAC},
         Topic::Display,
         "10.1.19",
         "Turns the panel on, or puts it to sleep with its RAM kept.",
         {choice("state", Reg::Display, {0, 0, 2}, displayStates, code::off)}},
        {"clock",
         {0xD5, 0},
         Topic::Clock,
         "10.1.23",
         "The oscillator and its divider, which set the frame rate.",
         {number("oscillator", Reg::Oscillator, {1, 4, 4}, variant.oscillator, Unit::Oscillator),
          count("divider", Reg::Divider, {1, 0, 4}, 0, Unit::None)}},
        {"segment-remap",
         {0xA0},
         Topic::Orientation,
         "10.1.12",
         "Mirrors left and right, for later writes only.",
         {onOff("state", Reg::SegmentRemap, 0, 0)}},
        {"com-scan",
         {0xC0},
         Topic::Orientation,
         "10.1.21",
         "Flips top and bottom, at once.",
         {choice("direction", Reg::ScanReversed, {0, 3, 1}, {{"normal", 0}, {"reversed", 1}})}},
        {"offset",
         {0xD3, 0},
         Topic::Rows,
         "10.1.22",
         "Moves the scanned rows along the COM lines.",
         {number("rows", Reg::Offset, {1, 0, 6}, 0, Unit::Rows)}},
        {"start-line",
         {0x40},
         Topic::Rows,
         "10.1.6",
         "The RAM row that is scanned first.",
         {number("row", Reg::StartLine, {0, 0, 6})}},
        {"multiplex",
         {0xA8, 0},
         Topic::Rows,
         "10.1.15",
         "How many rows are scanned; fewer rows are brighter and faster.",
         {count("rows", Reg::Multiplex, {1, 0, 6}, 63, Unit::Rows, {15, 63})}},
        {"com-pins",
         {0xDA, 0x02},
         Topic::Rows,
         "10.1.26",
         "The order of the COM pins, which must match the glass.",
         {choice("layout", Reg::ComInterleave, {1, 4, 1}, {{"sequential", 0}, {"alternative", 1}}, 1),
          onOff("swap", Reg::ComSwap, 1, 5)}},
        {"inverse",
         {0xA6},
         Topic::Picture,
         "10.1.14",
         "Lights the dots whose RAM bit is 0.",
         {onOff("state", Reg::Inverse, 0, 0)}},
        {"all-on",
         {0xA4},
         Topic::Picture,
         "10.1.13",
         "Lights every dot, whatever RAM holds.",
         {onOff("state", Reg::AllOn, 0, 0)}},
        {"scroll",
         {0x2E},
         Topic::Scrolling,
         "10.2.3",
         "Starts or stops the latest scroll set-up. Rewrite RAM after a stop.",
         {choice("state", Reg::Scrolling, {0, 0, 1}, {{"stop", 0}, {"start", 1}})},
         Effect::Scroll},
        {"scroll-area",
         {0xA3, 0, 0},
         Topic::Scrolling,
         "10.2.5",
         "The rows that stay put at the top, and those that scroll up below them.",
         {number("fixed", Reg::FixedRows, {1, 0, 6}, 0, Unit::Rows),
          number("rows", Reg::AreaRows, {2, 0, 7}, 64, Unit::Rows, {0, 64})}},
        {"addressing",
         {0x20, 0},
         Topic::Interface,
         "10.1.3",
         "How the pointer moves after each byte of data.",
         {choice("mode", Reg::AddressMode, {1, 0, 2},
                 {{"horizontal", code::horizontal}, {"vertical", code::vertical}, {"page", code::page}}, code::page)}},
        {"columns",
         {0x21, 0, 0},
         Topic::Interface,
         "10.1.4",
         "The window's columns; moves the pointer to the first.",
         {column(chip, "first", Reg::ColumnStart, 1), column(chip, "last", Reg::ColumnEnd, 2, chip.segments - 1)},
         Effect::ColumnWindow},
        {"pages",
         {0x22, 0, 0},
         Topic::Interface,
         "10.1.5",
         "The window's pages; moves the pointer to the first.",
         {page("first", Reg::RowStart, 1), page("last", Reg::RowEnd, 2, 7)},
         Effect::RowWindow},
        {"page",
         {0xB0},
         Topic::Action,
         "10.1.20",
         "Moves the pointer to a page.",
         {page("number", Reg::Page, 0)},
         Effect::Page},
        {"column-low",
         {0x00},
         Topic::Action,
         "10.1.1",
         "The low four bits of the pointer's column.",
         {number("bits", Reg::ColumnLow, {0, 0, 4})},
         Effect::ColumnLow},
        {"column-high",
         {0x10},
         Topic::Action,
         "10.1.2",
         "The high four bits of the pointer's column.",
         {number("bits", Reg::ColumnHigh, {0, 0, 4})},
         Effect::ColumnHigh},
        {"nop", {0xE3}, Topic::Action, "10.1.29", "Does nothing."},
    };
}

/// The set-up commands share their second to fourth arguments; `extra` is what a chip puts round them.
Command scrollSetup(bool diagonal, std::vector<Byte> arguments, const std::vector<Choice>& intervals,
                    const std::vector<Field>& extra, std::vector<std::pair<Reg, Byte>> implies = {}) {
    Command command =
        diagonal ? Command{"scroll-diagonal",
                           {0x28},
                           Topic::Scrolling,
                           "10.2.2",
                           "Sets up a scroll upwards, while a range of pages moves sideways.",
                           {choice("direction", Reg::DiagonalDirection, {0, 0, 2}, {{"right", 1}, {"left", 2}}, 1)}}
                 : Command{"scroll-horizontal",
                           {0x26},
                           Topic::Scrolling,
                           "10.2.1",
                           "Sets up a sideways scroll of a range of pages.",
                           {choice("direction", Reg::ScrollDirection, {0, 0, 1}, {{"right", 0}, {"left", 1}})}};
    Field interval = choice("frames", Reg::ScrollInterval, {3, 0, 3}, intervals);
    interval.unit = Unit::Frames;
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

Command bankColours(std::string_view name, Byte opcode, std::string_view section, std::string_view help,
                    int firstBank) {
    Command command{name, {opcode, 0, 0, 0, 0}, Topic::AreaColour, section, help};
    for (int i = 0; i < bankCount / 2; ++i)
        command.fields.push_back(choice("bank" + std::to_string(firstBank + i + 1), Reg::Bank1 + (firstBank + i),
                                        {1 + i / 4, 2 * (i % 4), 2}, {{"a", 0}, {"b", 1}, {"c", 2}, {"d", 3}}));
    return command;
}

Field pulseWidth(std::string name, Reg reg, int byte, int resetCode) {
    return count(std::move(name), reg, {byte, 0, 6}, resetCode, Unit::Clocks, {31, 63});
}

Chip finished(Chip chip, const Variant& variant, const std::vector<Command>& own) {
    chip.commands = sharedCommands(chip, variant);
    chip.commands.insert(chip.commands.end(), own.begin(), own.end());
    for (Command& command : chip.commands) {
        if (const Field* interval = command.field(Reg::ScrollInterval))
            for (const Choice& frames : interval->choices)
                chip.scrollFrames[frames.code] = std::stoi(std::string(frames.name));
        if (chip.name == "SSD1306")
            command.section = "table 9-1";
        else if (chip.name == "SSD1309")
            command.section = "tables 9-1 to 9-5";
    }
    chip.index();
    return chip;
}

Chip makeSsd1305() {
    const Chip chip{
        .name = "SSD1305",
        .datasheet = "SSD1305 Rev 1.9",
        .segments = 132,
        .has3WireSpi = false,
        .fastestSpiHz = 4'000'000,
        // Figure 10-8, with the reset code's figure from table 13-1.
        .oscillatorKhz = {276, 287, 297, 304, 317, 331, 344, 360, 375, 392, 413, 434, 461, 485, 516, 550},
        .microampsPerStep = 10.0 * 32 / 256,
        .vcomhLevels = {{0, 0.43}, {13, 0.77}, {15, 0.83}},
        .scrollFrames = {0, 0, 0, 0, 0, 0, 0, 2}, // Code 7 is invalid; it is taken as the fastest.
    };
    const std::vector<Choice> intervals{{"2", 6}, {"3", 4}, {"4", 5}, {"6", 0}, {"32", 1}, {"64", 2}, {"128", 3}};
    const Field columns = number("columns", Reg::ScrollColumns, {1, 0, 3}, 1, Unit::None, {0, 4});
    return finished(
        chip, {.contrast = 0x80, .oscillator = 7, .vcomhBits = {1, 2, 4}, .vcomh = 0x34, .dimMode = true},
        {
            scrollSetup(false, {0, 0, 0, 0}, intervals, {columns}),
            scrollSetup(true, {0, 0, 0, 0, 0}, intervals, {columns}),
            {"dim-mode",
             {0xAB, 0, 0, 0},
             Topic::Display,
             "10.1.17",
             "The levels that replace contrast and brightness under `display dim`.",
             {level("contrast", Reg::DimContrast, {2}, 0x80, Unit::Current),
              level("brightness", Reg::DimBrightness, {3}, 0x80, Unit::Current)}},
            {"area-colour",
             {0xD8, 0},
             Topic::AreaColour,
             "10.1.24",
             "Drives pages 0 and 1 as 32 banks with their own pulse widths.",
             {choice("state", Reg::AreaColour, {1, 4, 2}, {{"off", 0}, {"on", code::areaColourOn}}),
              choice("power", Reg::LowPower, {1, 0, 3}, {{"normal", 0}, {"low", 5}})}},
            {"brightness",
             {0x82, 0},
             Topic::AreaColour,
             "10.1.8",
             "Segment current of the area-colour banks.",
             {level("level", Reg::Brightness, {}, 0x80, Unit::Current)}},
            {"lookup-table",
             {0x91, 0, 0, 0, 0},
             Topic::AreaColour,
             "10.1.9",
             "Pulse widths of the monochrome area and of colours A to C; D is always 64.",
             {pulseWidth("bank0", Reg::Pulse, 1, 49), pulseWidth("a", Reg::PulseA, 2, 63),
              pulseWidth("b", Reg::PulseB, 3, 63), pulseWidth("c", Reg::PulseC, 4, 63)}},
            bankColours("banks-page0", 0x92, "10.1.10", "The colour of each eight columns of page 0.", 0),
            bankColours("banks-page1", 0x93, "10.1.11", "The colour of each eight columns of page 1.", bankCount / 2),
            {"master-config",
             {0xAD, 0x8E},
             Topic::Interface,
             "10.1.18",
             "Where VCC comes from. Only Rev 1.8 has the converter.",
             {choice("vcc", Reg::Converter, {1, 0, 1}, {{"external", 0}, {"converter", 1}})}},
            {"modify-enter",
             {0xE0},
             Topic::Action,
             "10.1.28",
             "Enters read-modify-write: reads leave the pointer alone.",
             {},
             Effect::EnterModify},
            {"modify-exit",
             {0xEE},
             Topic::Action,
             "10.1.30",
             "Leaves read-modify-write, and puts the pointer back.",
             {},
             Effect::ExitModify},
            {"reserved", {0xAA}, Topic::Action, "10.1.16", "Reserved; the model does nothing."},
        });
}

Chip makeSsd1306() {
    const Chip chip{
        .name = "SSD1306",
        .datasheet = "SSD1306 Rev 1.5",
        .fastestSpiHz = 10'000'000,
        // Figure 10-7, with the reset code's figure from the AC table.
        .oscillatorKhz = {270, 279, 288, 298, 314, 326, 337, 351, 370, 391, 409, 430, 451, 477, 505, 535},
        .pulseClocks = 50,
        .microampsPerStep = 12.5 * 8 / 256,
        .vcomhLevels = {{0, 0.65}, {2, 0.77}, {3, 0.83}},
    };
    const std::vector<Choice> intervals{{"2", 7},  {"3", 4},  {"4", 5},   {"5", 0},
                                        {"25", 6}, {"64", 1}, {"128", 2}, {"256", 3}};
    Field fadeInterval = number("frames", Reg::FadeInterval, {1, 0, 4}, 0, Unit::Frames);
    fadeInterval.scale = fadeInterval.bias = 8;
    return finished(
        chip, {.contrast = 0x7F, .oscillator = 8, .vcomhBits = {1, 4, 3}, .vcomh = 0x20, .dimMode = false},
        {
            // The datasheet calls argument 5 a dummy; on hardware it is a first column.
            scrollSetup(false, {0, 0, 0, 0, 0, 0xFF}, intervals,
                        {column(chip, "first-column", Reg::ScrollFirstColumn, 5)}, {{Reg::ScrollColumns, 1}}),
            scrollSetup(true, {0, 0, 0, 0, 0}, intervals, {}, {{Reg::ScrollColumns, 1}, {Reg::ScrollFirstColumn, 0}}),
            {"fade",
             {0x23, 0},
             Topic::Effects,
             "",
             "Steps the contrast down once, or down and up for ever.",
             {choice("mode", Reg::FadeMode, {1, 4, 2}, {{"off", 0}, {"out", code::fadeOut}, {"blink", code::blink}}),
              fadeInterval},
             Effect::Fade},
            {"zoom",
             {0xD6, 0},
             Topic::Effects,
             "",
             "Draws each of the first 32 rows twice. Needs the alternative COM layout.",
             {onOff("state", Reg::Zoom, 1, 0)}},
            {"charge-pump",
             {0x8D, 0x10},
             Topic::Supply,
             "",
             "Makes VCC on the chip. Most modules stay dark without it.",
             {onOff("state", Reg::ChargePump, 1, 2)}},
        });
}

Chip makeSsd1309() {
    const Chip chip{
        .name = "SSD1309",
        .datasheet = "SSD1309 Rev 1.1",
        .fastestSpiHz = 10'000'000,
        // Only 450 is printed; the rest is the SSD1305's curve scaled to it.
        .oscillatorKhz = {345, 359, 371, 380, 396, 414, 430, 450, 469, 490, 516, 543, 576, 606, 645, 688},
        .oscillatorCurveKnown = false,
        .pulseClocks = 65,
        .microampsPerStep = 10.0 / 8,
        .contrastBias = 1,
        .vcomhLevels = {{0, 0.64}, {13, 0.78}, {15, 0.84}},
    };
    const std::vector<Choice> intervals{{"1", 7}, {"2", 4},  {"3", 5},   {"4", 6},
                                        {"5", 0}, {"64", 1}, {"128", 2}, {"256", 3}};
    const Field first = column(chip, "first-column", Reg::ScrollFirstColumn, 6);
    const Field last = column(chip, "last-column", Reg::ScrollLastColumn, 7, 127);
    return finished(
        chip, {.contrast = 0x7F, .oscillator = 7, .vcomhBits = {1, 2, 4}, .vcomh = 0x34, .dimMode = false},
        {
            scrollSetup(false, {0, 0, 0, 0, 0, 0, 0}, intervals, {first, last}, {{Reg::ScrollColumns, 1}}),
            scrollSetup(true, {0, 0, 0, 0, 0, 0, 0}, intervals,
                        {first, last, number("columns", Reg::ScrollColumns, {1, 0, 1}, 1)}),
            {"scroll-step",
             {0x2C, 0, 0, 1, 0, 0, 0, 0},
             Topic::Action,
             "",
             "Moves an area of RAM by one column, once.",
             {choice("direction", Reg::ShiftDirection, {0, 0, 1}, {{"right", 0}, {"left", 1}}),
              page("first-page", Reg::ShiftFirstRow, 2), page("last-page", Reg::ShiftLastRow, 4, 7),
              column(chip, "first-column", Reg::ShiftFirstColumn, 6),
              column(chip, "last-column", Reg::ShiftLastColumn, 7, 127)},
             Effect::Shift},
            {"gpio", {0xDC, 0}, Topic::Interface, "", "The state of the GPIO pin.", {gpio("pin", Reg::Gpio0, 0)}},
            {"lock",
             {0xFD, 0x12},
             Topic::Interface,
             "",
             "While on, RAM and every other command are shut off.",
             {onOff("state", Reg::Locked, 1, 2)},
             Effect::Lock},
        });
}

} // namespace

const Chip& ssd1305() {
    static const Chip chip = makeSsd1305();
    return chip;
}

const Chip& ssd1306() {
    static const Chip chip = makeSsd1306();
    return chip;
}

const Chip& ssd1309() {
    static const Chip chip = makeSsd1309();
    return chip;
}

} // namespace oledlab
