#include "import/evaluate/value.h"

#include <cmath>

namespace oledlab::importing {

bool Value::isTrue() const {
    return isList() ? !list->values.empty() : isNumber() && number != 0;
}

std::int64_t Value::integer() const {
    constexpr double largest = 0x1p53;
    return std::isnan(number) ? 0 : static_cast<std::int64_t>(std::clamp(number, -largest, largest));
}

std::span<Value> Value::items() const {
    if (!isList() || number < 0 || number > static_cast<double>(list->values.size()))
        return {};
    return std::span(list->values).subspan(static_cast<std::size_t>(number));
}

Value Value::cutTo(int bits) const {
    Value cut = *this;
    if (isNumber() && bits < 0) {
        cut.real = bits == realType;
        cut.number = cut.real ? number : std::trunc(number);
    } else if (isNumber() && bits != 0) {
        cut.number = static_cast<double>(integer() & ((1 << bits) - 1));
        cut.real = false;
    }
    return cut;
}

bool sameValue(const Value& left, const Value& right, int depth) {
    if (left.kind != right.kind || !left.isKnown())
        return false;
    if (!left.isList() || left.list == right.list)
        return left.number == right.number;
    const std::span<Value> ours = left.items();
    const std::span<Value> theirs = right.items();
    return depth < 2 && std::equal(ours.begin(), ours.end(), theirs.begin(), theirs.end(),
                                   [&](const Value& a, const Value& b) { return sameValue(a, b, depth + 1); });
}

Value applyUnary(std::string_view sign, const Value& operand, const Node& where) {
    if (!operand.isKnown() || sign == "+")
        return operand;
    if (sign == "!")
        return Value::of(!operand.isTrue());
    if (!operand.isNumber())
        return Value::unknown(where);
    Value result = Value::of(sign == "-" ? -operand.number : static_cast<double>(~operand.integer()));
    result.real = operand.real;
    return result;
}

namespace {

std::optional<double> arithmetic(std::string_view sign, const Value& left, const Value& right, bool real) {
    const double x = left.number;
    const double y = right.number;
    const std::int64_t a = left.integer();
    const std::int64_t b = right.integer();
    if (sign == "<<" || sign == ">>")
        return b < 0 || b > 52 ? std::nullopt
                               : std::optional(std::floor(std::ldexp(x, static_cast<int>(sign == "<<" ? b : -b))));
    switch (sign[0]) {
    case '+': return x + y;
    case '-': return x - y;
    case '*': return sign == "**" ? std::pow(x, y) : x * y;
    case '&': return static_cast<double>(sign == "&^" ? a & ~b : a & b);
    case '|': return static_cast<double>(a | b);
    case '^': return static_cast<double>(a ^ b);
    case '<': return sign == "<" ? x < y : x <= y;
    case '>': return sign == ">" ? x > y : x >= y;
    default: break;
    }
    if (y == 0 || (sign[0] != '/' && sign[0] != '%'))
        return std::nullopt;
    if (sign == "//")
        return std::floor(x / y);
    return sign == "%" ? std::fmod(x, y) : real ? x / y : std::trunc(x / y);
}

} // namespace

Value applyBinary(std::string_view sign, const Value& left, const Value& right, const Node& where) {
    if (left.isHandle && right.kind == Value::Kind::Null && (sign == "==" || sign == "!="))
        return {.isStatus = true, .node = left.node};
    // Whether it is a count or a code, that of a transfer which worked is not below what it is held against.
    if (left.isStatus && !left.isKnown() && right.isNumber() && (sign == "<" || sign == ">=") && left.node &&
        left.node->kind == Node::Kind::Call)
        return Value::of(sign == ">=");
    if (!left.isKnown() || !right.isKnown()) {
        // Where a status meets another unknown, the other is what the user can supply.
        Value result =
            left.isKnown() || (left.isStatus && !right.isKnown() && sign != "==" && sign != "!=") ? right : left;
        result.isHandle = false;
        return result;
    }
    if (sign == "==" || sign == "!=") {
        for (const Value& side : {left, right})
            for (const Value& item : left.isList() && right.isList() ? side.items() : std::span<Value>())
                if (!item.isKnown())
                    return item;
        return Value::of(sameValue(left, right) == (sign == "=="));
    }
    const bool real = left.real || right.real;
    const std::optional<double> number =
        left.isNumber() && right.isNumber() ? arithmetic(sign, left, right, real) : std::nullopt;
    if (!number)
        return Value::unknown(where);
    Value result = Value::of(*number);
    result.real = real;
    result.isLength = left.isLength && sign == "/";
    return result;
}

std::optional<Value> builtInConstant(std::string_view name) {
    if (isOneOf(name, "true True TRUE HIGH GPIO_PIN_SET Bit_SET portTICK_PERIOD_MS portTICK_RATE_MS Nanosecond"))
        return Value::of(1);
    if (isOneOf(name, "false False FALSE LOW GPIO_PIN_RESET Bit_RESET"))
        return Value::of(0);
    if (isOneOf(name, "NULL nullptr None nil"))
        return Value{.kind = Value::Kind::Null};
    if (isOneOf(name, "Microsecond Millisecond Second"))
        return Value::of(name == "Second" ? 1e9 : name == "Millisecond" ? 1e6 : 1e3);
    if (name.size() > 2 && name.size() <= 9 && name[0] == 'B' &&
        name.find_first_not_of("01", 1) == std::string_view::npos)
        return Value::of(numberLiteral("0" + std::string(name)).value_or(Literal()).value);
    return std::nullopt;
}

} // namespace oledlab::importing
