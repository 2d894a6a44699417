#pragma once

#include "chip/settings.h"
#include "script/tokens.h"

/// Named statements, read and written from the command tables.
namespace oledlab {

/// A field's value as a script writes it. Throws ValueError.
Byte parseCode(const Setting& setting, std::string_view text);

/// The field that each argument is for: the one it names, or else the next in the table's order.
/// These throw StatementError.
std::vector<const Field*> fieldsOfArguments(const Command& command, Tokens arguments);

/// The bytes of a statement, whose first token is the command's name. Fields left out take their reset values.
std::vector<Byte> parseNamed(const Chip& chip, const Command& command, Tokens statement);

/// The statement for a command's fields as they stand in `registers`.
std::string printNamed(const Command& command, const Registers& registers);

/// The same with only the fields that differ from `other`, for a message.
std::string printDifference(const Command& command, const Registers& registers, const Registers& other);

/// The statement that compiles to exactly these bytes, if there is one.
std::optional<std::string> namedStatement(const Chip& chip, Bytes bytes);

/// "16 to 64", or "off, on or dim".
std::string allowedValues(const Field& field);

} // namespace oledlab
