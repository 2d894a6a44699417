#pragma once

#include "import/syntax/lexer.h"

#include <deque>

/// One tree for C, C++, Python and Go, with only what bears on the bytes that a driver sends.
namespace oledlab::importing {

/// In place of a width, for the types that change only whether a number has a fraction.
inline constexpr int realType = -1, wholeType = -2;

struct Node {
    /// The comments list `parts`; those with ? may be null.
    enum class Kind : Byte {
        Number,
        Text, ///< `text` is the bytes.
        Name,
        Member,  ///< object
        Index,   ///< list, index
        Slice,   ///< list, first?, end?
        Call,    ///< function, arguments...
        Keyword, ///< value; `text` names an argument or a field.
        Pair,    ///< key, value
        Spread,  ///< list
        Unary,   ///< operand
        Postfix, ///< operand
        Binary,  ///< left, right
        Choice,  ///< condition, then, otherwise
        Assign,  ///< target, value; `text` is the operator before the =.
        Cast,    ///< operand
        List,    ///< items...
        Gather,  ///< item, target, list: a list comprehension.
        Opaque,

        Block,   ///< statements...
        Declare, ///< value?, length?, length of each row?
        If,      ///< condition, then, otherwise?
        Loop,    ///< condition?, body, step?
        ForEach, ///< target, list, body
        Switch,  ///< subject, statements...
        Case,    ///< values...; none for the default.
        Return,  ///< value?
        Break,
        Continue,
        Halt,
        Unreadable, ///< A statement that could not be parsed, and looks as if it sends bytes.
    };

    Kind kind = Kind::Opaque;
    Place place{};
    std::string_view text{};
    std::vector<const Node*> parts{};
    std::string_view origin{}; ///< The constant macro that it came from.
    Literal literal{};
    int bits = 0; ///< Of an unsigned type that cuts values short; or realType or wholeType.

    bool isStatic = false;   ///< A local declaration that keeps its value between calls.
    bool scoped = false;     ///< A block with its own names, an assignment that makes one, or a member after ::.
    bool isArray = false;    ///< A declaration with [].
    bool isConstant = false; ///< A declaration; or a block of global declarations, which are read on first use.
    bool isPointer = false;  ///< A parameter, or a member after ->.
    bool isVariadic = false; ///< A parameter.
    bool testsLast = false;  ///< do ... while
    bool isTable = false;    ///< A literal that is in Module::tables.

    const Node* part(std::size_t index) const { return index < parts.size() ? parts[index] : nullptr; }
};

/// A function, a table or a constant.
struct Definition {
    std::string_view name{};
    std::string_view owner{}; ///< Its class; for a table in a function, the function's class.
    Place place{};
    std::uint32_t lastLine = 0;
    const Node* node = nullptr;            ///< The body, the literal or the declaration.
    std::vector<const Node*> parameters{}; ///< Declarations.
    std::string_view receiver{};           ///< Go's name for `this`.

    bool holds(Place other) const {
        return other.file == place.file && other.line >= place.line && other.line <= lastLine;
    }
};

inline constexpr std::string_view topLevelName = "top-level";

struct Module {
    std::vector<Language> languages; ///< By file.
    std::multimap<std::string_view, Definition> functions;
    std::multimap<std::string_view, Definition> declarations; ///< Of functions, where they give default arguments.
    std::multimap<std::string_view, Definition> globals;
    std::vector<Definition> tables;
    std::multimap<std::string_view, std::string_view> bases;
    std::multimap<std::string_view, std::size_t> fieldIndexes; ///< The place of each field in its struct.
    std::map<std::string_view, std::size_t> fieldCounts;       ///< By struct.
    std::map<std::string_view, const Node*> defines;           ///< The user's.

    std::deque<Node> nodes;
    std::deque<std::string> strings;

    std::string_view keep(std::string text) { return strings.emplace_back(std::move(text)); }
};

/// These add to the module. What they cannot read they skip, up to the next statement.
void parseC(const Lexemes& lexemes, Module& module);
void parseGo(const Lexemes& lexemes, Module& module);
void parsePython(const Lexemes& lexemes, Module& module);
/// Null unless the lexemes are one C expression.
const Node* parseExpression(const Lexemes& lexemes, Module& module);

/// realType or wholeType for the name of such a type, and otherwise 0.
int sortOfType(std::string_view name);
/// 8 or 16 for the name of an unsigned type of that width, and otherwise 0.
int bitsOfType(std::string_view name);

} // namespace oledlab::importing
