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
        bool scrolls = false;
        bool isTimed = false; ///< One of a series with waits between, such as a fade.
    };
    std::map<std::uint32_t, Line> lines;
    std::uint32_t pictureLine = 0, waitLine = 0;
    std::map<const Command*, std::uint32_t> lastSetOn;
    forEachStep(program.chip(), program.stream, [&](const Step& step, const Registers&) {
        const bool isHeld = step.line > program.initLine && (playsRest || step.line < program.initEndLine);
        if (isHeld || program.ladderUses.contains(step.line) || program.isPattern(step.line) ||
            program.shows.contains(step.line) || lines.size() > mostNotes)
            return;
        if (isSetting(step) && !program.isDrawing(step.line)) {
            Line& line = lines[step.line];
            line.settings.push_back(describeCommand(program.chip(), *step.command, step.bytes));
            line.scrolls |= step.command->topic == Topic::Scrolling && step.line > program.initLine;
            if (const std::uint32_t last = std::exchange(lastSetOn[step.command], step.line);
                last > program.initLine && last < waitLine)
                line.isTimed = lines[last].isTimed = true;
        } else if (step.kind == StepKind::Wait)
            waitLine = step.line;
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
        const char* advice = sent.scrolls   ? "your code must send it after it has drawn"
                             : sent.isTimed ? "it is one of a timed series, which your code must send"
                                            : "move it between 'init' and 'end'";
        report.notes.push_back(leftOut(line, fmt::format("leaves out a setting that comes {} the init ({}); {}",
                                                         line < program.initLine ? "before" : "after",
                                                         fmt::join(sent.settings, "; "), advice)));
        if (!sent.hasOthers && !sent.scrolls && !sent.isTimed)
            report.linesOutsideInit.push_back(line);
    }
    if (pictureLine != 0)
        report.notes.push_back(
            leftOut(pictureLine, "leaves out what is written to RAM from here on, outside the init"));
}

/// By a `show` on a line that is held, of this screen or of one that lies over it.
bool isDrawn(const Program& program, const Screen& screen, const std::function<bool(std::uint32_t)>& isHeld) {
    return std::ranges::any_of(screen.showLines, isHeld) ||
           std::ranges::any_of(program.screens, [&](const Screen& other) {
               return other.base && &program.screens[*other.base] == &screen && isDrawn(program, other, isHeld);
           });
}

/// `holdsInitPicture` is for a format that sends what the init itself draws.
void noteScreens(const Program& program, std::uint32_t firstPlayed, bool holdsInitPicture, ExportReport& report) {
    const auto isHeld = [&](std::uint32_t line) {
        return (firstPlayed != 0 && line >= firstPlayed) ||
               (holdsInitPicture && line > program.initLine && line < program.initEndLine);
    };
    std::vector<const Screen*> dropped;
    for (const Screen& screen : program.screens)
        if (!isDrawn(program, screen, isHeld))
            dropped.push_back(&screen);
    if (firstPlayed == 0 && !dropped.empty()) {
        report.notes.push_back(leftOut(dropped[0]->header.line,
                                       fmt::format("leaves out {}; the formats c and arduino can hold screens that are "
                                                   "shown after the init, and screens-c and bitmaps hold all",
                                                   dropped.size() == 1 ? "the screen " + inQuotes(dropped[0]->name())
                                                                       : counted(dropped.size(), "screen"))));
        return;
    }
    for (const Screen* screen : dropped)
        report.notes.push_back(
            leftOut(screen->header.line, fmt::format("leaves out the screen {}; add a 'show' for it after the init",
                                                     inQuotes(screen->name()))));
}

} // namespace

void noteLeftOut(const Program& program, bool playsScreens, ExportReport& report) {
    const std::uint32_t firstPlayed = playsScreens ? firstPlayedLine(program) : 0;
    if (program.initLine != 0)
        noteOutsideInit(program, firstPlayed != 0, report);
    // A format that cannot hold a picture in the init has said so.
    const bool holdsInitPicture =
        std::ranges::none_of(report.notes, [&](const Diagnostic& note) { return program.isDrawing(note.line); });
    noteScreens(program, firstPlayed, holdsInitPicture, report);
    for (const auto& [line, step] : program.ladderUses)
        if (program.initLine != 0 && (line < program.initLine || (line > program.initEndLine && firstPlayed == 0)))
            report.notes.push_back(leftOut(
                line, fmt::format("leaves out step {} of the ladder; the format ladder-c has a function that sets it",
                                  step)));
    for (const std::uint32_t line : program.patternLines)
        report.notes.push_back(
            leftOut(line, firstPlayed != 0 && line >= firstPlayed
                              ? "leaves out the test pattern and any wait after it, which are not for firmware"
                              : "leaves out the test pattern, which is not for firmware"));
}

void noteFrozenValues(const Program& program, ExportReport& report) {
    if (!program.values.empty() && !program.screens.empty())
        report.notes.push_back(
            leftOut(program.values[0].line,
                    "holds finished pictures, which cannot follow values; the format screens-c draws them for any"));
}

} // namespace oledlab
