#include "export/left_out.h"

#include "base/words.h"
#include "chip/describe.h"
#include "chip/steps.h"
#include "export/screen_player.h"

#include <fmt/format.h>

namespace oledlab {

namespace {

constexpr std::size_t mostNotes = 200;

Diagnostic leftOut(std::uint32_t line, std::string message) {
    return {{}, line, 0, 0, std::move(message), Severity::Warning};
}

bool isSetting(const Step& step) {
    if (step.kind != StepKind::Command || step.outcome != Outcome::Applied)
        return false;
    const Effect effect = step.command->effect;
    if (step.command->topic == Topic::Action)
        return effect == Effect::LinearGrey || effect == Effect::EnableGrey || effect == Effect::EndPartial;
    return effect != Effect::ColumnWindow && effect != Effect::RowWindow;
}

void noteOutsideInit(const Program& program, bool playsRest, ExportReport& report) {
    struct Line {
        std::vector<std::string> settings;
        bool hasOthers = false;
    };
    std::map<std::uint32_t, Line> lines;
    std::uint32_t pictureLine = 0;
    forEachStep(program.chip(), program.stream, [&](const Step& step, const Registers&) {
        const bool isHeld = step.line > program.initLine && (playsRest || step.line < program.initEndLine);
        if (isHeld || program.isDrawing(step.line) || lines.size() > mostNotes)
            return;
        if (isSetting(step))
            lines[step.line].settings.push_back(describeCommand(program.chip(), *step.command, step.bytes));
        else if (step.kind == StepKind::Reset && step.line > program.initLine)
            report.notes.push_back(leftOut(step.line, "leaves out this reset, which comes after the init"));
        else if (step.kind == StepKind::Command)
            lines[step.line].hasOthers = true;
        if (step.writesRam() && pictureLine == 0)
            pictureLine = step.line;
        if (lines.size() > 1 && std::next(lines.rbegin())->second.settings.empty())
            lines.erase(std::next(lines.rbegin())->first);
    });
    for (const auto& [line, sent] : lines) {
        if (sent.settings.empty())
            continue;
        report.notes.push_back(leftOut(
            line, fmt::format("leaves out a setting that comes {} the init ({}); move it between 'init' and 'end'",
                              line < program.initLine ? "before" : "after", fmt::join(sent.settings, "; "))));
        if (!sent.hasOthers)
            report.linesOutsideInit.push_back(line);
    }
    if (pictureLine != 0)
        report.notes.push_back(leftOut(pictureLine, "leaves out what is drawn from here on, outside the init"));
}

bool liesUnderShown(const Program& program, const Screen& screen) {
    return std::ranges::any_of(program.screens, [&](const Screen& other) {
        return other.base && &program.screens[*other.base] == &screen &&
               (!other.showLines.empty() || liesUnderShown(program, other));
    });
}

void noteScreens(const Program& program, std::uint32_t firstPlayed, ExportReport& report) {
    if (firstPlayed == 0 && !program.screens.empty()) {
        const Screen& first = program.screens[0];
        report.notes.push_back(leftOut(
            first.header.line, fmt::format("leaves out {}; the formats c and arduino hold screens that are shown after "
                                           "the init, and bitmaps holds all",
                                           program.screens.size() == 1 ? "the screen " + inQuotes(first.name())
                                                                       : counted(program.screens.size(), "screen"))));
        return;
    }
    for (const Screen& screen : program.screens)
        if ((screen.showLines.empty() || screen.showLines.back() < firstPlayed) && !liesUnderShown(program, screen))
            report.notes.push_back(
                leftOut(screen.header.line, fmt::format("leaves out the screen {}; add a 'show' for it after the init",
                                                        inQuotes(screen.name()))));
}

} // namespace

void noteLeftOut(const Program& program, bool playsScreens, ExportReport& report) {
    const std::uint32_t firstPlayed = playsScreens ? firstPlayedLine(program) : 0;
    if (program.initLine != 0)
        noteOutsideInit(program, firstPlayed != 0, report);
    noteScreens(program, firstPlayed, report);
    for (const std::uint32_t line : program.patternLines)
        report.notes.push_back(leftOut(line, "leaves out the test pattern, which is not for firmware"));
}

} // namespace oledlab
