#include "edit/tuning.h"

#include "base/words.h"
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
            lastLine = program.stream[program.stream.indexAt(step.end - 1)].line;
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

std::string starterScript(const Panel& panel) {
    std::string text = "panel " + panel.id + "\n\ninit\n  reset\n";
    for (const std::vector<Byte>& bytes : panel.init) {
        const Command& command = *panel.chip->commandFor(bytes[0]);
        Registers registers = panel.chip->resetRegisters;
        command.decode(bytes, registers);
        if (!command.field(Reg::Display) || registers[Reg::Display] == code::off)
            text += "  " + printNamed(command, registers) + "\n";
    }
    return text + "  clear\n  display on\nend\n\npattern border\n";
}

std::string withPanel(std::string_view text, std::string_view panelName) {
    const bool plain = panelName.find_first_of(" \t,#=/") == std::string_view::npos;
    const std::string statement = "panel " + (plain ? std::string(panelName) : '"' + std::string(panelName) + '"');
    std::string result;
    bool replaced = false;
    for (const std::string_view line : split(text, '\n')) {
        const std::vector<Token> tokens = tokensOf(line);
        if (tokens.empty() || canonicalName(tokens[0].text) != "panel") {
            result.append(line);
        } else {
            result.append(line.begin(), tokens[0].text.begin())
                .append(statement)
                .append(tokens.back().text.end(), line.end());
            replaced = true;
        }
        result += '\n';
    }
    result.pop_back();
    return replaced ? result : statement + "\n" + result;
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
