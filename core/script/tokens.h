#pragma once

#include "base/input_error.h"

#include <span>

namespace oledlab {

/// Views into one line of a script.
struct Token {
    std::string_view text;  ///< All of it.
    std::string_view name;  ///< Before "=", if there is one.
    std::string_view value; ///< After "=", or all of it; without quotes.
};

using Tokens = std::span<const Token>;

/// Fills `tokens`, and returns the comment. Spaces, tabs and commas separate; # and // start a comment.
/// /* */ is a comment too, and one that is left open is returned. Raw statements take { } and ; as spaces.
/// Inside quotes, \" does not close them; values keep their backslashes.
std::string_view tokenise(std::string_view line, std::vector<Token>& tokens);
std::vector<Token> tokensOf(std::string_view line);

/// The text from the first token to the last.
std::string_view spanOf(Tokens tokens);

/// A mistake at a part of a line.
class StatementError : public ValueError {
public:
    StatementError(std::string_view part, const std::string& message) : ValueError(message), part_(part) {}
    std::string_view part() const { return part_; }

private:
    std::string_view part_;
};

/// Runs `parse`, and pins a ValueError from it on `part`.
template <typename Parse>
auto blaming(std::string_view part, Parse parse) {
    try {
        return parse();
    } catch (const ValueError& error) {
        throw StatementError(part, error.what());
    }
}

} // namespace oledlab
