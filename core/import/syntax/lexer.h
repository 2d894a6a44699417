#pragma once

#include "import/import.h"

namespace oledlab::importing {

enum class Language : Byte { C, Python, Go, Devicetree };

struct Place {
    std::uint32_t file = 0;
    std::uint32_t line = 0;
};

/// A limit was passed. findSequences() adds the file's name.
struct PastLimit {
    Place place;
    std::string message;
};

inline constexpr int maxNesting = 200;

/// Counts one level of nesting while it lives.
class Nested {
public:
    Nested(int& depth, Place place);
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    ~Nested() { --depth_; }

private:
    int& depth_;
};

struct Lexeme {
    enum class Kind : Byte { Name, Number, Text, Character, Symbol, End };

    Kind kind = Kind::End;
    bool startsLine = false; ///< In Python, only outside brackets.
    bool afterSpace = false;
    int column = 0;
    Place place{};
    std::string_view text{};   ///< With no quotes.
    std::string_view origin{}; ///< The constant macro that it came from.

    bool is(std::string_view word) const { return text == word && kind != Kind::Text && kind != Kind::Character; }
    bool isName() const { return kind == Kind::Name; }
    bool opens() const { return is("(") || is("[") || is("{"); }
    bool closes() const { return is(")") || is("]") || is("}"); }
};

using Lexemes = std::vector<Lexeme>;

Language languageOf(const SourceText& source);
/// Leaves out comments, and whatever is not ASCII. The result points into `text`.
Lexemes lex(std::string_view text, Language language, std::uint32_t file);

struct Literal {
    double value = 0;
    bool real = false;
};

std::optional<Literal> numberLiteral(std::string_view text);
std::string unescaped(std::string_view text);

/// Whether `word` is among `words`, which have a space between them.
bool isOneOf(std::string_view word, std::string_view words);

} // namespace oledlab::importing
