#include "script/named.h"

#include "base/numbers.h"
#include "base/words.h"
#include "chip/settings.h"

#include <fmt/core.h>

#include <algorithm>

namespace oledlab {
namespace {

/// A first field that says what kind of thing the command does reads best with no name.
bool goesBare(const Command& command, const Field& field) {
    constexpr std::array kinds{"state", "direction", "layout", "mode"};
    return command.fields.size() == 1 || command.isTable() ||
           (&field == command.fields.data() && std::find(kinds.begin(), kinds.end(), field.name) != kinds.end());
}

} // namespace

Byte parseCode(const Setting& setting, std::string_view text) {
    const Field& field = *setting.field;
    if (!field.choices.empty())
        return field.choices[chooseName(text, namesOf(field.choices), "a value of " + setting.name())].code;
    const std::optional<std::int64_t> value = parseInteger(text);
    for (int code = field.range.first; code <= field.lastCode(); ++code)
        if (value == field.value(static_cast<Byte>(code)))
            return static_cast<Byte>(code);
    if (!value && parseHex(text))
        throw ValueError(fmt::format("{} is not a decimal number; write 0x{} for hex", inQuotes(text), text));
    throw ValueError(fmt::format("{} cannot be {}; use {}", setting.name(), inQuotes(text), allowedValues(field)));
}

std::vector<const Field*> fieldsOfArguments(const Command& command, Tokens arguments) {
    std::vector<const Field*> fields;
    std::size_t next = 0;
    for (const Token& argument : arguments) {
        if (!argument.name.empty() && !command.fields.empty())
            next = blaming(argument.name, [&] {
                return chooseName(argument.name, namesOf(command.fields), fmt::format("a field of {}", command.name));
            });
        if (next >= command.fields.size())
            throw StatementError(argument.text, fmt::format("{} takes no more values, so {} is one too many; remove it",
                                                            command.name, inQuotes(argument.text)));
        const Field* field = &command.fields[next++];
        if (std::find(fields.begin(), fields.end(), field) != fields.end())
            throw StatementError(argument.text, fmt::format("{} is given twice; remove one", field->name));
        fields.push_back(field);
    }
    return fields;
}

std::vector<Byte> parseNamed(const Chip& chip, const Command& command, Tokens statement) {
    const Tokens arguments = statement.subspan(1);
    if (arguments.empty() && !command.fields.empty())
        throw StatementError(statement[0].text, fmt::format("{} needs a value, as in '{}'", command.name,
                                                            printNamed(command, chip.resetRegisters)));

    Registers registers = chip.resetRegisters;
    const std::vector<const Field*> fields = fieldsOfArguments(command, arguments);
    for (std::size_t index = 0; index < fields.size(); ++index)
        registers[fields[index]->reg] = blaming(arguments[index].text, [&] {
            return parseCode({&command, fields[index]}, arguments[index].value);
        });

    for (std::size_t index = fields.size(); index-- > 0;) {
        const Field& field = *fields[index];
        const std::vector<Byte> valid = validCodes(chip, field, registers);
        if (std::find(valid.begin(), valid.end(), registers[field.reg]) != valid.end())
            continue;
        const std::string remedy =
            valid.empty() ? "change those first"
                          : fmt::format("use {} to {}", field.spelling(valid.front()), field.spelling(valid.back()));
        throw StatementError(arguments[index].text,
                             fmt::format("{} cannot be {} with the other values of {}; {}", field.name,
                                         arguments[index].value, command.name, remedy));
    }
    return command.encode(registers);
}

std::string printNamed(const Command& command, const Registers& registers) {
    std::string text(command.name);
    for (const Field& field : command.fields)
        text += " " + (goesBare(command, field) ? "" : field.name + "=") + field.spelling(registers[field.reg]);
    return text;
}

std::string printDifference(const Command& command, const Registers& registers, const Registers& other) {
    if (command.fields.size() <= 2 || command.isTable())
        return printNamed(command, registers);
    std::string text(command.name);
    for (const Field& field : command.fields)
        if (registers[field.reg] != other[field.reg])
            text += " " + field.name + "=" + field.spelling(registers[field.reg]);
    return text;
}

std::optional<std::string> namedStatement(const Chip& chip, Bytes bytes) {
    const Command* command = chip.commandFor(bytes[0]);
    if (!command || command->pattern.size() != bytes.size())
        return std::nullopt;
    Registers registers = chip.resetRegisters;
    command->decode(bytes, registers);
    const std::string statement = printNamed(*command, registers);
    try {
        return std::ranges::equal(parseNamed(chip, *command, tokensOf(statement)), bytes) ? std::optional(statement)
                                                                                          : std::nullopt;
    } catch (const ValueError&) {
        return std::nullopt; // It has a value that the datasheet does not list.
    }
}

std::string allowedValues(const Field& field) {
    if (!field.choices.empty())
        return alternatives(namesOf(field.choices));
    const std::string range = field.spelling(static_cast<Byte>(field.range.first)) + " to " +
                              field.spelling(static_cast<Byte>(field.lastCode()));
    return field.scale == 1 ? range : fmt::format("{} in steps of {}", range, field.scale);
}

} // namespace oledlab
