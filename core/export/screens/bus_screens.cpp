// The format screens-c, which draws in strips and sends them itself.
#include "chip/ram_writer.h"
#include "export/formats.h"
#include "export/screens/c_code.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

CellFormat formatToDrawIn(const Program& program) {
    Bus bus;
    for (const Event event : program.stream)
        if (event.kind == EventKind::BusChange && (program.shows.empty() || event.line < program.shows.begin()->first))
            bus = event.bus();
    const CellFormat format = program.chip().cellFormat(registersToDrawBy(program), bus);
    if (!travelsAsBytes(format))
        throw ValueError("this format sends bytes, and the init sets a bus of 16 or 18 bits; set it to 8");
    return format;
}

/// Statements that send commands, some of whose bytes are worked out as the code runs.
class CommandCode {
public:
    explicit CommandCode(const Chip& chip) : chip_(chip) {}

    /// `variables` are added to the bytes that hold those registers, which must stand at 0.
    void add(Reg set, const Registers& registers, const std::map<Reg, std::string>& variables = {}) {
        const std::vector<Byte> bytes = chip_.bytesSetting(set, registers);
        for (std::size_t index = 0; index < bytes.size(); ++index) {
            std::string code = hexLiteral(bytes[index]);
            for (const auto& [reg, variable] : variables)
                if (chip_.bytesSetting(set, registers.with(reg, 1))[index] != bytes[index])
                    code = bytes[index] == 0 ? variable : fmt::format("(uint8_t)({} | {})", code, variable);
            addByte(code, index >= chip_.framing.lowCount(bytes.size()));
        }
    }

    void addWindow(const Registers& registers) {
        add(Reg::ColumnStart, registers);
        add(Reg::RowStart, registers);
    }

    void addByte(const std::string& code, bool isData) {
        if (runs_.empty() || runs_.back().first != isData)
            runs_.emplace_back(isData, 0);
        ++runs_.back().second;
        bytes_.push_back(code);
    }

    /// The bytes are set one by one, since an AVR would keep an array's initial values in RAM.
    std::string text(std::string_view indent) const {
        std::string code = fmt::format("{}uint8_t command[{}];", indent, bytes_.size());
        for (std::size_t index = 0; index < bytes_.size(); ++index)
            code += fmt::format("\n{}command[{}] = {};", indent, index, bytes_[index]);
        for (int sent = 0; const auto& [isData, count] : runs_)
            code += fmt::format("\n{}write({:d}, command + {}, {});", indent, isData, std::exchange(sent, sent + count),
                                count);
        return code;
    }

private:
    const Chip& chip_;
    std::vector<std::string> bytes_;
    std::vector<std::pair<bool, int>> runs_;
};

class BusScreens : public CScreenCode {
public:
    BusScreens(const Program& program, const ExportOptions& options)
        : CScreenCode(program, options, formatToDrawIn(program)) {
        runtime_.features.insert({"bus", "strips"});
        choosePlace();
        cells_ = chip_.ram.cellsUnder(place_ & chip_.ram.dots());
    }

    ExportReport write(std::ostream& out) {
        fillInStrips();
        fillInCommands();
        for (const Screen& screen : program_.screens)
            addScreen(screen);
        return writeHeader(out);
    }

private:
    /// All screens go where the first is shown.
    void choosePlace() {
        const auto remapsAlike = [&](const Show& show) {
            return show.registers[Reg::SegmentRemap] == registers_[Reg::SegmentRemap];
        };
        if (!program_.shows.empty() && remapsAlike(program_.shows.begin()->second))
            place_ = program_.shows.begin()->second.place;
        for (const auto& [line, show] : program_.shows)
            if (!remapsAlike(show))
                note(
                    line,
                    "draws under the segment remap of the init, and this is shown under the other; set it in the init");
            else if (show.place != place_)
                note(line, "draws every screen where the first is shown, and this one has another column or row");
    }

    void fillInStrips() {
        const RamLayout& ram = chip_.ram;
        const bool turned = program_.panel.isTurnedInRam();
        const Box lines = runsDown_ ? cells_.transposed() : cells_;
        const auto dots = [](std::string_view cells, int each, int less = 0) {
            return std::string(cells) + (each > 1 ? fmt::format(" * {}", each) : "") +
                   (less > 0 ? fmt::format(" - {}", less) : "");
        };
        const std::string column = runsDown_ ? "line" : "cell", row = runsDown_ ? "cell" : "line";
        const std::string across = runsDown_ ? std::to_string(ram.dotsAcross) : dots("count", ram.dotsAcross);
        const std::string down = runsDown_ ? dots("count", ram.dotsDown) : std::to_string(ram.dotsDown);
        runtime_.blanks.insert(
            {{"LINE", runsDown_ ? "column" : ram.rowName()},
             {"CELL_BYTES", std::to_string(colours_.bits * ram.dotsAcross * ram.dotsDown / 8)},
             {"FIRST_LINE", std::to_string(lines.y)},
             {"END_LINE", std::to_string(lines.bottom())},
             {"FIRST_CELL", std::to_string(lines.x)},
             {"END_CELL", std::to_string(lines.right())},
             {"TAKE",
              fmt::format(
                  "    pen->x = {1};\n    pen->y = {2};\n    pen->left = ({0}place){0}max(0, pen->x);\n    pen->right "
                  "= ({0}place){0}min({3}, pen->x + {4});\n"
                  "    pen->top = ({0}place){0}max(0, {5});\n    pen->bottom = ({0}place){0}min({6}, pen->y + {7});",
                  syntax_.helper, turned ? dots(row, ram.dotsDown, place_.y) : dots(column, ram.dotsAcross, place_.x),
                  turned ? fmt::format("{} - {}", place_.right() - 1, dots(column, ram.dotsAcross))
                         : dots(row, ram.dotsDown, place_.y),
                  program_.panel.width, turned ? down : across, turned ? "pen->y + 1 - " + across : "pen->y",
                  program_.panel.height, turned ? "1" : down)}});
        if (turned)
            runtime_.features.insert("turned");
        if (ram.hasPages() && !turned && !runsDown_ && place_.y % 8 == 0 && place_.height % 8 == 0)
            runtime_.features.insert("whole-pages");
        if (runsDown_)
            runtime_.features.insert("runs-down");
    }

    /// A window of one row is filled from left to right in either addressing mode.
    void fillInCommands() {
        CommandCode aim(chip_), restore(chip_);
        const Registers opened = withWindow(registers_, chip_.ram.cells());
        if (usesWindow(chip_, registers_)) {
            const Registers row = withWindow(registers_, {0, 0, cells_.right(), 1});
            aim.add(Reg::ColumnStart, row, {{Reg::ColumnStart, "column"}});
            aim.add(Reg::RowStart, row, {{Reg::RowStart, "row"}, {Reg::RowEnd, "row"}});
        } else {
            if (chip_.addressing.windows && opened != registers_)
                aim.addWindow(opened);
            for (const auto& [reg, variable] : {std::pair{Reg::Page, "row"},
                                                {Reg::ColumnLow, "(uint8_t)(column & 15)"},
                                                {Reg::ColumnHigh, "(uint8_t)(column >> 4)"}})
                aim.add(reg, registers_.with(reg, 0), {{reg, variable}});
        }
        for (const Byte byte : chip_.bytesFor(Effect::WriteRam))
            aim.addByte(hexLiteral(byte), false);
        if (usesWindow(chip_, registers_) || (chip_.addressing.windows && opened != registers_))
            runtime_.features.insert("window");
        restore.addWindow(registers_);
        runtime_.blanks.insert({{"AIM", aim.text("    ")}, {"RESTORE", restore.text("        ")}});
    }

    void addScreen(const Screen& screen) {
        constexpr std::string_view writer = "void (*write)(int is_data, const uint8_t *bytes, size_t count)";
        const Painter& painter = painterOf(screen);
        const std::string draw = names_.add("draw", screen.name()), update = names_.add("update", screen.name());
        runtime_.blanks.insert({{"DRAW", draw}, {"UPDATE", update}});
        std::string changes;
        for (const auto& [value, box] : painter.reach) {
            const bool isText = program_.values[value].type == ScreenValue::Type::Text;
            if (!box.isEmpty())
                changes += fmt::format(
                    "    if ({})\n        {}widen(area, {}, {}, {}, {});\n",
                    fmt::format(fmt::runtime(isText ? "!before->{0} || !after->{0} || strcmp(before->{0}, after->{0})"
                                                    : "memcmp(&before->{0}, &after->{0}, sizeof after->{0})"),
                                fieldName(value)),
                    syntax_.helper, box.x, box.y, box.right(), box.bottom());
        }
        functions_ += fmt::format("\nstatic inline void {0}(const {2} *values,\n    {3})\n{{\n    {4}send({5}, NULL, "
                                  "values, NULL, write);\n}}\n"
                                  "\nstatic inline void {1}(const {2} *before, const {2} *after,\n    {3})\n{{\n    "
                                  "{4}place area[4];\n    area[0] = area[1] = 255;\n    area[2] = area[3] = 0;\n{6}"
                                  "    {4}send({5}, before, after, area, write);\n}}\n",
                                  draw, update, valuesType(), writer, syntax_.helper, painter.name, changes);
    }

    const Chip& chip_ = program_.chip();
    const Registers registers_ = registersToDrawBy(program_);
    const bool runsDown_ = !usesWindow(chip_, registers_) && registers_[Reg::AddressMode] == code::vertical;
    Box place_ = program_.panel.pictureDots(registers_);
    Box cells_;
};

} // namespace

ExportReport writeCScreens(const Program& program, const ExportOptions& options, std::ostream& out) {
    return BusScreens(program, options).write(out);
}

} // namespace oledlab
