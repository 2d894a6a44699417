#include "script/ladder_statements.h"

#include "base/words.h"
#include "chip/ram_writer.h"
#include "panel/ladder.h"
#include "panel/light.h"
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
    const bool followsInit = program.stream.size() > 0 && statement.size() <= fields.size(); // Some field is left out.
    LadderStep& step = program.ladder.emplace_back(
        LadderStep{program.lineCount, followsInit ? program.finalRegisters() : program.panel.ratedRegisters()});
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

Diagnostics ladderDoubts(const Program& program) {
    if (program.ladder.empty())
        return {};
    const std::vector<Registers> steps = ladderRegisters(program);
    const LightModel model(program.panel);
    Diagnostics doubts;
    for (std::size_t index = 0; index < steps.size(); ++index) {
        const auto doubt = [&](Severity severity, const std::string& words) {
            doubts.push_back({{},
                              program.ladder[index].line,
                              0,
                              0,
                              fmt::format("has a step {} that {}, by the light model's estimate", index, words),
                              severity});
        };
        int darkGreys = 0;
        while (darkGreys < fullShade(program.chip()) &&
               model.greyLight(steps[index], 0, static_cast<Byte>(darkGreys + 1)) == 0)
            ++darkGreys;
        if (model.luminance(steps[index], 1) < visibleLight * program.panel.rated.luminance)
            doubt(Severity::Warning, "leaves a full row dark");
        else if (index > 0 && model.luminance(steps[index], 0.5) <= model.luminance(steps[index - 1], 0.5))
            doubt(Severity::Warning, "is no brighter than the one before");
        else if (darkGreys > fullShade(program.chip()) / 5)
            doubt(Severity::Note, fmt::format("shows grey levels 1 to {} as black", darkGreys));
    }
    return doubts;
}

std::string printLadderStep(const Chip& chip, const Registers& step) {
    std::string text = "ladder-step";
    for (const LadderField& each : ladderFields(chip))
        text += " " + each.name + "=" + each.setting.field->spelling(step[each.setting.field->reg]);
    return text;
}

} // namespace oledlab
