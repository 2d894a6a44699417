// Do the rows that are written reach the rows of the glass, and is anything else on it?
#include "check/rules.h"

#include "base/words.h"

#include <fmt/format.h>

namespace oledlab::checking {
namespace {

constexpr std::array rowRegisters{Reg::Multiplex, Reg::Offset, Reg::StartLine};

/// The scan step of the picture's `index`th row, counted in the direction of the scan: scanRows() inverted.
int stepOfRow(const Panel& panel, const Registers& set, int index) {
    const int line = panel.wiring.firstLine + (set[Reg::ScanReversed] ? panel.lineCount() - 1 - index : index);
    return (set[Reg::ScanReversed] ? set[Reg::Multiplex] + set[Reg::Offset] - line : line + set[Reg::Offset]) &
           (panel.chip->commons - 1);
}

/// Which rows of RAM one way of scanning puts on the glass.
struct Sight {
    int top = 0; ///< The RAM row that is, or would be, on the first row of the glass.
    int darkRows = 0;
    RowSet rows;

    Sight(const Panel& panel, const Registers& set) {
        const int wrap = panel.chip->commons - 1;
        top = firstRowShown(panel, set);
        for (int index = 0; index < panel.lineCount(); ++index) {
            if (stepOfRow(panel, set, index) > set[Reg::Multiplex])
                ++darkRows;
            else
                rows.set(static_cast<std::size_t>((top + index) & wrap));
        }
    }
};

RowSet rowsFrom(const Panel& panel, int top) {
    RowSet rows;
    for (int index = 0; index < panel.lineCount(); ++index)
        rows.set(static_cast<std::size_t>((top + index) % panel.chip->commons));
    return rows;
}

/// The first of the written rows, if they are one block as tall as the glass.
std::optional<int> blockTop(const Panel& panel, const RowSet& written) {
    if (panel.lineCount() < panel.chip->commons && static_cast<int>(written.count()) == panel.lineCount())
        for (int top = 0; top < panel.chip->commons; ++top)
            if (written[static_cast<std::size_t>(top)] && rowsFrom(panel, top) == written)
                return top;
    return std::nullopt;
}

/// The RAM row that the driver takes for the top of its picture.
int intendedTop(const Panel& panel, const Survey& survey, const View& view, const Sight& sight) {
    const int commons = panel.chip->commons;
    if (panel.lineCount() == commons)
        return survey.frameTop.value_or(0);
    // A driver for this height writes just so many rows.
    if (const std::optional<int> top = blockTop(panel, view.written))
        return *top;
    const auto holdsPicture = [&](int top) { return (view.detailed & ~rowsFrom(panel, top)).none(); };
    // One that clears all of RAM gives only its detail to go by. A whole screen down is a second buffer.
    if (sight.darkRows == 0 && sight.top % panel.lineCount() == 0 && holdsPicture(sight.top))
        return sight.top;
    // Otherwise it is the roundest place that holds the detail: a screen, the present one, a page, or any row.
    for (const int step : {panel.lineCount(), 8, 1}) {
        if (step == 8 && holdsPicture(sight.top))
            return sight.top;
        for (int top = 0; top + panel.lineCount() <= commons; top += step)
            if (holdsPicture(top))
                return top;
    }
    return 0;
}

/// The fewest changes that put RAM row `top` at the top of the glass; among those, the nearest to the vendor's.
Registers aligned(const Panel& panel, const View& view, int top) {
    const Registers rated = registersAfter(*panel.chip, panel.init);
    const int commons = panel.chip->commons;
    Registers best = view.registers, trial = view.registers;
    int lowestCost = INT32_MAX;
    for (const int multiplex : {int{view.registers[Reg::Multiplex]}, int{rated[Reg::Multiplex]}, commons - 1}) {
        for (int offset = 0; offset < commons; ++offset) {
            trial[Reg::Multiplex] = static_cast<Byte>(multiplex);
            trial[Reg::Offset] = static_cast<Byte>(offset);
            const int step = stepOfRow(panel, trial, 0);
            if (multiplex < commons - 1 && step + panel.lineCount() - 1 > multiplex)
                continue;
            trial[Reg::StartLine] = static_cast<Byte>((top - step) & (commons - 1));
            // A change costs most. Then comes a value unlike the vendor's, and then a command that is not there yet.
            int cost = 0;
            for (const Reg reg : rowRegisters)
                if (trial[reg] != view.registers[reg])
                    cost += 8 + (trial[reg] != rated[reg] ? 2 : 0) + !view.setters.at(reg).front().exists();
            if (cost < lowestCost) {
                lowestCost = cost;
                best = trial;
            }
        }
    }
    return best;
}

std::string rowSymptom(const Panel& panel, const View& view, const Sight& sight, int top) {
    const int commons = panel.chip->commons;
    const int early = (sight.top - top + commons + commons / 2) % commons - commons / 2;
    const bool runsDown = view.registers[Reg::ScanReversed] == panel.wiring.linesDescend;
    const bool isTurned = panel.wiring.segmentsRunDown;
    const char* const line = isTurned ? "column" : "row";
    std::vector<std::string> symptoms;
    if (std::abs(early) >= panel.lineCount())
        symptoms.push_back(
            fmt::format("The picture is in RAM rows {} to {}, off the glass", top, top + panel.lineCount() - 1));
    else if (early != 0)
        symptoms.push_back(
            fmt::format("The picture is {} too {}", counted(static_cast<std::size_t>(std::abs(early)), line),
                        (early > 0) == runsDown ? (isTurned ? "far left" : "high") : (isTurned ? "far right" : "low")));
    if (sight.darkRows > 0)
        symptoms.push_back(fmt::format("{} of the {} {}s {} dark", sight.darkRows, panel.lineCount(), line,
                                       sight.darkRows == 1 ? "stays" : "stay"));
    return fmt::format(
        "{}: multiplex {}, offset {} and start line {} do not line RAM row {} up with the edge of the panel.",
        fmt::join(symptoms, ", and "), view.registers[Reg::Multiplex] + 1, view.registers[Reg::Offset],
        view.registers[Reg::StartLine], top);
}

Finding misalignment(const Subject& subject, const Survey& survey, const View& view, const Sight& sight, int top) {
    const Registers right = aligned(subject.panel, view, top);
    Finding finding{"row-window", Severity::Error, 0, rowSymptom(subject.panel, view, sight, top)};
    std::vector<std::string> commands;
    for (const Reg reg : rowRegisters) {
        if (right[reg] == view.registers[reg])
            continue;
        finding.line = finding.line != 0 ? finding.line : view.lineOf(reg);
        commands.push_back(subject.spell(reg, right));
        survey.change(subject.chip, reg, right[reg], view.setters.at(reg), finding.fix);
    }
    finding.message += fmt::format(" Send {}.", fmt::join(commands, " and "));
    return finding;
}

/// Those that showed a picture or, with none, the last.
std::vector<const View*> viewsThatMatter(const Survey& survey) {
    std::vector<const View*> views;
    for (const auto& [key, view] : survey.views)
        views.push_back(&view);
    std::sort(views.begin(), views.end(), [](const View* a, const View* b) { return a->lastSeen < b->lastSeen; });
    const View* last = views.empty() ? nullptr : views.back();
    std::erase_if(views, [&](const View* view) { return !view->hasDetail && view != last; });
    return views;
}

} // namespace

int firstRowShown(const Panel& panel, const Registers& registers) {
    return (stepOfRow(panel, registers, 0) + registers[Reg::StartLine]) & (panel.chip->commons - 1);
}

Findings checkComPins(const Subject& subject, const Survey& survey) {
    const Wiring& wiring = subject.panel.wiring;
    const Chip& chip = subject.chip;
    Tally tally;
    for (const View* view : viewsThatMatter(survey)) {
        if (view->registers[Reg::DualCom] != wiring.dualCom) {
            Finding& finding = tally.add("com-pins", 1, Severity::Warning, view->lineOf(Reg::DualCom), [&] {
                return fmt::format("What the glass shows is not known: each of its rows is wired to {}, and dual COM "
                                   "is {}. The model follows the first pin. Send {}.",
                                   wiring.dualCom ? "two COM pins" : "one COM pin", wiring.dualCom ? "off" : "on",
                                   subject.spell(Reg::DualCom, view->registers.with(Reg::DualCom, wiring.dualCom)));
            });
            survey.change(chip, Reg::DualCom, wiring.dualCom, view->setters.at(Reg::DualCom), finding.fix);
        }
        if (view->registers[Reg::DualCom] && wiring.dualCom && view->registers[Reg::Multiplex] >= chip.commons / 2) {
            const Registers half = view->registers.with(Reg::Multiplex, chip.commons / 2 - 1);
            Finding& finding = tally.add("row-window", 0, Severity::Error, view->lineOf(Reg::Multiplex), [&] {
                return fmt::format("Rows are driven twice: dual COM allows a multiplex of {} at most. Send {}.",
                                   chip.commons / 2, subject.spell(Reg::Multiplex, half));
            });
            survey.change(chip, Reg::Multiplex, half[Reg::Multiplex], view->setters.at(Reg::Multiplex), finding.fix);
        }
        Registers right = view->registers;
        right[Reg::ComInterleave] = wiring.interleaved && chip.has(Reg::ComInterleave);
        right[Reg::ComSwap] = wiring.halvesSwapped && chip.has(Reg::ComSwap);
        if (right == view->registers)
            continue;
        const bool wrongLayout = right[Reg::ComInterleave] != view->registers[Reg::ComInterleave];
        Finding& finding = tally.add("com-pins", 0, Severity::Error, view->lineOf(Reg::ComInterleave), [&] {
            return fmt::format("{}. Send {}.",
                               !wrongLayout ? "Rows are exchanged or dark: the left and right halves of the COM pins "
                                              "are the other way round on this panel"
                               : wiring.interleaved
                                   ? "Rows are interleaved or every other one is dark: the COM pins are set to "
                                     "sequential, and this panel is wired for the alternative layout"
                                   : "Every other row of the picture is lost or out of place: the COM pins are set to "
                                     "alternative, and this panel is wired for the sequential layout",
                               subject.spell(Reg::ComInterleave, right));
        });
        for (const Reg reg : {Reg::ComInterleave, Reg::ComSwap})
            if (right[reg] != view->registers[reg])
                survey.change(chip, reg, right[reg], view->setters.at(reg), finding.fix);
    }
    return tally.take();
}

Findings checkRows(const Subject& subject, const Survey& survey) {
    constexpr std::size_t mostReported = 8;
    const Panel& panel = subject.panel;
    const std::vector<const View*> views = viewsThatMatter(survey);
    // A picture that is shown at more than one height is being scrolled, or double-buffered.
    bool isMoved = false;
    std::array<std::optional<int>, 2> tops;
    for (const View* view : views) {
        std::optional<int>& top = tops[view->registers[Reg::ScanReversed]];
        const int shown = Sight(panel, view->registers).top;
        isMoved = isMoved || (view->hasDetail && top.value_or(shown) != shown);
        top = view->hasDetail ? shown : top;
    }

    Findings findings;
    for (const View* view : views) {
        if (view->registers[Reg::Zoom] || findings.size() == mostReported || (isMoved && view != views.back()))
            continue;
        const Sight sight(panel, view->registers);
        const int top = intendedTop(panel, survey, *view, sight);
        const bool showsNoise = blockTop(panel, view->written) && (sight.rows & ~view->written).any();
        const std::size_t lost = (view->detailed & ~sight.rows).count();
        if (sight.top == top && sight.darkRows == 0) {
            if (lost > 0 && !isMoved && !survey.scrollsUp && survey.drawsScreenAtATime)
                findings.push_back(
                    {"row-window", Severity::Warning, view->lineOf(Reg::Multiplex),
                     fmt::format("A picture is drawn in {} of RAM that are not on the glass. If that is a "
                                 "second buffer, change the start line to show it.",
                                 counted(lost, "row"))});
            else if (lost > 0 && !isMoved && !survey.scrollsUp)
                findings.push_back({"row-window", Severity::Error, view->lineOf(Reg::Multiplex),
                                    fmt::format("The picture is taller than the glass, which has {} rows: {} with "
                                                "something drawn on them are never shown. Draw for {}x{}.",
                                                panel.lineCount(), counted(lost, "row"), panel.width, panel.height)});
            continue;
        }
        Finding finding = misalignment(subject, survey, *view, sight, top);
        if (isMoved && !showsNoise && sight.darkRows == 0) {
            finding.severity = Severity::Note;
            finding.message += " It was moved after it was shown, so that may be meant.";
            finding.fix.clear();
        } else if (!showsNoise && lost == 0 && sight.top == top) {
            finding.severity = Severity::Warning; // Fewer rows, on purpose, save power.
            finding.fix.clear();
        } else if (!showsNoise && !view->hasDetail && view->written.any()) {
            finding.severity = Severity::Warning; // A plain fill hides it so far.
        }
        findings.push_back(std::move(finding));
    }
    return findings;
}

Findings checkUnwritten(const Subject& subject, const Survey& survey) {
    const bool isCutOff = subject.options.captured && survey.endsInBurst;
    if (survey.unwrittenDots > 0 && !isCutOff) {
        const Stream& stream = subject.program.stream;
        const std::uint32_t line =
            survey.litUnwrittenLine != 0 ? survey.litUnwrittenLine : stream[stream.size() - 1].line;
        return {{"unwritten-ram",
                 Severity::Error,
                 line,
                 fmt::format("The panel shows noise on {} of its {} dots: their RAM is never written, and holds random "
                             "values at power-on. Clear the RAM before AF.",
                             survey.unwrittenDots, subject.panel.width * subject.panel.height),
                 {{survey.clearPlace, Edit::Kind::InsertClear}}}};
    }
    if (survey.litUnwrittenLine != 0)
        return {{"unwritten-ram", Severity::Warning, survey.litUnwrittenLine,
                 "Noise may flash at a cold start: the display is turned on before its RAM is written. Send AF after "
                 "the first frame."}};
    return {};
}

} // namespace oledlab::checking
