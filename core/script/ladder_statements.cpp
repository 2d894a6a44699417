#include "script/ladder_statements.h"

#include "base/words.h"
#include "chip/ram_writer.h"
#include "panel/ladder.h"
#include "script/named.h"
#include "script/raw.h"

#include <fmt/core.h>

namespace oledlab {

void compileLadderStep(Tokens statement, Program& program) {
    requireArguments(statement, 1, statement.size());
    if (std::ssize(program.ladder) == mostLadderSteps)
        throw StatementError(statement[0].text,
                             fmt::format("a ladder has at most {} steps; remove some", mostLadderSteps));
    const std::vector<LadderField> fields = ladderFields(program.chip());
    LadderStep& step = program.ladder.emplace_back(LadderStep{program.lineCount, program.panel.ratedRegisters()});
    std::set<Reg> given;
    for (const Token& token : statement.subspan(1)) {
        if (token.name.empty())
            throw StatementError(token.text, fmt::format("this value has no name; write NAME=VALUE, with {}",
                                                         alternatives(namesOf(fields))));
        const LadderField& field = fields[blaming(
            token.name, [&] { return chooseName(token.name, namesOf(fields), "a field of a ladder's step"); })];
        if (!given.insert(field.setting.field->reg).second)
            throw StatementError(token.text, field.name + " is given twice; remove one");
        step.registers[field.setting.field->reg] =
            blaming(token.text, [&] { return parseCode(field.setting, token.value); });
    }
}

void compileLadder(Tokens statement, Program& program) {
    requireArguments(statement, 1, 1);
    if (program.ladder.empty())
        throw StatementError(statement[0].text, "there is no step to send; put the 'ladder-step' lines above this one");
    const auto index = static_cast<std::size_t>(blaming(statement[1].text, [&] {
        return parseIntegerIn(statement[1].text, 0, static_cast<int>(program.ladder.size()) - 1, "the step");
    }));
    for (const std::vector<Byte>& bytes : ladderCommands(program.chip(), program.ladder[index].registers))
        addCommand(program.stream, program.chip(), bytes);
    program.ladderUses[program.lineCount] = index;
}

std::vector<Registers> ladderRegisters(const Program& program) {
    std::vector steps(program.ladder.size(), program.finalRegisters().with(Reg::Display, code::on));
    for (std::size_t index = 0; index < steps.size(); ++index)
        for (const LadderField& each : ladderFields(program.chip()))
            steps[index][each.setting.field->reg] = program.ladder[index].registers[each.setting.field->reg];
    return steps;
}

std::string printLadderStep(const Chip& chip, const Registers& step) {
    std::string text = "ladder-step";
    for (const LadderField& each : ladderFields(chip))
        text += " " + each.name + "=" + each.setting.field->spelling(step[each.setting.field->reg]);
    return text;
}

} // namespace oledlab
