// Does the pointer move as the data expects?
#include "check/rules.h"

#include "chip/ram_writer.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

enum AddressingFault { NeverLeavesPage, RunsDown, Overruns, PageCommands, WindowCommands };

/// Sets the mode where the burst got it from, once for each such place.
void changeMode(const Subject& subject, const Survey& survey, const DataRun& burst, Byte mode, Finding& finding) {
    Edits edits;
    survey.change(subject.chip, Reg::AddressMode, mode, {burst.mode}, edits);
    if (!edits.empty() && (finding.fix.empty() || finding.fix.back() != edits.back()))
        finding.fix.push_back(edits.back());
}

/// Makes whole frames land page by page, on a chip that has no other way.
void addPageCommands(const Subject& subject, const DataRun& burst, Finding& finding) {
    const int column = subject.panel.pictureCells(burst.registers).x;
    int page = 0;
    for (std::size_t start = 0; start < burst.bytes.size(); start += static_cast<std::size_t>(subject.frame.width))
        finding.fix.push_back(Edit::insert(burst.bytes.positionOf(start),
                                           pointerCommands(subject.chip, {column, page++ % subject.frame.height})));
}

} // namespace

void AddressingRules::note(const DataRun& burst, const Survey& survey) {
    const Chip& chip = subject_.chip;
    if (chip.addressing.pageCommands)
        noteMode(burst, survey);
    else
        notePixels(burst);

    // A driver for taller glass, whose whole frame goes into a window that was left at a shorter panel's height.
    const int rows = subject_.frame.height;
    if (usesWindow(chip, burst.registers) && burst.cells() == subject_.frame.area() && !burst.paused &&
        burst.windowWidth(chip) == subject_.frame.width && burst.windowHeight(chip) < rows && burst.rowEnd.exists()) {
        Registers right = burst.registers;
        right[Reg::RowStart] = static_cast<Byte>(std::min<int>(right[Reg::RowStart], chip.ram.rows - rows));
        right[Reg::RowEnd] = static_cast<Byte>(right[Reg::RowStart] + rows - 1);
        Finding& finding = tally_.add("row-window", 0, Severity::Error, burst.rowEnd.line, [&] {
            return fmt::format("The bottom of the picture overwrites its top: a frame is {}, and the window has {}. "
                               "Send {}.",
                               counted(static_cast<std::size_t>(rows), chip.ram.rowName()), burst.windowHeight(chip),
                               subject_.spell(Reg::RowEnd, right));
        });
        finding.fix.push_back(Edit::set(burst.rowStart.position, right[Reg::RowStart]));
        finding.fix.push_back(Edit::set(burst.rowEnd.position, right[Reg::RowEnd]));
    }
}

void AddressingRules::noteMode(const DataRun& burst, const Survey& survey) {
    const Chip& chip = subject_.chip;
    const int width = subject_.frame.width, cells = burst.cells();
    const Byte mode = burst.registers[Reg::AddressMode];
    const std::uint32_t modeLine = burst.mode.exists() ? burst.mode.line : burst.line;
    const auto add = [&](AddressingFault fault, Severity severity, std::uint32_t line, auto message) -> Finding& {
        return tally_.add("addressing-mode", fault, severity, line, message);
    };

    const int window = burst.windowWidth(chip);
    const bool isPaged = !usesWindow(chip, burst.registers) && mode != code::vertical;
    // A driver that sends whole frames or whole windows, and has not chosen horizontal mode.
    const bool fillsWindow = burst.hasNewWindow && !burst.page.exists() && cells > window && cells % window == 0;
    // One that clears all of RAM on a chip of 128 columns writes two pages' worth of small glass, and means no more.
    if (isPaged && (fillsWindow || (cells >= 2 * width && cells > chip.ram.columns + 4))) {
        Finding& finding = add(NeverLeavesPage, Severity::Error, modeLine, [&] {
            return fmt::format(
                "Only one page is drawn: in page mode the {} bytes from line {} wrap within it and overwrite each "
                "other. {}",
                cells, burst.line,
                chip.addressing.windows
                    ? "Send " + subject_.spell(chip.bytesSetting(Reg::AddressMode, code::horizontal)) +
                          " for horizontal mode."
                    : fmt::format("The {} has no horizontal mode, so send a page and a column before each {} bytes.",
                                  chip.name, width));
        });
        if (chip.addressing.windows)
            changeMode(subject_, survey, burst, code::horizontal, finding);
        else if (cells % subject_.frame.area() == 0)
            addPageCommands(subject_, burst, finding);
        return;
    }
    const std::string pageMode = subject_.spell(Reg::AddressMode, chip.resetRegisters);
    // A driver that sends a page at a time, after an init that chose vertical mode.
    if (mode == code::vertical && burst.page.exists() && cells >= width && cells <= chip.ram.columns) {
        Finding& finding = add(RunsDown, Severity::Error, modeLine, [&] {
            return fmt::format("The picture is scrambled: line {} sends one page, and in vertical mode its bytes run "
                               "down the columns. Send {} for page mode.",
                               burst.line, pageMode);
        });
        changeMode(subject_, survey, burst, chip.resetRegisters[Reg::AddressMode], finding);
        return;
    }

    // An SSD1306 driver on an SH1107, whose 21 is vertical mode and no window.
    if (mode == code::vertical && !chip.addressing.windows && cells >= 2 * chip.ram.rows) {
        add(NeverLeavesPage, Severity::Error, modeLine, [&] {
            return fmt::format(
                "Only one column is drawn: on the {}, {} chooses vertical mode, in which the {} bytes from line {} "
                "wrap within their column. Send {}, and a page and a column before each {} bytes.",
                chip.name, subject_.spell(Reg::AddressMode, burst.registers), cells, burst.line, pageMode, width);
        });
        return;
    }

    // A driver for a chip with more columns, such as an SH1106's 132 on an SSD1306.
    if ((isPaged || burst.page.exists()) && mode != code::vertical && cells != width && cells < 2 * width &&
        burst.start.column + cells > chip.ram.columns)
        add(Overruns, Severity::Warning, burst.line, [&] {
            return fmt::format(
                "The last {} of this page wrap round to the first columns: it has {} from column {}, and "
                "the {} has {} columns. Send no more than {}.",
                counted(static_cast<std::size_t>(burst.start.column + cells - chip.ram.columns), "byte"), cells,
                burst.start.column, chip.name, chip.ram.columns, std::max(0, chip.ram.columns - burst.start.column));
        }).mayBeWrong |= burst.hasDetail;
    // A driver that sends whole tiles of 8 columns, into a window that is as wide as its glass.
    const int last = burst.start.column + cells - 1;
    if (isPaged && cells != width && cells < 2 * width && burst.hasDetail && burst.columnEnd.exists() &&
        burst.start.column <= burst.registers[Reg::ColumnEnd] && last > burst.registers[Reg::ColumnEnd] &&
        last < chip.ram.columns) {
        const Registers right = burst.registers.with(Reg::ColumnEnd, last);
        Finding& finding = tally_.add("column-window", 0, Severity::Error, burst.columnEnd.line, [&] {
            return fmt::format(
                "The first {} of each page are overwritten: line {} sends {} bytes, and they wrap round at the "
                "window's end. Send {}, or only {} bytes.",
                counted(static_cast<std::size_t>(last - burst.registers[Reg::ColumnEnd]), "column"), burst.line, cells,
                subject_.spell(Reg::ColumnEnd, right), burst.registers[Reg::ColumnEnd] - burst.start.column + 1);
        });
        finding.fix.push_back(Edit::set(burst.columnEnd.position, last));
    }
    const Severity mixed = chip.addressing.windowIsForItsModes ? Severity::Warning : Severity::Note;
    if (usesWindow(chip, burst.registers) && burst.page.exists())
        add(PageCommands, mixed, burst.page.line,
            "Page commands (00-1F, B0-B7) are described for page mode only. The model obeys them in every mode, "
            "as working drivers expect. To be safe, send 20 02, or position with 21 and 22.");
    if (mode >= code::page && burst.hasNewWindow)
        add(WindowCommands, mixed, burst.columnStart.line,
            "The window (21, 22) is meant for horizontal and vertical mode, and this is page mode. The model "
            "obeys it. To be safe, send 20 00, or position with page commands alone.");
}

void AddressingRules::notePixels(const DataRun& burst) {
    const Chip& chip = subject_.chip;
    const auto window = static_cast<std::size_t>(burst.windowWidth(chip) * burst.windowHeight(chip));
    const bool isInBytes = burst.registers[Reg::BusWidth] == 0;
    const auto size = static_cast<std::size_t>(burst.transfersPerCell);
    if (!isInBytes)
        return;
    // A driver that fills each window exactly, at a depth other than the one that its init chose.
    constexpr std::array<Byte, 3> usualDepths{1, 2, 0};
    const auto fitting = std::ranges::find_if(usualDepths, [&](Byte depth) {
        return burst.transfers == window * static_cast<std::size_t>(transfersPerCell(chip.ram.formats[depth]));
    });
    if (burst.transfers == window * size) {
        depthFits_ += window;
    } else if (fitting != usualDepths.end() && burst.hasNewWindow && chip.has(Reg::ColourDepth)) {
        fittingDepth_ = *fitting;
        otherDepthFits_ += window;
        if (otherDepth_.line == 0)
            otherDepth_ = {burst.registers, {}, burst.line};
        otherDepth_.note(Reg::ColourDepth, burst.depth);
    }
    if (burst.transfers % size != 0 && !(burst.isLast && subject_.options.captured))
        tally_
            .add("pixel-format", 0, Severity::Warning, burst.line,
                 [&] {
                     return fmt::format("A {2} is cut short: this write has {0}, and a {2} takes {1}. If a byte is "
                                        "missing on the way, every {3} after it is wrong. Send whole {2}s.",
                                        counted(burst.transfers, "byte"), size,
                                        chip.ram.hasColour() ? "pixel" : "column",
                                        chip.ram.hasColour() ? "colour" : "dot");
                 })
            .mayBeWrong |= burst.hasDetail;
}

Findings AddressingRules::finish(const Survey& survey) {
    constexpr std::size_t fewestPixelsToTell = 64;
    if (otherDepthFits_ > std::max(depthFits_, fewestPixelsToTell)) {
        const Registers right = otherDepth_.registers.with(Reg::ColourDepth, fittingDepth_);
        const auto size = [&](const Registers& set) {
            return static_cast<std::size_t>(transfersPerCell(subject_.chip.cellFormat(set)));
        };
        Finding& finding = tally_.add("pixel-format", 1, Severity::Error, otherDepth_.lineOf(Reg::ColourDepth), [&] {
            return fmt::format("The colours are garbled: line {} fills its window at {} a pixel, and the chip is "
                               "set for {}. Send {}.",
                               otherDepth_.line, counted(size(right), "byte"), size(otherDepth_.registers),
                               subject_.spell(Reg::ColourDepth, right));
        });
        survey.change(subject_.chip, Reg::ColourDepth, right[Reg::ColourDepth], otherDepth_.setters[Reg::ColourDepth],
                      finding.fix);
    }
    return tally_.take();
}

} // namespace oledlab::checking
