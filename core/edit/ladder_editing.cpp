#include "edit/ladder_editing.h"

#include "edit/editor.h"
#include "panel/ladder.h"
#include "script/ladder_statements.h"

#include <cmath>

namespace oledlab {

std::string withLadder(std::string_view text, const Program& program, int count) {
    Registers base = program.chip().resetRegisters;
    forEachStep(program.chip(), program.stream, [&, isDone = false](const Step& step, const Registers& after) mutable {
        isDone = isDone || program.ladderUses.contains(step.line); // The old ladder has no say in the new.
        base = isDone ? base : after;
    });
    const std::vector<Registers> steps = findLadder(program.panel, base, count);

    ScriptEditor editor(text, program);
    const std::size_t kept = std::min(steps.size(), program.ladder.size());
    const std::uint32_t end = (program.ladder.empty() ? program.lineCount : program.ladder.back().line) + 1;
    if (program.ladder.empty() && !text.ends_with("\n\n"))
        editor.insertBefore(end, "");
    for (std::size_t index = 0; index < std::max(steps.size(), program.ladder.size()); ++index) {
        if (index < kept)
            editor.replaceStatement(program.ladder[index].line, printLadderStep(program.chip(), steps[index]));
        else if (index < steps.size())
            editor.insertBefore(end, printLadderStep(program.chip(), steps[index]));
        else
            editor.remove(program.ladder[index].line);
    }
    // Each use stays as far up the ladder as it was.
    for (const auto& [line, index] : program.ladderUses)
        editor.replaceFirstArgument(
            line, std::to_string(std::lround(static_cast<double>(index) * (count - 1) /
                                             std::max(1.0, static_cast<double>(program.ladder.size()) - 1))));
    return editor.text();
}

std::string withoutLadder(std::string_view text, const Program& program) {
    ScriptEditor editor(text, program);
    for (const LadderStep& step : program.ladder)
        editor.remove(step.line);
    for (const auto& [line, index] : program.ladderUses)
        editor.remove(line);
    return editor.text();
}

std::optional<std::size_t> lastLadderStep(const Program& program) {
    if (program.ladderUses.empty() ||
        program.ladderUses.rbegin()->first != program.stream[program.stream.size() - 1].line)
        return std::nullopt;
    return program.ladderUses.rbegin()->second;
}

std::string withLastLadderStep(std::string_view text, const Program& program, std::optional<std::size_t> step) {
    ScriptEditor editor(text, program);
    if (lastLadderStep(program))
        editor.remove(program.ladderUses.rbegin()->first);
    if (step)
        editor.insertBefore(program.lineCount + 1, "ladder " + std::to_string(*step));
    return editor.text();
}

} // namespace oledlab
