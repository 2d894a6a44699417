// Do the columns that are written meet the columns of the glass?
#include "check/rules.h"

#include "chip/ram_writer.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

/// The columns that a driver meant a burst to cover, before any wrap. A width of 0 says nothing.
struct Aim {
    int start = 0;
    int width = 0;
    bool byWindow = false;   ///< Its rows rely on the window to wrap.
    bool isMisfit = false;   ///< The window cuts or skews it.
    bool isWholeRow = false; ///< As wide as the glass.
};

Aim aimOf(const Subject& subject, const DataRun& burst) {
    const Chip& chip = subject.chip;
    const int width = subject.frame.width, frame = subject.frame.area();
    const Byte mode = burst.registers[Reg::AddressMode];
    const int cells = burst.cells(), window = burst.windowWidth(chip), height = burst.windowHeight(chip);
    const int first = burst.registers[Reg::ColumnStart], last = burst.registers[Reg::ColumnEnd];
    const int room = ((last - burst.start.column) & chip.addressing.columnMask) + 1;
    const bool byNibbles = burst.columnLow.exists() || burst.columnHigh.exists();
    // u8g2 and others choose horizontal mode, and then send page by page all the same, with up to 4 spare columns.
    const bool sendsPages = (burst.page.exists() || byNibbles) && cells <= chip.ram.columns + 4 && !burst.hasNewWindow;
    const bool isOneRow = mode != code::vertical && (!usesWindow(chip, burst.registers) || sendsPages || cells <= room);
    Aim aim{burst.start.column, cells};
    if (isOneRow) {
        aim.isMisfit = cells == width && room < cells;
    } else if (mode == code::vertical && (cells < window * height || !chip.addressing.windows)) {
        // A driver that draws glyphs or sprites column by column.
        aim.width = std::min(room, (cells + height - 1) / height);
    } else {
        // A frame-buffer driver whose window is for other glass: whole rows of this glass do not fill it evenly.
        // A frame of just the right size is proof, unless a pause shows it to be two. A part of one needs detail.
        const bool isWholeRows = cells % width == 0 && cells >= 2 * width && burst.start.column == first;
        const bool isOneFrame =
            cells == frame ? !burst.paused : cells < frame && cells % window != 0 && burst.hasDetail;
        aim.isMisfit = window != width && cells != window * height && isWholeRows && isOneFrame;
        aim.byWindow = true;
        aim.width = aim.isMisfit ? width : window;
        aim.start = byNibbles && cells % window == 0 && window == width ? burst.start.column : first;
    }
    aim.isWholeRow = aim.width == width;
    return aim;
}

/// Where a column picks the scanned row, the offset and the start line move the columns too. So the column is
/// blamed only for a driver that leaves those alone and starts elsewhere, as u8g2 does at 96 on an SH1107.
bool isLeftToRowRules(const Subject& subject, const DataRun& burst, const Aim& aim) {
    return subject.chip.ram.pagesAlongSegments &&
           (!aim.isWholeRow || firstRowShown(subject.panel, burst.registers) != 0);
}

/// Moves a burst to start at column `to`, and returns the commands that say so.
std::vector<Byte> moveBurst(const Subject& subject, const DataRun& burst, const Aim& aim, int to, Edits& edits) {
    const Chip& chip = subject.chip;
    const int mask = chip.addressing.columnMask;
    const int first = burst.registers[Reg::ColumnStart], last = burst.registers[Reg::ColumnEnd];
    const bool byNibbles = burst.columnLow.exists() || burst.columnHigh.exists();
    std::vector<Byte> said;

    const bool windowPlacesIt = aim.byWindow || (burst.hasNewWindow && !byNibbles) || !chip.addressing.pageCommands;
    const bool windowCutsIt = aim.isWholeRow && ((last - to) & mask) + 1 < aim.width;
    int newFirst = first, newLast = last;
    if (aim.isWholeRow && (windowPlacesIt || windowCutsIt)) {
        newFirst = to;
        newLast = to + aim.width - 1;
    } else if (windowPlacesIt && burst.hasNewWindow) {
        newFirst = (first + to - aim.start) & mask;
        newLast = std::min((last + to - aim.start) & mask, chip.ram.columns - 1);
        newLast = newLast < newFirst ? chip.ram.columns - 1 : newLast;
    }
    if (chip.addressing.windows && (newFirst != first || newLast != last)) {
        said = chip.bytesSetting(Reg::ColumnStart,
                                 burst.registers.with(Reg::ColumnStart, newFirst).with(Reg::ColumnEnd, newLast));
        if (burst.columnStart.exists()) {
            edits.push_back(Edit::set(burst.columnStart.position, newFirst));
            edits.push_back(Edit::set(burst.columnEnd.position, newLast));
        } else {
            edits.push_back(Edit::insert(burst.begin, said));
            if (chip.framing.opensRam)
                edits.push_back(Edit::insert(burst.begin, chip.bytesFor(Effect::WriteRam)));
        }
    }

    // A narrow piece with no column of its own follows on from the piece before, which has moved.
    if (byNibbles ? to != burst.start.column : !windowPlacesIt && aim.isWholeRow) {
        const std::vector<Byte> moving = pointerCommands(chip, {to, 0});
        const std::array nibbles{std::pair{burst.columnLow, moving.at(1)}, std::pair{burst.columnHigh, moving.at(2)}};
        for (const auto& [setter, opcode] : nibbles) {
            edits.push_back(setter.exists() ? Edit::set(setter.position, opcode) : Edit::insert(burst.begin, {opcode}));
            said.push_back(opcode);
        }
    }
    return said;
}

/// How far to move detail that lies in these columns and misses the glass; 0 where its driver's origin cannot be told.
int shiftOnto(const Box& lit, int first, int count) {
    constexpr int widestMargin = 4; // Of 132 columns round 128.
    if (count == lit.width || (count < lit.width && first < lit.x && lit.x <= widestMargin))
        return lit.x - first;
    return first < lit.x && first + count <= lit.width ? lit.x : 0; // It takes small glass to start at column 0.
}

/// How far a driver's idea of the first column is from the glass's, if its narrow pieces share it. A driver with
/// no frame buffer, such as SSD1306Ascii, sends only pieces; they count if they span the glass or fall off it.
int sharedShift(const Subject& subject, const ColumnUse& use, int lit) {
    if (!use.wholeRowStarts.empty())
        return use.wholeRowStarts.size() == 1 ? lit - use.wholeRowStarts.begin()->first : 0;
    const int extent = use.highest - use.lowest + 1;
    return extent == subject.frame.width || use.lossLine != 0
               ? shiftOnto({lit, 0, subject.frame.width, 1}, use.lowest, extent)
               : 0;
}

std::string columnMessage(const Subject& subject, const DataRun& burst, const Aim& aim, int shift, Bytes said) {
    const Panel& panel = subject.panel;
    const Chip& chip = subject.chip;
    const bool remap = burst.registers[Reg::SegmentRemap];
    const int lit = panel.pictureCells(burst.registers).x;
    if (shift == 0 || (aim.isMisfit && aim.byWindow))
        return fmt::format("The picture is skewed or cut: its rows have {} columns, and the window has {}, from {} to "
                           "{}. Send {}.",
                           subject.frame.width, burst.windowWidth(chip), burst.registers[Reg::ColumnStart],
                           burst.registers[Reg::ColumnEnd], subject.spell(said));
    const bool isTurned = chip.ram.pagesAlongSegments;
    const bool columnsRunOn = isTurned ? burst.registers[Reg::ScanReversed] == panel.wiring.linesDescend
                                       : remap == panel.wiring.segmentsDescend;
    const bool isEarly = (shift > 0) == columnsRunOn;
    const auto distance = static_cast<std::size_t>(std::abs(shift)) * static_cast<std::size_t>(chip.ram.dotsAcross);
    const std::string place = panel.isTurnedInRam()
                                  ? counted(distance, "row") + (isEarly ? " too high on" : " too low on")
                                  : counted(distance, "column") + (isEarly ? " left of" : " right of");
    std::string text = fmt::format(
        "The picture is {} the glass: {} at column {}, and this panel starts at {}{}. Send {}.", place,
        aim.byWindow ? "the window starts" : std::string(chip.ram.rowName()) + "s start",
        isTurned ? aim.start : lit - shift, lit,
        chip.addressing.pageCommands && !isTurned ? " under " + subject.spell(Reg::SegmentRemap, burst.registers) + "h"
                                                  : "",
        subject.spell(said));
    const int otherFirst = panel.wiring.firstColumn + (columnsRunOn ? -shift : shift);
    if (aim.isWholeRow && !isTurned && otherFirst >= 0 && otherFirst + subject.frame.width <= chip.ram.columns)
        text += fmt::format(" If your module is wired for these bytes, add first-column={} to the script's panel line.",
                            otherFirst);
    return text;
}

/// Rows that span RAM have nowhere to move to, so their bytes move within them.
void rollRows(const Subject& subject, const DataRun& burst, int width, int shift, Edits& edits) {
    const auto inBytes = [&](int cells) { return static_cast<std::size_t>(cells * burst.transfersPerCell); };
    const std::size_t row = inBytes(width), step = inBytes((shift % width + width) % width);
    if (subject.limit > longestRewritten || burst.registers[Reg::AddressMode] == code::vertical ||
        burst.bytes.size() != burst.transfers)
        return;
    for (std::size_t offset = 0; offset < burst.transfers / row * row; ++offset)
        edits.push_back(Edit::set(burst.bytes.positionOf(offset - offset % row + (offset + step) % row),
                                  burst.bytes.valueAt(subject.program.stream, offset)));
}

/// A driver that sends all of RAM for small glass, and draws at the wrong place in it.
Findings checkDrawnColumns(const Subject& subject, const Survey& survey) {
    const Box lit = subject.panel.pictureCells(survey.atEnd);
    const Box& drawn = survey.drawnColumns;
    const ColumnUse& use = survey.columns[survey.atEnd[Reg::SegmentRemap]];
    if (survey.scrollsSideways || subject.chip.ram.pagesAlongSegments)
        return {};
    // With whole rows in the right place, the driver knows the glass, and such a piece is a sprite at its edge.
    if (use.lossLine != 0 && use.wholeRowStarts.empty()) {
        Finding finding("column-window", Severity::Warning, use.lossLine,
                        fmt::format("Part of what is drawn here falls outside the panel, which shows columns {} to {}. "
                                    "Unless it is meant to run off the edge, draw it within those.",
                                    lit.x, lit.right() - 1));
        finding.mayBeWrong = true;
        return {finding};
    }
    if (drawn.isEmpty())
        return {};
    const int shift = shiftOnto(lit, drawn.x, drawn.width);
    const bool fits = shift != 0;
    std::uint32_t line = 0;
    surveyOf(subject, [&](const DataRun& burst) { line = line == 0 && burst.hasDetail ? burst.line : line; });
    return {
        {"column-window", Severity::Error, line,
         fmt::format(
             "Part of the picture falls outside the panel: it is drawn in columns {} to {}, and the panel shows {} to "
             "{}. {}",
             drawn.x, drawn.right() - 1, lit.x, lit.right() - 1,
             fits ? fmt::format("Draw it {} {}.", counted(static_cast<std::size_t>(std::abs(shift)), "column"),
                                shift > 0 ? "later" : "earlier")
                  : fmt::format("Draw for {}x{}, from column {}.", subject.panel.width, subject.panel.height, lit.x)),
         fits ? moveColumns(subject, shift) : Edits()}};
}

} // namespace

Edits moveColumns(const Subject& subject, int shift) {
    Edits edits;
    surveyOf(subject, [&](const DataRun& burst) {
        const Aim aim = aimOf(subject, burst);
        const int to = aim.start + shift;
        if (to >= 0 && to + aim.width <= subject.chip.ram.columns)
            moveBurst(subject, burst, aim, to, edits);
        else if (aim.width >= subject.frame.width && burst.hasDetail)
            rollRows(subject, burst, aim.width, shift, edits);
    });
    return edits;
}

void noteColumns(const Subject& subject, const DataRun& burst, Survey& survey) {
    const Panel& panel = subject.panel;
    const Chip& chip = subject.chip;
    const Aim aim = aimOf(subject, burst);
    const int lit = panel.pictureCells(burst.registers).x;
    ColumnUse& use = survey.columns[burst.registers[Reg::SegmentRemap]];
    if (burst.isLast && subject.options.captured && !aim.byWindow)
        return;
    if (isLeftToRowRules(subject, burst, aim)) {
        survey.frameTop = aim.isWholeRow ? aim.start : survey.frameTop;
    } else if (aim.isWholeRow) {
        use.wholeRowStarts[aim.start] |= burst.hasDetail;
        use.needsWindow = use.needsWindow || aim.isMisfit;
        // A driver whose window starts below row 0, and wraps round the whole of RAM.
        if (aim.byWindow && burst.windowHeight(chip) == chip.ram.rows &&
            burst.start.row == burst.registers[Reg::RowStart] && burst.cells() >= subject.frame.width * chip.ram.rows)
            survey.frameTop = burst.start.row * chip.ram.dotsDown;
    } else if (aim.width > subject.frame.width) {
        use.drawsWider = use.drawsWider || burst.hasDetail;
    } else if (aim.width > 0) {
        use.lowest = std::min(use.lowest, aim.start);
        use.highest = std::max(use.highest, aim.start + aim.width - 1);
        const bool isOffGlass =
            aim.start < lit || std::min(aim.start + aim.width, chip.ram.columns) > lit + subject.frame.width;
        use.lossLine = use.lossLine == 0 && burst.hasDetail && isOffGlass ? burst.line : use.lossLine;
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
        const int lit = panel.pictureCells(registers).x;
        // Plain fills at other columns do no harm once the picture proper covers the glass.
        if (const auto right = use.wholeRowStarts.find(lit);
            right != use.wholeRowStarts.end() && survey.unwrittenDots == 0)
            std::erase_if(use.wholeRowStarts, [&](const auto& start) { return start.first != lit && !start.second; });
        // A sideways scroll brings the spare columns into view.
        use.lossLine = survey.scrollsSideways ? 0 : use.lossLine;
        shifts[remap] = sharedShift(subject, use, lit);
        movesRows[remap] = use.needsWindow || use.wholeRowStarts.size() > use.wholeRowStarts.count(lit);
    }
    if (shifts == std::array{0, 0} && movesRows == std::array{false, false})
        return checkDrawnColumns(subject, survey);

    Tally tally;
    Edits edits;
    surveyOf(subject, [&](const DataRun& burst) {
        const Aim aim = aimOf(subject, burst);
        const Byte remap = burst.registers[Reg::SegmentRemap];
        int shift = aim.isWholeRow ? panel.pictureCells(burst.registers).x - aim.start : shifts[remap];
        // Whole rows move if any were misplaced. Narrow pieces follow the shift that their driver showed.
        const bool moves = aim.isWholeRow ? movesRows[remap] && (shift != 0 || aim.isMisfit)
                                          : shift != 0 && aim.width <= subject.frame.width;
        if (!moves || isLeftToRowRules(subject, burst, aim))
            return;
        if (subject.chip.ram.pagesAlongSegments && 2 * shift < -subject.chip.ram.columns)
            shift += subject.chip.ram.columns; // The columns wrap round, so this is the shorter way.
        edits.clear();
        const int to = (aim.start + shift) & subject.chip.addressing.columnMask;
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
