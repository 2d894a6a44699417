#include "edit/editor.h"

#include "base/words.h"
#include "script/ladder_statements.h"
#include "script/named.h"

namespace oledlab {
namespace {

/// A byte in the manner of the hex that it replaces.
std::string hexLike(std::string_view old, Byte value) {
    const bool prefixed = old.size() > 2 && (old[1] | 0x20) == 'x';
    const bool suffixed = (old.back() | 0x20) == 'h';
    std::string digits = hexByte(value);
    if (old.find_first_of("abcdef") != std::string_view::npos)
        digits = canonicalName(digits);
    return std::string(prefixed ? old.substr(0, 2) : "") + digits +
           std::string(suffixed ? old.substr(old.size() - 1) : "");
}

std::string valueLike(std::string_view old, const Field& field, Byte code) {
    if (!field.choices.empty())
        return field.spelling(code);
    const bool wasHex = old.find_first_of("xXhH") != std::string_view::npos;
    return wasHex ? hexLike(old, static_cast<Byte>(field.value(code))) : std::to_string(field.value(code));
}

} // namespace

ScriptEditor::ScriptEditor(std::string_view text, const Program& program) : program_(program) {
    for (const std::string_view line : split(text, '\n'))
        lines_.emplace_back(line);
}

void ScriptEditor::setFields(const Step& step, const FieldChanges& changes) {
    if (const auto use = program_.ladderUses.find(step.line); use != program_.ladderUses.end()) {
        LadderStep changed = program_.ladder[use->second];
        for (const auto& [reg, code] : changes)
            changed.registers[reg] = code;
        replaceStatement(changed.line, printLadderStep(program_.chip(), changed.registers));
        return;
    }
    std::vector<Byte> bytes = step.bytes;
    const bool named = isNamed(step.line) && statementAt(step.line) == step.command->name;
    for (const auto& [reg, code] : changes) {
        const Field& field = *step.command->field(reg);
        const auto index = static_cast<std::size_t>(field.bits.byte);
        if (field.read(bytes) == code)
            continue;
        bytes[index] = field.insert(bytes[index], code);
        if (named)
            setNamedField(step.line, *step.command, field, code);
        else
            setByte(step.positions[index], bytes[index]);
    }
}

void ScriptEditor::setByte(Position position, Byte value) {
    const Event event = program_.stream.eventAt(position);
    std::string& line = lines_[event.line - 1];
    if (program_.ladderUses.contains(event.line))
        return;
    if (isNamed(event.line)) {
        // A command that was sent short has swallowed this statement, whose bytes are now its arguments.
        replaceStatement(event.line, "cmd " + hexBytes(event.bytes));
    }
    const std::size_t transfer = (position - event.begin) / (event.kind == EventKind::Words ? Event::bytesPerWord : 1);
    if (const std::vector<Token> tokens = tokensOf(line); !program_.isDrawing(event.line))
        replacePart(line, tokens[1 + transfer].text, hexLike(tokens[1 + transfer].text, value));
}

void ScriptEditor::setNamedField(std::uint32_t line, const Command& command, const Field& field, Byte code) {
    std::string& text = lines_[line - 1];
    const std::vector<Token> tokens = tokensOf(text);
    const std::vector<const Field*> given = fieldsOfArguments(command, Tokens(tokens).subspan(1));
    if (const auto found = std::find(given.begin(), given.end(), &field); found != given.end()) {
        const std::string_view old = tokens[1 + static_cast<std::size_t>(found - given.begin())].value;
        replacePart(text, old, valueLike(old, field, code));
    } else {
        replacePart(text, tokens.back().text.substr(tokens.back().text.size()),
                    " " + field.name + "=" + field.spelling(code));
    }
}

void ScriptEditor::replaceStatement(std::uint32_t line, std::string_view statement) {
    std::string& text = lines_[line - 1];
    const std::string_view tokens = spanOf(tokensOf(text));
    // Any braces round raw bytes go with them.
    const auto start = static_cast<std::size_t>(tokens.data() - text.data());
    const std::size_t end =
        text.find_last_not_of(" \t", text.find_first_not_of("}; \t,", start + tokens.size()) - 1) + 1;
    text.replace(start, end - start, statement);
}

void ScriptEditor::replaceStatements(std::uint32_t line, const std::vector<std::string>& statements) {
    std::string& text = lines_[line - 1];
    const std::string indent = text.substr(0, text.find_first_not_of(" \t"));
    replaceStatement(line, statements.empty() ? "" : statements[0]);
    for (std::size_t index = 1; index < statements.size(); ++index)
        text += '\n' + indent + statements[index];
    if (trimmed(text).empty())
        removals_.insert(line);
    if (line < program_.panelLine)
        keepPanelAbove(line);
}

void ScriptEditor::remove(std::uint32_t line) {
    removals_.insert(line);
}

void ScriptEditor::replaceFirstArgument(std::uint32_t line, std::string_view argument) {
    replacePart(lines_[line - 1], tokensOf(lines_[line - 1]).at(1).text, argument);
}

void ScriptEditor::insertBefore(std::uint32_t line, std::string_view statement) {
    line = std::clamp<std::uint32_t>(line, 1, program_.lineCount + 1);
    std::string indent;
    if (line <= program_.lineCount) {
        const bool closesBlock = line == program_.initEndLine;
        const std::string& neighbour = lines_[line - (closesBlock ? 2 : 1)];
        indent = closesBlock && line - 1 == program_.initLine ? "  "
                                                              : neighbour.substr(0, neighbour.find_first_not_of(" \t"));
        while (line > program_.panelLine + 1 && statementAt(line - 1).empty() && !trimmed(lines_[line - 2]).empty())
            --line;
    }
    insertions_.emplace(line, indent + std::string(statement));
    if (line <= program_.panelLine)
        keepPanelAbove(line);
}

void ScriptEditor::keepPanelAbove(std::uint32_t line) {
    newPanelLine_ = std::min({line, newPanelLine_.value_or(line), program_.initLine != 0 ? program_.initLine : line});
    removals_.insert(program_.panelLine);
}

std::string ScriptEditor::statementAt(std::uint32_t line) const {
    const std::vector<Token> tokens = tokensOf(lines_[line - 1]);
    return tokens.empty() ? "" : canonicalName(tokens[0].text);
}

std::string ScriptEditor::text() const {
    std::string text;
    auto insertion = insertions_.begin();
    for (std::size_t index = 0; index < lines_.size(); ++index) {
        if (newPanelLine_ == index + 1)
            text += lines_[program_.panelLine - 1] + '\n';
        for (; insertion != insertions_.end() && insertion->first == index + 1; ++insertion)
            text += insertion->second + '\n';
        if (removals_.contains(static_cast<std::uint32_t>(index + 1)))
            continue;
        text += lines_[index];
        if (index + 1 < lines_.size())
            text += '\n';
    }
    for (; insertion != insertions_.end(); ++insertion)
        text += '\n' + insertion->second;
    return text;
}

} // namespace oledlab
