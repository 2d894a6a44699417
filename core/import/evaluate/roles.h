#pragma once

#include "import/syntax/lexer.h"

/// What a name says that a function or a pin is for. Drivers' names vary without end, but their parts do not.
namespace oledlab::importing {

/// The words of a name in lower case: "OLED_WriteCmd8" has oled, write, cmd and 8.
class Words {
public:
    Words() = default;
    explicit Words(std::string_view name);

    /// Each takes alternatives with a space between them.
    bool has(std::string_view words) const;
    bool endsIn(std::string_view words) const { return !words_.empty() && isOneOf(words_.back(), words); }
    /// As endsIn(), but past any number at the end.
    bool isAbout(std::string_view words) const;
    /// Anywhere in a word, for names that run their words together.
    bool contains(std::string_view parts) const;
    std::size_t size() const { return words_.size(); }

private:
    std::vector<std::string> words_;
    std::string joined_;
};

enum class CallRole : Byte {
    None,
    Command,
    Data,
    Either, ///< An argument chooses between command and data.
    Spi,    ///< Sends at whatever level the D/C pin has.
    I2c,
    I2cStart,
    I2cStop,
    Delay,
    Reset,
    Player,  ///< May take a table.
    Drawing, ///< Sends a picture, which is often known only at run time.
    Chore,   ///< Sets up the microcontroller, or logs.
};

/// `object` is what the function is called on, if anything.
CallRole roleOf(const Words& name, const Words& object);

enum class Pin : Byte { None, DataCommand, Reset };

Pin pinOf(const Words& name);
/// The level in a name such as DC_LOW or GPIO_SetBits.
std::optional<bool> levelOf(const Words& name);

bool suggestsInit(std::string_view name);
/// One of the macros from which u8x8, Ucglib and u8glib build their tables.
bool isTableMacro(std::string_view name);
/// Whether the lexemes call something that sends commands or data.
bool callsSender(std::span<const Lexeme> lexemes);

} // namespace oledlab::importing
