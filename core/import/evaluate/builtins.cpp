#include "import/evaluate/evaluator.h"

#include "base/numbers.h"

#include <cmath>

namespace oledlab::importing {

/// The functions of the languages and their libraries that init code leans on.
std::optional<Value> Evaluator::builtIn(const Call& call) {
    const Node& node = call.node;
    const std::string_view name = node.text;
    if (const std::optional<Value> value = makeList(call))
        return value;
    if (const std::optional<Value> value = listMethod(call))
        return value;
    if (call.arguments.empty() || module_.functions.contains(name))
        return std::nullopt;
    const Value& first = call.arguments[0].value;
    const Value& last = call.arguments.back().value;

    if (name == "to_bytes" && node.parts[0]->kind == Kind::Member && first.isNumber() && first.number <= 8) {
        const Value number = evaluate(*node.parts[0]->parts[0]);
        std::vector<Value> bytes;
        for (int shift = 0; shift < 8 * first.number; shift += 8)
            bytes.push_back(number.isNumber() ? Value::of(static_cast<double>(number.integer() >> shift & 0xFF))
                                              : number);
        if (last.items().empty() || !last.items()[0].is('l')) // Unless "little"
            std::reverse(bytes.begin(), bytes.end());
        return newList(std::move(bytes), node.place);
    }
    if (name == "va_start" && activation().function && !activation().function->parameters.empty()) {
        assign(*call.arguments[0].node, *local(activation().function->parameters.back()->text), false);
        return first;
    }
    if (name == "va_arg" && first.isList()) {
        assign(*call.arguments[0].node, combine("+", first, Value::of(1), node), false);
        return first.items().empty() ? Value::unknown(node) : first.items()[0];
    }
    if (name == "va_end")
        return first;
    if (call.arguments.size() == 1) {
        if (bitsOfType(name) != 0 || name.ends_with("_cast"))
            return first.cutTo(std::max(bitsOfType(name), node.parts[0]->bits));
        if (isOneOf(name, "const memoryview int16 int32 int64 uint uint32 uint32_t size_t Duration float pdMS_TO_TICKS "
                          "K_MSEC MP_ROM_INT milliseconds ord _u UINT8_C UINT16_C UINT32_C"))
            return name == "ord" && !first.items().empty() ? first.items()[0] : first;
        if (isOneOf(name, "int round"))
            return first.isNumber() ? Value::of(name == "int" ? std::trunc(first.number) : std::nearbyint(first.number))
                                    : first;
        if (name == "bool")
            return first.isKnown() ? Value::of(first.isTrue()) : first;
        if (isOneOf(name, "BIT _BV bit"))
            return applyBinary("<<", Value::of(1), first, node);
        if (isOneOf(name, "K_USEC K_SECONDS"))
            return applyBinary(
                "*", {.kind = Value::Kind::Number, .real = true, .number = name == "K_USEC" ? 1e-3 : 1e3}, first, node);
        if (isOneOf(name, "len size ARRAY_SIZE ARRAY_LEN ARRAY_LENGTH count_of countof _countof NELEMS") &&
            first.isList())
            return first.length();
        if (isOneOf(name, "len ARRAY_SIZE") && !first.isKnown())
            return first;
        if (name.starts_with("pgm_read_byte") || name.ends_with("_pgm_read"))
            return !first.items().empty() ? first.items()[0]
                   : first.isKnown()      ? Value::unknown(*call.arguments[0].node)
                                          : first;
    }
    if (call.arguments.size() == 2 && isOneOf(name, "min max MIN MAX")) {
        const Value less = applyBinary("<", first, last, node);
        return !less.isKnown() ? less : less.isTrue() == isOneOf(name, "min MIN") ? first : last;
    }
    if (call.arguments.size() == 3 && isOneOf(name, "clamp constrain CLAMP")) {
        for (const Argument& argument : call.arguments)
            if (!argument.value.isNumber())
                return argument.value;
        return first.number < call.arguments[1].value.number ? call.arguments[1].value
               : first.number > last.number                  ? last
                                                             : first;
    }
    if (call.arguments.size() == 3 && isOneOf(name, "memset memcpy memcpy_P memmove"))
        return copyMemory(call);
    return std::nullopt;
}

Value Evaluator::copyMemory(const Call& call) {
    constexpr double longestBuffer = 1 << 16;
    const Value &to = call.arguments[0].value, &from = call.arguments[1].value, &count = call.arguments[2].value;
    const Node& target = *call.arguments[0].node;
    // A buffer from the heap, or in a struct, is known from here on.
    if (!to.isKnown() && from.isNumber() && count.isNumber() && count.number >= 64 && count.number <= longestBuffer &&
        !count.isLength && (target.kind == Kind::Name || target.kind == Kind::Member) && !to.isHandle)
        assign(target, newList(std::vector(static_cast<std::size_t>(count.integer()), from), target.place), false);
    std::size_t index = 0;
    for (Value& item : to.items()) {
        for (Value& cell : item.isList() && !from.isList() ? item.items() : std::span(&item, 1)) {
            if (count.isNumber() && static_cast<double>(index) >= count.number)
                break;
            spend(1, target.place);
            set(&cell, !count.isKnown()              ? count
                       : index < from.items().size() ? from.items()[index]
                       : from.isList()               ? Value::unknown(call.node)
                                                     : from);
            ++index;
        }
    }

    return to;
}

std::optional<Value> Evaluator::makeList(const Call& call) {
    const std::string_view name = call.node.text;
    const bool copies = isOneOf(name, "bytes bytearray list tuple") && languageAt(call.node) == Language::Python;
    if (!copies && !isTableMacro(name) &&
        (languageAt(call.node) == Language::C || !isOneOf(name, "dict range enumerate append fromhex")))
        return std::nullopt;
    std::vector<Value> values;
    for (const Argument& argument : call.arguments)
        values.push_back(argument.value);
    if (isTableMacro(name) || name == "dict") {
        const Value result = newList(values, call.node.place);
        result.list->macro = name == "dict" ? "" : name;
        for (const Node* part : std::span(call.node.parts).subspan(1))
            if (part->kind == Kind::Keyword && call.node.parts.size() == values.size() + 1)
                result.list->keys.push_back(Value::unknown(*part));
        return result;
    }
    if (values.empty())
        return newList({}, call.node.place);
    if (name == "append" && call.node.parts[0]->kind == Kind::Member)
        return std::nullopt;
    if (const auto unknown = std::find_if_not(values.begin(), name == "append" ? values.begin() + 1 : values.end(),
                                              std::mem_fn(&Value::isKnown));
        unknown != values.end() && (name != "append" || unknown == values.begin()))
        return *unknown;

    const Value first = values[0];
    std::vector<Value> items(first.items().begin(), first.items().end());
    if (name == "range") {
        const double end = values[values.size() > 1 ? 1 : 0].number;
        const double step = values.size() > 2 ? values[2].number : 1;
        for (double at = values.size() > 1 ? first.number : 0; step > 0 ? at < end : at > end; at += step) {
            spend(1, call.node.place);
            items.push_back(Value::of(at));
        }
    } else if (name == "enumerate") {
        for (std::size_t index = 0; index < items.size(); ++index)
            items[index] = newList({Value::of(static_cast<double>(index)), items[index]}, call.node.place);
    } else if (name == "append") {
        items.insert(items.end(), values.begin() + 1, values.end());
    } else if (name == "fromhex") {
        std::string digits;
        for (const Value& letter : std::exchange(items, {}))
            if (letter.number > ' ' && (digits += static_cast<char>(letter.integer())).size() == 2) {
                const std::optional<std::uint32_t> byte = parseHex(std::exchange(digits, {}));
                items.push_back(byte ? Value::of(*byte) : Value::unknown(call.node));
            }
    } else if (first.isNumber()) {
        // A large buffer is a picture, which a library draws into unseen.
        if (first.number < 0 || first.number > 64)
            return Value::unknown(call.node);
        items.assign(static_cast<std::size_t>(first.integer()), Value::of(0));
    }
    return newList(std::move(items), call.node.place);
}

std::optional<Value> Evaluator::listMethod(const Call& call) {
    const Node& callee = *call.node.parts[0];
    const std::string_view name = call.node.text;
    if (callee.kind != Kind::Member || !isOneOf(name, "get append extend push_back size data") ||
        isSelf(*callee.parts[0]))
        return std::nullopt;
    const Value object = evaluate(*callee.parts[0]);
    if (!object.isList() || call.arguments.empty() != isOneOf(name, "size data"))
        return std::nullopt;
    if (call.arguments.empty())
        return name == "data" ? object : object.length();
    const Value& first = call.arguments[0].value;
    if (name != "get") {
        assign(*callee.parts[0],
               combine("+", object, name == "extend" ? first : newList({first}, callee.place), callee), false);
        return object;
    }
    for (std::size_t index = 0; index < object.list->keys.size(); ++index) {
        const Value equal = combine("==", object.list->keys[index], first, callee);
        if (!equal.is(0))
            return equal.isKnown() ? object.list->values[index] : equal;
    }
    const Value absent = call.arguments.size() > 1 ? call.arguments[1].value : Value{.kind = Value::Kind::Null};
    return first.isList() && first.node && module_.defines.contains(first.node->text) ? orDefined({}, *first.node)
                                                                                      : absent;
}

} // namespace oledlab::importing
