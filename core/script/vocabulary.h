#pragma once

#include "bus/names.h"
#include "chip/chip.h"

/// The words of the script language, for errors, completion, hover help and the manual.
namespace oledlab {

/// A statement that is not a command of a chip.
struct Keyword {
    std::string_view name;
    std::string_view usage;
    std::string_view help;
};

const std::vector<Keyword>& keywords();
const Keyword* keywordNamed(std::string_view name);
/// Keywords, and the commands of the chip if one is known.
std::vector<std::string> statementNames(const Chip* chip);

/// What may replace the word that ends `lineSoFar`.
struct Completions {
    std::size_t typedBytes = 0;
    std::vector<std::string> words;
};
Completions complete(const Chip* chip, std::string_view lineSoFar);

/// Markdown: what a command does, its bytes, and each field's values.
std::string commandHelp(const Chip& chip, const Command& command);
/// Markdown: every command of every chip.
std::string commandReference();

} // namespace oledlab
