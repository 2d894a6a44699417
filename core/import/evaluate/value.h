#pragma once

#include "import/syntax/syntax.h"

namespace oledlab::importing {

struct Items;

/// What is known of an expression.
struct Value {
    enum class Kind : Byte { Unknown, Number, List, Null };

    Kind kind = Kind::Unknown;
    bool real = false;
    bool isLength = false; ///< It came from sizeof or len.
    bool isStatus = false; ///< Unknown: it says whether a transfer worked.
    bool isHandle = false; ///< Unknown: a device or a bus, and never a byte.
    double number = 0;     ///< For a list, where it starts: a pointer is a list with a start.
    Items* list = nullptr;
    const Node* node = nullptr;  ///< What made it unknown; otherwise where it was written, if anywhere.
    const Node* table = nullptr; ///< The table that it is an item of.

    static Value of(double number) { return {.kind = Kind::Number, .number = number}; }
    static Value of(Items& items) { return {.kind = Kind::List, .list = &items}; }
    static Value unknown(const Node& cause) { return {.node = &cause}; }

    bool isKnown() const { return kind != Kind::Unknown; }
    bool isNumber() const { return kind == Kind::Number; }
    bool isList() const { return kind == Kind::List; }
    bool is(double wanted) const { return isNumber() && number == wanted; }
    bool isTrue() const;
    std::int64_t integer() const;
    /// Empty for all but a list.
    std::span<Value> items() const;
    /// The number of items, as len() gives it.
    Value length() const {
        return {.kind = Kind::Number, .isLength = true, .number = static_cast<double>(items().size())};
    }
    /// As a variable of so many bits holds it.
    Value cutTo(int bits) const;
};

struct Items {
    std::vector<Value> values{};
    std::vector<Value> keys{}; ///< Of a dictionary, or a struct with named fields.
    std::string_view macro{};  ///< The table macro whose arguments these are.
    int itemBytes = 1;
    bool isText = false;
    bool isArray = false; ///< Declared with [], so not a struct.
};

/// Lists are compared by what they hold. Unknown values equal nothing.
bool sameValue(const Value& left, const Value& right, int depth = 0);

/// On numbers. An unknown operand is the result; any other failure blames `where`.
Value applyUnary(std::string_view sign, const Value& operand, const Node& where);
Value applyBinary(std::string_view sign, const Value& left, const Value& right, const Node& where);

/// Constants that the platforms define, such as HIGH, None and B00101100.
std::optional<Value> builtInConstant(std::string_view name);

} // namespace oledlab::importing
