#include "edit/value_editing.h"

#include "base/words.h"
#include "edit/editor.h"

#include <fmt/format.h>

namespace oledlab {

const ValueState& stateShown(const Program& program, std::size_t value, std::uint32_t showLine) {
    return showLine == 0 ? program.values[value].sample
                         : stateOf(program.values, program.shows.at(showLine).states, value);
}

std::string withValueState(std::string_view text, const Program& program, std::size_t value, const ValueState& state,
                           std::uint32_t showLine) {
    const ScreenValue& declared = program.values[value];
    const bool isGiven = showLine != 0 && program.shows.at(showLine).states.contains(value);
    const std::uint32_t line = isGiven ? showLine : declared.line;
    const std::vector<Token> tokens = tokensOf(split(text, '\n')[line - 1]);
    std::vector<std::string> words(tokens.size());
    std::ranges::transform(tokens, words.begin(), &Token::text);
    const std::string spelt = declared.spelling(state);
    for (std::size_t index = 2; index < tokens.size(); ++index) {
        const Token& token = tokens[index];
        if (isGiven && valueNamed(program.values, token.name.empty() ? token.text : token.name) == value)
            words[index] = declared.name + "=" + spelt;
        // The range of a text keeps the old sample.
        if (!isGiven && index > 2 && declared.type == ScreenValue::Type::Text &&
            unescapedText(token.value) == state.text)
            words[index] = words[2];
    }
    if (!isGiven) {
        words[2] = spelt;
        const std::string statement = fmt::format("{}", fmt::join(words, " "));
        if (ScreenValue(tokensOf(statement), line).digits != declared.digits) // Its leading zeros had said so.
            words.push_back(fmt::format("digits={}", declared.digits));
    }
    ScriptEditor editor(text, program);
    editor.replaceStatement(line, fmt::format("{}", fmt::join(words, " ")));
    return editor.text();
}

std::string withNewValue(std::string_view text, const Program& program, const std::string& arguments) {
    const std::string statement = "value " + arguments;
    const ScreenValue added(tokensOf(statement), 0);
    if (valueNamed(program.values, added.name))
        throw ValueError("there is already a value called " + inQuotes(added.name) + "; choose another name");
    std::uint32_t line = program.screens.empty() ? program.lineCount + 1 : program.screens[0].header.line;
    if (!program.values.empty())
        line = std::min(line, program.values.back().line + 1);
    ScriptEditor editor(text, program);
    editor.insertBefore(line, statement);
    return editor.text();
}

} // namespace oledlab
