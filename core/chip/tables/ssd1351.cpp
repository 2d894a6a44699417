#include "chip/chip.h"
#include "chip/tables/parts.h"

namespace oledlab {
namespace {

using namespace table;

Command extended(Command command) {
    command.extended = true;
    return command;
}

Command greyTable() {
    Command command{"grey-table", std::vector<Byte>(greyLevels), Topic::GreyTable, "table 9-1",
                    "The pulse widths of grey levels 1 to 63, which must rise."};
    command.pattern[0] = 0xB8;
    for (int grey = 1; grey < greyLevels; ++grey)
        command.fields.push_back(number("gs" + std::to_string(grey), Reg::Grey1 + (grey - 1), {grey}, 2 * (grey - 1),
                                        Unit::Clocks, {0, 180}));
    return command;
}

Command window(std::string_view name, Byte opcode, std::string_view help, Reg first, Reg last, Effect effect) {
    return {name,        {opcode, 0, 0}, Topic::Interface,
            "table 9-1", help,           {number("first", first, {1, 0, 7}), number("last", last, {2, 0, 7}, 127)},
            effect};
}

std::vector<Command> ssd1351Commands() {
    constexpr std::string_view fundamental = "table 9-1";
    constexpr std::string_view graphic = "table 9-2";
    Field phase1 = count("phase1", Reg::Phase1, {1, 0, 4}, 2, Unit::Clocks, {2, 15});
    phase1.scale = 2;
    const std::vector<Choice> dividers{{"1", 0},  {"2", 1},   {"4", 2},   {"8", 3},   {"16", 4},   {"32", 5},
                                       {"64", 6}, {"128", 7}, {"256", 8}, {"512", 9}, {"1024", 10}};
    return {
        {"master-current",
         {0xC7, 0},
         Topic::Contrast,
         fundamental,
         "Scales the current of all three colours: the main control of brightness.",
         {count("sixteenths", Reg::MasterCurrent, {1, 0, 4}, 15, Unit::Sixteenths)}},
        extended({"precharge",
                  {0xB1, 0},
                  Topic::Precharge,
                  fundamental,
                  "Phase 1 drains the last row's charge; phase 2 charges the dots of the next.",
                  {phase1, number("phase2", Reg::Phase2, {1, 4, 4}, 8, Unit::Clocks, {3, 15})}}),
        extended({"precharge-voltage",
                  {0xBB, 0},
                  Topic::Precharge,
                  fundamental,
                  "The voltage that phase 2 charges the dots to.",
                  {level("level", Reg::PrechargeVoltage, {1, 0, 5}, 0x17, Unit::PrechargeVoltage)}}),
        {"second-precharge",
         {0xB6, 0},
         Topic::Precharge,
         fundamental,
         "A further charging time before the current flows.",
         {number("clocks", Reg::SecondPrecharge, {1, 0, 4}, 8, Unit::Clocks, {1, 15})}},
        extended({"vcomh",
                  {0xBE, 0},
                  Topic::Vcomh,
                  fundamental,
                  "The voltage on rows that are not being scanned.",
                  {level("level", Reg::Vcomh, {1, 0, 3}, 5, Unit::Vcomh)}}),
        {"display",
         {0xAC},
         Topic::Display,
         fundamental,
         "Turns the panel on, or puts it to sleep with its RAM kept.",
         {choice("state", Reg::Display, {0, 0, 2}, {{"off", code::off}, {"on", code::on}}, code::off)}},
        extended({"clock",
                  {0xB3, 0},
                  Topic::Clock,
                  fundamental,
                  "The oscillator and its divider, which set the frame rate.",
                  {number("oscillator", Reg::Oscillator, {1, 4, 4}, 13, Unit::Oscillator),
                   choice("divider", Reg::Divider, {1, 0, 4}, dividers, 1)}}),
        {"remap",
         {0xA0, 0},
         Topic::Orientation,
         "10.1.5",
         "How data is laid into RAM, and how RAM is scanned. Red-first data needs the swap on.",
         {onOff("mirror", Reg::SegmentRemap, 1, 1),
          choice("scan", Reg::ScanReversed, {1, 4, 1}, {{"normal", 0}, {"reversed", 1}}),
          onOff("split", Reg::ComInterleave, 1, 5, 1), onOff("colour-swap", Reg::ColourSwap, 1, 2),
          choice("depth", Reg::ColourDepth, {1, 6, 2}, {{"65k", 0}, {"65k-alt", 1}, {"262k", 2}, {"262k-format2", 3}}),
          choice("increment", Reg::AddressMode, {1, 0, 1},
                 {{"horizontal", code::horizontal}, {"vertical", code::vertical}})}},
        extended({"offset",
                  {0xA2, 0},
                  Topic::Rows,
                  fundamental,
                  "Moves the scanned rows along the COM lines.",
                  {number("rows", Reg::Offset, {1, 0, 7}, 96, Unit::Rows)}}),
        {"start-line",
         {0xA1, 0},
         Topic::Rows,
         fundamental,
         "The RAM row that is scanned first.",
         {number("row", Reg::StartLine, {1, 0, 7})}},
        {"multiplex",
         {0xCA, 0},
         Topic::Rows,
         fundamental,
         "How many rows are scanned; fewer rows are brighter and faster.",
         {count("rows", Reg::Multiplex, {1, 0, 7}, 127, Unit::Rows, {15, 127})}},
        {"display-mode",
         {0xA4},
         Topic::Picture,
         fundamental,
         "Shows RAM as it is or inverted, or every dot dark or white.",
         {choice(
             "mode", Reg::DisplayMode, {0, 0, 2},
             {{"normal", code::normal}, {"inverse", code::inverse}, {"all-on", code::allOn}, {"all-off", code::allOff}},
             code::normal)}},
        {"scroll",
         {0x9E},
         Topic::Scrolling,
         graphic,
         "Starts or stops the scroll that was set up. Rewrite RAM after a stop.",
         {choice("state", Reg::Scrolling, {0, 0, 1}, {{"stop", 0}, {"start", 1}})},
         Effect::Scroll},
        {"scroll-horizontal",
         {0x96, 0, 0, 0, 0, 0},
         Topic::Scrolling,
         graphic,
         "Sets up a sideways scroll of a range of rows; right is towards SEG127.",
         {choice("direction", Reg::ScrollDirection, {}, {{"right", 0x01}, {"left", 0xFF}, {"still", 0x00}}, 1),
          number("first-row", Reg::ScrollFirstRow, {2, 0, 7}),
          number("rows", Reg::ScrollRowCount, {3}, 128, Unit::Rows, {0, 128}),
          choice("speed", Reg::ScrollInterval, {5, 0, 2}, {{"test", 0}, {"normal", 1}, {"slow", 2}, {"slowest", 3}},
                 1)},
         Effect::ScrollSetup,
         {{Reg::ScrollSetup, code::sidewaysSetup}}},
        extended(
            {"contrast",
             {0xC1, 0, 0, 0},
             Topic::ColourBalance,
             fundamental,
             "Segment current of colours A, B and C: red, green and blue on most glass.",
             {level("a", Reg::Contrast, {1}, 0x8A, Unit::Current), level("b", Reg::ContrastB, {2}, 0x51, Unit::Current),
              level("c", Reg::ContrastC, {3}, 0x8A, Unit::Current)}}),
        greyTable(),
        {"grey-linear",
         {0xB9},
         Topic::Action,
         fundamental,
         "Restores the built-in grey table.",
         {},
         Effect::LinearGrey},
        window("columns", 0x15, "The window's columns; moves the pointer to the first.", Reg::ColumnStart,
               Reg::ColumnEnd, Effect::ColumnWindow),
        window("rows", 0x75, "The window's rows; moves the pointer to the first.", Reg::RowStart, Reg::RowEnd,
               Effect::RowWindow),
        {"write-ram",
         {0x5C},
         Topic::Action,
         "10.1.3",
         "Sends the data that follows to RAM, until the next command.",
         {},
         Effect::WriteRam},
        {"read-ram",
         {0x5D},
         Topic::Action,
         fundamental,
         "Lets RAM be read, until the next command.",
         {},
         Effect::ReadRam},
        {"function",
         {0xAB, 0},
         Topic::Interface,
         fundamental,
         "The VDD regulator, and the width of a parallel bus.",
         {onOff("regulator", Reg::Regulator, 1, 0, 1),
          choice("width", Reg::BusWidth, {1, 6, 2}, {{"8", 0}, {"16", 1}, {"18", 3}})}},
        {"enhancement",
         {0xB2, 0, 0, 0},
         Topic::Interface,
         fundamental,
         "An enhancement whose effect is not published; the model stores it.",
         {choice("state", Reg::Enhancement, {}, {{"off", 0x00}, {"on", 0xA4}})}},
        {"external-vsl",
         {0xB4, 0xA0, 0xB5, 0x55},
         Topic::Action,
         fundamental,
         "Takes the segments' low voltage from the VSL pin, the only valid choice."},
        {"gpio",
         {0xB5, 0},
         Topic::Interface,
         fundamental,
         "The state of the two GPIO pins.",
         {gpio("pin0", Reg::Gpio0, 0), gpio("pin1", Reg::Gpio1, 2)}},
        {"lock",
         {0xFD, 0},
         Topic::Action,
         fundamental,
         "`on` shuts off RAM and every other command. A2, B1, B3, BB, BE and C1 need `open-extended`.",
         {choice("state", Reg::LockCode, {},
                 {{"off", code::unlock},
                  {"on", code::lock},
                  {"open-extended", code::openExtended},
                  {"close-extended", code::closeExtended}},
                 code::unlock)},
         Effect::Lock},
        {"nop", {0xE3}, Topic::Action, fundamental, "Does nothing."},
        {"nop-ad", {0xAD}, Topic::Action, fundamental, "Does nothing."},
        {"nop-b0", {0xB0}, Topic::Action, fundamental, "Does nothing."},
        {"nop-d1", {0xD1}, Topic::Action, fundamental, "Does nothing."},
    };
}

Chip makeSsd1351() {
    Chip chip{
        .name = "SSD1351",
        .datasheet = "SSD1351 Rev 1.5",
        .commons = 128,
        .colour = true,
        .hasI2c = false,
        .fastestSpiHz = 4'545'454,
        // Only 2800 is printed; the rest is the SSD1305's curve scaled to it.
        .oscillatorKhz = {1593, 1657, 1715, 1755, 1830, 1911, 1986, 2078, 2165, 2263, 2384, 2506, 2661, 2800, 2979,
                          3175},
        .oscillatorCurveKnown = false,
        .microampsPerStep = 12.5 * 16 / 256,
        .vcomhLevels = {{0, 0.72}, {5, 0.82}, {7, 0.86}},
        // An estimate: the datasheet only ranks the four speeds.
        .scrollFrames = {2, 6, 100, 200},
        .commands = ssd1351Commands(),
    };
    chip.index();
    return chip;
}

} // namespace

const Chip& ssd1351() {
    static const Chip chip = makeSsd1351();
    return chip;
}

} // namespace oledlab
