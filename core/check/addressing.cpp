// Does the pointer move as the data expects?
#include "check/rules.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

enum AddressingFault { NeverLeavesPage, RunsDown, Overruns, PageCommands, WindowCommands };

/// Sets the mode where the burst got it from, once for each such place.
void changeMode(const Subject& subject, const Survey& survey, const DataRun& burst, Byte mode, Finding& finding) {
    Edits edits;
    survey.change(subject.chip, Reg::AddressMode, mode, {burst.mode}, edits);
    if (finding.fix.empty() || finding.fix.back() != edits.back())
        finding.fix.push_back(edits.back());
}

} // namespace

void AddressingRules::note(const DataRun& burst, const Survey& survey) {
    const Chip& chip = subject_.chip;
    const Panel& panel = subject_.panel;
    if (chip.colour)
        notePixels(burst);
    else
        noteMode(burst, survey);

    const int rows = panel.height * chip.ramRows() / chip.commons;
    if (burst.registers[Reg::AddressMode] < code::page && burst.cells() == panel.width * rows && !burst.paused &&
        burst.windowWidth(chip) == panel.width && burst.windowHeight(chip) < rows && burst.rowEnd.exists()) {
        Registers right = burst.registers;
        right[Reg::RowStart] = static_cast<Byte>(std::min<int>(right[Reg::RowStart], chip.ramRows() - rows));
        right[Reg::RowEnd] = static_cast<Byte>(right[Reg::RowStart] + rows - 1);
        Finding& finding = tally_.add("row-window", 0, Severity::Error, burst.rowEnd.line, [&] {
            return fmt::format("The bottom of the picture overwrites its top: a frame is {}, and the window has {}. "
                               "Send {}.",
                               several(static_cast<std::size_t>(rows), chip.colour ? "row" : "page"),
                               burst.windowHeight(chip),
                               subject_.spell(chip.commandSetting(Reg::RowEnd)->encode(right)));
        });
        finding.fix.push_back(Edit::set(burst.rowStart.position, right[Reg::RowStart]));
        finding.fix.push_back(Edit::set(burst.rowEnd.position, right[Reg::RowEnd]));
    }
}

void AddressingRules::noteMode(const DataRun& burst, const Survey& survey) {
    const Chip& chip = subject_.chip;
    const int width = subject_.panel.width, cells = burst.cells();
    const Byte mode = burst.registers[Reg::AddressMode];
    const std::uint32_t modeLine = burst.mode.exists() ? burst.mode.line : burst.line;
    const auto add = [&](AddressingFault fault, Severity severity, std::uint32_t line, auto message) -> Finding& {
        return tally_.add("addressing-mode", fault, severity, line, message);
    };

    const int window = burst.windowWidth(chip);
    const bool fillsWindow = burst.hasNewWindow && !burst.page.exists() && cells > window && cells % window == 0;
    if (mode >= code::page && (fillsWindow || cells >= 2 * width)) {
        Finding& finding = add(NeverLeavesPage, Severity::Error, modeLine, [&] {
            return fmt::format("Only one page is drawn: in page mode the {} bytes from line {} wrap within it and "
                               "overwrite each other. Send 20 00 for horizontal mode.",
                               cells, burst.line);
        });
        changeMode(subject_, survey, burst, code::horizontal, finding);
        return;
    }
    if (mode == code::vertical && burst.page.exists() && cells >= width && cells <= chip.segments) {
        Finding& finding = add(RunsDown, Severity::Error, modeLine, [&] {
            return fmt::format("The picture is scrambled: line {} sends one page, and in vertical mode its bytes run "
                               "down the columns. Send 20 02 for page mode.",
                               burst.line);
        });
        changeMode(subject_, survey, burst, code::page, finding);
        return;
    }

    if ((mode >= code::page || burst.page.exists()) && mode != code::vertical && cells != width && cells < 2 * width &&
        burst.start.column + cells > chip.segments)
        add(Overruns, Severity::Warning, burst.line, [&] {
            return fmt::format(
                "The last {} of this page wrap round to the first columns: it has {} from column {}, and "
                "the {} has {} columns. Send no more than {}.",
                several(static_cast<std::size_t>(burst.start.column + cells - chip.segments), "byte"), cells,
                burst.start.column, chip.name, chip.segments, std::max(0, chip.segments - burst.start.column));
        });
    // Only the later datasheets tie these commands to their modes.
    const Severity mixed = &chip == &ssd1305() ? Severity::Note : Severity::Warning;
    if (mode < code::page && burst.page.exists())
        add(PageCommands, mixed, burst.page.line, [] {
            return "Page commands (00-1F, B0-B7) are described for page mode only. The model obeys them in every mode, "
                   "as working drivers expect. To be safe, send 20 02, or position with 21 and 22.";
        });
    if (mode >= code::page && burst.hasNewWindow)
        add(WindowCommands, mixed, burst.columnStart.line, [] {
            return "The window (21, 22) is meant for horizontal and vertical mode, and this is page mode. The model "
                   "obeys it. To be safe, send 20 00, or position with page commands alone.";
        });
}

void AddressingRules::notePixels(const DataRun& burst) {
    const Chip& chip = subject_.chip;
    const auto window = static_cast<std::size_t>(burst.windowWidth(chip) * burst.windowHeight(chip));
    const bool isInBytes = burst.registers[Reg::BusWidth] == 0;
    const auto size = static_cast<std::size_t>(burst.transfersPerCell);
    if (!isInBytes)
        return;
    if (burst.transfers == window * size) {
        depthFits_ += window;
    } else if (burst.transfers == window * (size == 2 ? 3 : 2) && burst.hasNewWindow) {
        otherDepthFits_ += window;
        if (otherDepth_.line == 0)
            otherDepth_ = {burst.registers, {}, burst.line};
        std::vector<Setter>& setters = otherDepth_.setters[Reg::ColourDepth];
        if (setters.empty() || setters.back() != burst.depth)
            setters.push_back(burst.depth);
    }
    if (burst.transfers % size != 0 && !(burst.isLast && subject_.options.captured))
        tally_.add("pixel-format", 0, Severity::Warning, burst.line, [&] {
            return fmt::format("A pixel is cut short: this burst has {}, and a pixel takes {}. If a byte is missing on "
                               "the way, every colour after it is wrong. Send whole pixels.",
                               several(burst.transfers, "byte"), size);
        });
}

Findings AddressingRules::finish(const Survey& survey) {
    constexpr std::size_t fewestPixelsToTell = 64;
    if (otherDepthFits_ > std::max(depthFits_, fewestPixelsToTell)) {
        Registers right = otherDepth_.registers;
        const bool isDeep = right[Reg::ColourDepth] >= 2;
        right[Reg::ColourDepth] = isDeep ? 1 : 2;
        Finding& finding = tally_.add("pixel-format", 1, Severity::Error, otherDepth_.lineOf(Reg::ColourDepth), [&] {
            return fmt::format("The colours are garbled: line {} fills its window at {} bytes a pixel, and the chip is "
                               "set for {}. Send {}.",
                               otherDepth_.line, isDeep ? 2 : 3, isDeep ? 3 : 2,
                               subject_.spell(subject_.chip.commandSetting(Reg::ColourDepth)->encode(right)));
        });
        survey.change(subject_.chip, Reg::ColourDepth, right[Reg::ColourDepth], otherDepth_.setters[Reg::ColourDepth],
                      finding.fix);
    }
    return tally_.take();
}

Findings checkAddressing(const Subject& /*subject*/, const Survey& survey) {
    return survey.addressing;
}

} // namespace oledlab::checking
