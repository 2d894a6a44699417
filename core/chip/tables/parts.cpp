#include "chip/tables/parts.h"

#include <bit>
#include <cmath>
#include <map>

namespace oledlab::table {
namespace {

int bitsFor(int count) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(count - 1)));
}

} // namespace

Field frames(Bits bits, const std::vector<std::pair<int, Byte>>& counts) {
    static std::map<int, std::string> names; // A choice only views its name.
    Field field{.name = "frames", .reg = Reg::ScrollInterval, .bits = bits, .unit = Unit::Frames};
    for (const auto& [count, code] : counts)
        field.choices.push_back({names.try_emplace(count, std::to_string(count)).first->second, code, count});
    return field;
}

Field page(std::string name, Reg reg, int byte, int reset) {
    return number(std::move(name), reg, {byte, 0, 3}, reset);
}

Field address(std::string name, Reg reg, int byte, int count, int reset) {
    return number(std::move(name), reg, {byte, 0, bitsFor(count)}, reset, Unit::None, {0, count - 1});
}

Field scanDirection(Bits bits) {
    return choice(bits.byte == 0 ? "direction" : "scan", Reg::ScanReversed, bits, {{"normal", 0}, {"reversed", 1}});
}

Field increment() {
    return choice("increment", Reg::AddressMode, {1, 0, 1},
                  {{"horizontal", code::horizontal}, {"vertical", code::vertical}});
}

Command make(std::string_view name, std::vector<Byte> pattern, Topic topic, std::string_view help,
             std::vector<Field> fields, Effect effect, std::vector<std::pair<Reg, Byte>> implies) {
    return {name, std::move(pattern), topic, {}, help, std::move(fields), effect, std::move(implies)};
}

Command contrast(Byte opcode, int reset) {
    return make("contrast", {opcode, 0}, Topic::Contrast, "Segment current: the main control of brightness.",
                {level("level", Reg::Contrast, {}, reset, Unit::Current)});
}

Command masterCurrent(Byte opcode, std::string_view help) {
    return make("master-current", {opcode, 0}, Topic::Contrast, help,
                {count("sixteenths", Reg::MasterCurrent, {1, 0, 4}, 15, Unit::Sixteenths)});
}

Command precharge(Byte opcode, Field phase1, Field phase2) {
    return make("precharge", {opcode, 0}, Topic::Precharge,
                "Phase 1 drains the last row's charge; phase 2 charges the dots of the next.",
                {std::move(phase1), std::move(phase2)});
}

Command prechargeVoltage(Byte opcode, Bits bits, int reset) {
    return make("precharge-voltage", {opcode, 0}, Topic::Precharge, "The voltage that phase 2 charges the dots to.",
                {level("level", Reg::PrechargeVoltage, bits, reset, Unit::PrechargeVoltage)});
}

Command secondPrecharge(int reset, int fewest) {
    return make("second-precharge", {0xB6, 0}, Topic::Precharge, "A further charging time before the current flows.",
                {number("clocks", Reg::SecondPrecharge, {1, 0, 4}, reset, Unit::Clocks, {fewest, 15})});
}

Command vcomh(Byte opcode, Bits bits, int reset) {
    return make("vcomh", {opcode, 0}, Topic::Vcomh, "The voltage on rows that are not being scanned.",
                {level("level", Reg::Vcomh, bits, reset, Unit::Vcomh)});
}

Command display(bool canDim) {
    Field state = choice("state", Reg::Display, {0, 0, 2}, {{"off", code::off}, {"on", code::on}}, code::off);
    if (canDim)
        state.choices.push_back({"dim", code::dim});
    return make("display", {0xAC}, Topic::Display, "Turns the panel on, or puts it to sleep with its RAM kept.",
                {state});
}

Command clock(Byte opcode, int oscillator, Field divider) {
    const std::vector fields{number("oscillator", Reg::Oscillator, {1, 4, 4}, oscillator, Unit::Oscillator),
                             std::move(divider)};
    return make("clock", {opcode, 0}, Topic::Clock, "The oscillator and its divider, which set the frame rate.",
                fields);
}

Field powerDivider(Byte reset) {
    const std::vector<Choice> dividers{{"1", 0},  {"2", 1},   {"4", 2},   {"8", 3},   {"16", 4},   {"32", 5},
                                       {"64", 6}, {"128", 7}, {"256", 8}, {"512", 9}, {"1024", 10}};
    return choice("divider", Reg::Divider, {1, 0, 4}, dividers, reset);
}

Command remap(std::vector<Byte> pattern, std::string_view help, std::vector<Field> fields) {
    return make("remap", std::move(pattern), Topic::Orientation, help, std::move(fields));
}

Command offset(Byte opcode, int commons, int reset) {
    return make("offset", {opcode, 0}, Topic::Rows, "Moves the scanned rows along the COM lines.",
                {number("rows", Reg::Offset, {1, 0, bitsFor(commons)}, reset, Unit::Rows)});
}

Command startLine(const std::vector<Byte>& pattern, int commons) {
    return make("start-line", pattern, Topic::Rows, "The RAM row that is scanned first.",
                {address("row", Reg::StartLine, static_cast<int>(pattern.size()) - 1, commons)});
}

Command multiplex(Byte opcode, int commons, int fewest) {
    const Field rows =
        count("rows", Reg::Multiplex, {1, 0, bitsFor(commons)}, commons - 1, Unit::Rows, {fewest - 1, commons - 1});
    return make("multiplex", {opcode, 0}, Topic::Rows, "How many rows are scanned; fewer rows are brighter and faster.",
                {rows});
}

Command displayMode(const std::array<Showing, 4>& modes) {
    Field mode = choice("mode", Reg::DisplayMode, {0, 0, 2}, {});
    for (const std::string_view name : {"normal", "inverse", "all-on", "all-off"}) {
        const auto shown = static_cast<Showing>(mode.choices.size());
        mode.choices.push_back({name, static_cast<Byte>(std::find(modes.begin(), modes.end(), shown) - modes.begin())});
    }
    mode.reset = mode.choices[0].code;
    return make("display-mode", {0xA4}, Topic::Picture, "Shows RAM as it is or inverted, or every dot dark or white.",
                {mode});
}

Command scrollSwitch(Byte opcode) {
    return make("scroll", {opcode}, Topic::Scrolling,
                "Starts or stops the latest scroll set-up. Rewrite RAM after a stop.",
                {choice("state", Reg::Scrolling, {0, 0, 1}, {{"stop", 0}, {"start", 1}})}, Effect::Scroll);
}

Command columnWindow(Byte opcode, int columns) {
    const std::vector ends{address("first", Reg::ColumnStart, 1, columns),
                           address("last", Reg::ColumnEnd, 2, columns, columns - 1)};
    return make("columns", {opcode, 0, 0}, Topic::Interface, "The window's columns; moves the pointer to the first.",
                ends, Effect::ColumnWindow);
}

Command rowWindow(int rows) {
    const std::vector ends{address("first", Reg::RowStart, 1, rows), address("last", Reg::RowEnd, 2, rows, rows - 1)};
    return make("rows", {0x75, 0, 0}, Topic::Interface, "The window's rows; moves the pointer to the first.", ends,
                Effect::RowWindow);
}

Command greyTable(int levels, int step, int bits, int widest, int (*resetWidth)(int level)) {
    Command command =
        make("grey-table", {0xB8}, Topic::GreyTable, "The pulse widths of the grey levels, which must rise.");
    for (int level = 1; level < levels; level += step) {
        const auto index = static_cast<int>(command.fields.size());
        command.pattern.push_back(0);
        command.fields.push_back(number("gs" + std::to_string(level), Reg::Grey1 + index, {index + 1, 0, bits},
                                        resetWidth(level), Unit::Clocks, {0, widest}));
    }
    command.undoneBy = Effect::LinearGrey;
    return command;
}

Command linearGrey() {
    return make("grey-linear", {0xB9}, Topic::Action, "Restores the built-in grey table.", {}, Effect::LinearGrey);
}

Command writeRam() {
    return make("write-ram", {0x5C}, Topic::Action, "Sends the data that follows to RAM, until the next command.", {},
                Effect::WriteRam);
}

Command readRam() {
    return make("read-ram", {0x5D}, Topic::Action, "Lets RAM be read, until the next command.", {}, Effect::ReadRam);
}

Command lock() {
    return make("lock", {0xFD, 0x12}, Topic::Interface, "While on, RAM and every other command are shut off.",
                {onOff("state", Reg::Locked, 1, 2)}, Effect::Lock);
}

Command nop(std::string_view name, Byte opcode) {
    return make(name, {opcode}, Topic::Action, "Does nothing.", {}, Effect::Nothing);
}

Command at(std::string_view section, Command command) {
    command.section = section;
    return command;
}

std::array<int, 16> scaledOscillator(std::size_t code, int kilohertz) {
    // SSD1305 figure 10-8, with the reset code's figure from table 13-1.
    std::array curve{276, 287, 297, 304, 317, 331, 344, 360, 375, 392, 413, 434, 461, 485, 516, 550};
    const int printed = curve[code];
    for (int& each : curve)
        each = static_cast<int>(std::lround(1.0 * each * kilohertz / printed));
    return curve;
}

Chip finished(Chip chip, std::string_view section, std::vector<Command> commands, const std::vector<Command>& more) {
    commands.insert(commands.end(), more.begin(), more.end());
    for (Command& command : commands)
        command.section = command.section.empty() ? section : command.section;
    chip.commands = std::move(commands);
    chip.index();
    return chip;
}

} // namespace oledlab::table
