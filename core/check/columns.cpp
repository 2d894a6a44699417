// Do the columns that are written meet the columns of the glass?
#include "check/rules.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

/// The columns that a burst was aimed at, before any wrap.
struct Aim {
    int start = 0;
    int width = 0;
    bool byWindow = false;   ///< Its rows rely on the window to wrap.
    bool isMisfit = false;   ///< The window cuts or skews it.
    bool isWholeRow = false; ///< As wide as the glass.
};

/// The column address of the glass's edge.
int firstLitColumn(const Panel& panel, const Registers& registers) {
    return std::min(remapped(*panel.chip, registers, panel.segmentAt(0)),
                    remapped(*panel.chip, registers, panel.segmentAt(panel.width - 1)));
}

Aim aimOf(const Panel& panel, const DataRun& burst) {
    const Chip& chip = *panel.chip;
    const Byte mode = burst.registers[Reg::AddressMode];
    const int cells = burst.cells(), window = burst.windowWidth(chip), height = burst.windowHeight(chip);
    const int first = burst.registers[Reg::ColumnStart], last = burst.registers[Reg::ColumnEnd];
    const int room = ((last - burst.start.column) & Pointer::columnMask(chip)) + 1;
    const bool byNibbles = burst.columnLow.exists() || burst.columnHigh.exists();
    const bool isPage = mode >= code::page || (mode == code::horizontal && (burst.page.exists() || byNibbles) &&
                                               cells <= chip.segments + 4 && !burst.hasNewWindow);
    Aim aim{burst.start.column, cells};
    if (isPage || (mode == code::horizontal && cells <= room)) {
        aim.isMisfit = cells == panel.width && room < cells;
    } else if (mode == code::vertical && cells < window * height) {
        aim.width = std::min(room, (cells + height - 1) / height);
    } else {
        const int frame = panel.width * panel.height * chip.ramRows() / chip.commons;
        // Whole rows of the glass, poured into a window of another width.
        aim.isMisfit = window != panel.width && cells % panel.width == 0 && cells >= 2 * panel.width &&
                       burst.start.column == first && cells != window * height &&
                       (cells == frame ? !burst.paused : cells % window != 0 && cells < frame + 1 && burst.hasDetail);
        aim.byWindow = true;
        aim.width = aim.isMisfit ? panel.width : window;
        aim.start = byNibbles && cells % window == 0 && window == panel.width ? burst.start.column : first;
    }
    aim.isWholeRow = aim.width == panel.width;
    return aim;
}

/// Moves a burst to start at column `to`, and returns the commands that say so.
std::vector<Byte> moveBurst(const Subject& subject, const DataRun& burst, const Aim& aim, int to, Edits& edits) {
    const Chip& chip = subject.chip;
    const int mask = Pointer::columnMask(chip);
    const int first = burst.registers[Reg::ColumnStart], last = burst.registers[Reg::ColumnEnd];
    const bool byNibbles = burst.columnLow.exists() || burst.columnHigh.exists();
    std::vector<Byte> said;

    const bool windowPlacesIt = aim.byWindow || (burst.hasNewWindow && !byNibbles) || chip.colour;
    const bool windowCutsIt = aim.isWholeRow && ((last - to) & mask) + 1 < aim.width;
    int newFirst = first, newLast = last;
    if (aim.isWholeRow && (windowPlacesIt || windowCutsIt)) {
        newFirst = to;
        newLast = to + aim.width - 1;
    } else if (windowPlacesIt && burst.hasNewWindow) {
        newFirst = (first + to - aim.start) & mask;
        newLast = std::min((last + to - aim.start) & mask, chip.segments - 1);
        newLast = newLast < newFirst ? chip.segments - 1 : newLast;
    }
    if (newFirst != first || newLast != last) {
        said = {chip.commandSetting(Reg::ColumnStart)->pattern[0], static_cast<Byte>(newFirst),
                static_cast<Byte>(newLast)};
        if (burst.columnStart.exists()) {
            edits.push_back(Edit::set(burst.columnStart.position, newFirst));
            edits.push_back(Edit::set(burst.columnEnd.position, newLast));
        } else {
            edits.push_back(Edit::insert(burst.begin, said));
            if (chip.colour)
                edits.push_back(Edit::insert(burst.begin, chip.commandNamed("write-ram")->pattern));
        }
    }

    // A narrow piece with no column of its own follows on from the piece before, which has moved.
    if (byNibbles ? to != burst.start.column : !windowPlacesIt && aim.isWholeRow) {
        const std::array nibbles{std::pair{burst.columnLow, static_cast<Byte>(to & 0x0F)},
                                 std::pair{burst.columnHigh, static_cast<Byte>(0x10 | to >> 4)}};
        for (const auto& [setter, opcode] : nibbles) {
            edits.push_back(setter.exists() ? Edit::set(setter.position, opcode) : Edit::insert(burst.begin, {opcode}));
            said.push_back(opcode);
        }
    }
    return said;
}

/// How far a driver's idea of the first column is from the glass's, if the narrow pieces share it.
int sharedShift(const Panel& panel, const ColumnUse& use, int lit) {
    if (!use.wholeRowStarts.empty())
        return use.wholeRowStarts.size() == 1 ? lit - use.wholeRowStarts.begin()->first : 0;
    const int extent = use.highest - use.lowest + 1;
    if (extent > panel.width || (extent < panel.width && !use.losesDetail))
        return 0;
    return use.lowest < lit ? lit - use.lowest : std::min(0, lit + panel.width - 1 - use.highest);
}

std::string columnMessage(const Subject& subject, const DataRun& burst, const Aim& aim, int shift, Bytes said) {
    const Panel& panel = subject.panel;
    const Chip& chip = subject.chip;
    const bool remap = burst.registers[Reg::SegmentRemap];
    const int lit = firstLitColumn(panel, burst.registers);
    if (shift == 0 || (aim.isMisfit && aim.byWindow))
        return fmt::format("The picture is skewed or cut: its rows have {} columns, and the window has {}, from {} to "
                           "{}. Send {}.",
                           panel.width, burst.windowWidth(chip), burst.registers[Reg::ColumnStart],
                           burst.registers[Reg::ColumnEnd], subject.spell(said));
    const bool columnsRunRight = remap == panel.wiring.segmentsDescend;
    std::string text = fmt::format(
        "The picture is {} {} of the glass: {} at column {}, and this panel starts at {}{}. Send {}.",
        several(static_cast<std::size_t>(std::abs(shift)), "column"), (shift > 0) == columnsRunRight ? "left" : "right",
        aim.byWindow  ? "the window starts"
        : chip.colour ? "rows start"
                      : "pages start",
        lit - shift, lit,
        chip.colour ? ""
        : remap     ? " under A1h"
                    : " under A0h",
        subject.spell(said));
    const int otherFirst = panel.wiring.firstColumn + (columnsRunRight ? -shift : shift);
    if (aim.isWholeRow && otherFirst >= 0 && otherFirst + panel.width <= chip.segments)
        text += fmt::format(" If your module is wired for these bytes, add first-column={} to the panel.", otherFirst);
    return text;
}

} // namespace

void noteColumns(const Subject& subject, const DataRun& burst, Survey& survey) {
    const Panel& panel = subject.panel;
    const Chip& chip = subject.chip;
    const Aim aim = aimOf(panel, burst);
    const int lit = firstLitColumn(panel, burst.registers);
    ColumnUse& use = survey.columns[burst.registers[Reg::SegmentRemap]];
    if (burst.isLast && subject.options.captured && !aim.byWindow)
        return;
    if (aim.isWholeRow) {
        use.wholeRowStarts[aim.start] |= burst.hasDetail;
        use.needsWindow = use.needsWindow || aim.isMisfit;
        if (aim.byWindow && burst.windowHeight(chip) == chip.ramRows() &&
            burst.start.row == burst.registers[Reg::RowStart] && burst.cells() >= panel.width * chip.ramRows())
            survey.frameTop = burst.start.row * chip.commons / chip.ramRows();
    } else if (aim.width > 0 && aim.width < panel.width) {
        use.lowest = std::min(use.lowest, aim.start);
        use.highest = std::max(use.highest, aim.start + aim.width - 1);
        const bool isOffGlass = aim.start < lit || std::min(aim.start + aim.width, chip.segments) > lit + panel.width;
        use.losesDetail = use.losesDetail || (burst.hasDetail && isOffGlass);
    }
}

Findings checkColumns(const Subject& subject, const Survey& survey) {
    const Panel& panel = subject.panel;
    std::array<int, 2> shifts{};
    std::array<bool, 2> movesRows{};
    for (const Byte remap : {Byte{0}, Byte{1}}) {
        ColumnUse use = survey.columns[remap];
        Registers registers;
        registers[Reg::SegmentRemap] = remap;
        const int lit = firstLitColumn(panel, registers);
        // Plain fills at other columns do no harm once the picture proper covers the glass.
        if (const auto right = use.wholeRowStarts.find(lit);
            right != use.wholeRowStarts.end() && survey.unwrittenDots == 0)
            std::erase_if(use.wholeRowStarts, [&](const auto& start) { return start.first != lit && !start.second; });
        // A sideways scroll brings the spare columns into view.
        use.losesDetail = use.losesDetail && !survey.scrollsSideways;
        shifts[remap] = sharedShift(panel, use, lit);
        movesRows[remap] = use.needsWindow || use.wholeRowStarts.size() > use.wholeRowStarts.count(lit);
    }
    if (shifts == std::array{0, 0} && movesRows == std::array{false, false})
        return {};

    Tally tally;
    Edits edits;
    surveyOf(subject, [&](const DataRun& burst) {
        const Aim aim = aimOf(panel, burst);
        const Byte remap = burst.registers[Reg::SegmentRemap];
        const int shift = aim.isWholeRow ? firstLitColumn(panel, burst.registers) - aim.start : shifts[remap];
        if (aim.isWholeRow ? !movesRows[remap] || (shift == 0 && !aim.isMisfit) : shift == 0 || aim.width > panel.width)
            return;
        edits.clear();
        const int to = (aim.start + shift) & Pointer::columnMask(subject.chip);
        const std::vector<Byte> said = moveBurst(subject, burst, aim, to, edits);
        if (edits.empty())
            return;
        const Setter& placer = burst.columnLow.exists() ? burst.columnLow : burst.columnStart;
        Finding& finding =
            tally.add("column-window", 2 * shift + remap, Severity::Error, placer.exists() ? placer.line : burst.line,
                      [&] { return columnMessage(subject, burst, aim, shift, said); });
        finding.fix.insert(finding.fix.end(), edits.begin(), edits.end());
    });
    return tally.take();
}

} // namespace oledlab::checking
