#include "edit/tuning.h"

#include "base/words.h"
#include "script/compiler.h"
#include "script/named.h"
#include "script/raw.h"

namespace oledlab {
namespace {

struct Seen {
    Step step;
    Registers before;
    bool startsLine;
};

/// The steps from the last reset before the playhead, up to the playhead.
struct History {
    History(const Program& program, Position playhead)
        : registers(program.chip().resetRegisters), firstLine(program.panelLine + 1) {
        std::uint32_t lastLine = 0;
        forEachStep(program.chip(), program.stream, [&](const Step& step, const Registers& after) {
            if (step.end > playhead)
                return;
            if (step.kind == StepKind::Reset) {
                steps.clear();
                firstLine = step.line + 1;
            }
            steps.push_back({step, std::exchange(registers, after), step.line > lastLine});
            lastLine = program.stream.eventAt(step.end - 1).line;
        });
    }

    template <typename Test>
    const Seen* last(Test test) const {
        const auto found =
            std::find_if(steps.rbegin(), steps.rend(), [&](const Seen& seen) { return test(seen.step); });
        return found == steps.rend() ? nullptr : &*found;
    }

    std::vector<Seen> steps;
    Registers registers;
    std::uint32_t firstLine;
};

class Tuner {
public:
    Tuner(std::string_view text, const Program& program, Position playhead)
        : program_(program), editor_(text, program), history_(program, playhead) {}

    std::string set(const Command& command, const FieldChanges& changes) {
        Registers wanted = history_.registers;
        for (const auto& [reg, code] : changes)
            wanted[reg] = code;
        if (command.effect == Effect::Scroll)
            switchScroll(command, wanted);
        else if (command.effect == Effect::ScrollSetup)
            setUpScroll(command, changes, wanted);
        else
            setRegister(command, changes, wanted);
        return editor_.text();
    }

private:
    void setRegister(const Command& command, const FieldChanges& changes, const Registers& wanted) {
        const Seen* setter = history_.last([&](const Step& step) {
            return step.outcome == Outcome::Applied && !program_.isDrawing(step.line) &&
                   (step.command == &command || (command.undoneBy != Effect::None && step.applied(command.undoneBy)));
        });
        if (setter && setter->step.command == &command) {
            editor_.setFields(setter->step, changes);
        } else if (setter && editor_.isNamed(setter->step.line)) {
            editor_.replaceStatements(setter->step.line, statementsFor(command, wanted));
        } else if (!unlockExisting(command, wanted)) {
            const Seen* place = placeInInit(setter);
            const Registers& there = place ? place->before : history_.registers;
            const std::uint32_t line = place ? place->step.line : endOfInit(setter);
            insertUnlocked(line, there, command, wanted);
        }
    }

    /// The script already has the command, but sends it before FD B1.
    bool unlockExisting(const Command& command, const Registers& wanted) {
        const Seen* shut = history_.last(
            [&](const Step& step) { return step.command == &command && step.outcome == Outcome::Locked; });
        if (!shut || shut->before[Reg::Locked])
            return false;
        const Seen* place = shut;
        while (place != history_.steps.data() && !isBoundary(*place))
            --place;
        FieldChanges all;
        for (const Field& field : command.fields)
            all.emplace_back(field.reg, wanted[field.reg]);
        editor_.setFields(shut->step, all);
        editor_.insertBefore(place->step.line, "lock open-extended");
        return true;
    }

    std::vector<std::string> statementsFor(const Command& command, const Registers& wanted) const {
        std::vector statements{printNamed(command, wanted)};
        if (const Command* enabler = program_.chip().commandWith(command.enabledBy))
            statements.push_back(printNamed(*enabler, wanted));
        return statements;
    }

    void insertUnlocked(std::uint32_t line, const Registers& there, const Command& command, const Registers& wanted) {
        if (there[Reg::Locked])
            editor_.insertBefore(line, "lock off");
        if (command.extended && !there[Reg::ExtendedOpen])
            editor_.insertBefore(line, "lock open-extended");
        for (const std::string& statement : statementsFor(command, wanted))
            editor_.insertBefore(line, statement);
        if (there[Reg::Locked])
            editor_.insertBefore(line, "lock on");
    }

    static bool isBoundary(const Seen& seen) { return seen.startsLine && seen.step.kind == StepKind::Command; }

    /// The last command that starts a line before the picture is drawn or shown; null for the end of the init.
    const Seen* placeInInit(const Seen* after) const {
        const Seen* place = nullptr;
        bool started = false;
        for (const Seen& seen : history_.steps) {
            if (after && &seen <= after)
                continue;
            if (!started && program_.initEndLine >= history_.firstLine && seen.step.line > program_.initEndLine &&
                endOfInit(after) == program_.initEndLine)
                return nullptr;
            if (isBoundary(seen))
                place = &seen;
            const bool switchesOn = seen.step.command != nullptr && seen.step.command->field(Reg::Display) != nullptr &&
                                    (seen.step.bytes[0] & 3) != code::off;
            started = started || switchesOn || seen.step.writesRam();
            if (started && place)
                return place;
        }
        return nullptr;
    }

    std::uint32_t endOfInit(const Seen* after) const {
        const std::uint32_t earliest = after ? after->step.line + 1 : history_.firstLine;
        return program_.initEndLine >= earliest ? program_.initEndLine : endOfScript();
    }

    std::uint32_t endOfScript() const { return program_.lineCount + 1; }

    // Scrolling belongs after the drawing, which is forbidden while it runs.
    const Seen* lastSwitchAfterDrawing() const {
        const Seen* last =
            history_.last([](const Step& step) { return step.applied(Effect::Scroll) || step.writesRam(); });
        return last && last->step.kind == StepKind::Command ? last : nullptr;
    }

    void switchScroll(const Command& command, const Registers& wanted) {
        const bool starts = wanted[Reg::Scrolling] != 0;
        const Seen* setup = history_.last([](const Step& step) { return step.applied(Effect::ScrollSetup); });
        const Seen* existing = starts ? lastSwitchAfterDrawing()
                                      : history_.last([](const Step& step) { return step.applied(Effect::Scroll); });
        if (existing && (!starts || (setup && setup < existing))) {
            editor_.setFields(existing->step, {{Reg::Scrolling, wanted[Reg::Scrolling]}});
            return;
        }
        if (starts && !setup)
            append(program_.chip().commandWith(Effect::ScrollSetup), wanted);
        append(&command, wanted);
    }

    void setUpScroll(const Command& command, const FieldChanges& changes, const Registers& wanted) {
        const Seen* setup = history_.last([](const Step& step) { return step.applied(Effect::ScrollSetup); });
        if (setup && setup->step.command == &command) {
            editor_.setFields(setup->step, changes);
        } else if (setup && editor_.isNamed(setup->step.line)) {
            editor_.replaceStatement(setup->step.line, printNamed(command, wanted));
        } else {
            const Command* scroll = program_.chip().commandWith(Effect::Scroll);
            if (wanted[Reg::Scrolling])
                append(scroll, program_.chip().resetRegisters);
            append(&command, wanted);
            if (wanted[Reg::Scrolling])
                append(scroll, wanted);
        }
    }

    void append(const Command* command, const Registers& registers) {
        if (command)
            insertUnlocked(endOfScript(), history_.registers, *command, registers);
    }

    const Program& program_;
    ScriptEditor editor_;
    History history_;
};

} // namespace

std::string withFields(std::string_view text, const Program& program, Position playhead, const Command& command,
                       const FieldChanges& changes) {
    return Tuner(text, program, playhead).set(command, changes);
}

std::string withBus(std::string_view text, const Program& program, const Bus& bus) {
    ScriptEditor editor(text, program);
    std::uint32_t line = 0;
    for (const Event event : program.stream)
        line = event.kind == EventKind::BusChange ? event.line : line;
    if (line != 0)
        editor.replaceStatement(line, "bus " + busArguments(bus));
    else
        editor.insertBefore(program.panelLine + 1, "bus " + busArguments(bus));
    return editor.text();
}

std::string withLinesInInit(std::string_view text, const Program& program, std::vector<std::uint32_t> lines) {
    std::ranges::sort(lines);
    std::map<std::uint32_t, std::vector<Step>> moved;
    forEachStep(program.chip(), program.stream, [&](const Step& step, const Registers&) {
        if (std::ranges::binary_search(lines, step.line))
            moved[step.line].push_back(step);
    });
    ScriptEditor remover(text, program);
    for (const auto& [line, steps] : moved)
        remover.remove(line);

    const std::vector<std::string_view> written = split(text, '\n');
    std::string result = remover.text();
    for (const auto& [line, steps] : moved) {
        const Program now = compileText(result, {.folder = program.folder, .givenPanel = &program.panel});
        const Command* command = steps.size() == 1 ? steps[0].command : nullptr;
        const History init(now, now.stream.positionOf(now.stream.firstIndexFrom(now.initEndLine)));
        const Seen* setter = init.last([&](const Step& step) {
            return command && step.command == command && step.outcome == Outcome::Applied && step.line > now.initLine;
        });
        ScriptEditor editor(result, now);
        if (setter && command->effect == Effect::None) {
            FieldChanges changes;
            for (const Field& field : command->fields)
                changes.emplace_back(field.reg, field.read(steps[0].bytes));
            editor.setFields(setter->step, changes);
        } else {
            editor.insertBefore(now.initEndLine, trimmed(written[line - 1]));
        }
        result = editor.text();
    }
    return result;
}

std::string withoutPatterns(std::string_view text, const Program& program) {
    ScriptEditor editor(text, program);
    for (const std::uint32_t line : program.patternLines)
        editor.remove(line);
    return editor.text();
}

std::string withPattern(std::string_view text, const Program& program, std::string_view pattern) {
    ScriptEditor editor(text, program);
    const History history(program, program.stream.endPosition());
    const Seen* drawing = history.last([](const Step& step) { return step.writesRam(); });
    if (drawing && editor.statementAt(drawing->step.line) == "pattern") {
        editor.replaceFirstArgument(drawing->step.line, pattern);
    } else {
        if (history.registers[Reg::Scrolling])
            editor.insertBefore(program.lineCount + 1, "scroll stop");
        editor.insertBefore(program.lineCount + 1, "pattern " + std::string(pattern));
    }
    return editor.text();
}

} // namespace oledlab
