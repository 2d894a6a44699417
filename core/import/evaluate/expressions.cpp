#include "import/evaluate/evaluator.h"

namespace oledlab::importing {
namespace {

void stampWithTable(std::span<Value> items, const Node& table, int depth = 0) {
    for (Value& item : items) {
        if (item.table)
            continue;
        item.table = &table;
        if (depth < 2)
            stampWithTable(item.items(), table, depth + 1);
    }
}

} // namespace

Value Evaluator::evaluate(const Node& node) {
    const Nested nested(depth_, node.place);
    spend(1, node.place);
    const Value value = evaluateKind(node);
    if (node.isTable)
        stampWithTable(value.items(), node);
    return value;
}

Value Evaluator::evaluateKind(const Node& node) {
    switch (node.kind) {
    case Kind::Number: return {.kind = Value::Kind::Number, .real = node.literal.real, .number = node.literal.value};
    case Kind::Text: {
        std::vector<Value> bytes;
        for (const char letter : node.text)
            bytes.push_back(Value::of(static_cast<Byte>(letter)));
        Value text = newList(std::move(bytes), node.place);
        text.list->isText = true;
        text.node = &node;
        return text;
    }
    case Kind::Name:
    case Kind::Member: return lookUp(node);
    case Kind::Index: return element(node);
    case Kind::Slice: return slice(node);
    case Kind::Call: return call(node);
    case Kind::Unary:
    case Kind::Postfix: return unary(node);
    case Kind::Binary: return binary(node);
    case Kind::Assign: return assignment(node);
    case Kind::Cast: return evaluate(*node.parts[0]).cutTo(node.bits);
    case Kind::Spread: return evaluate(*node.parts[0]);
    case Kind::List: return list(node);
    case Kind::Gather: return gather(node);
    case Kind::Choice: {
        const Value condition = evaluate(*node.parts[0]);
        if (condition.isKnown())
            return evaluate(*node.parts[condition.isTrue() ? 1 : 2]);
        Value* result = newCell(condition);
        const auto side = [&](std::size_t index) {
            return [&, index] {
                set(result, evaluate(*node.parts[index]));
                return Flow::Next;
            };
        };
        branch(condition, node.place, side(1), side(2));
        return *result;
    }
    default: return Value::unknown(node);
    }
}

Value Evaluator::list(const Node& node) {
    std::vector<Value> values;
    std::vector<Value> keys;
    for (const Node* part : node.parts) {
        if (part->kind == Kind::Keyword || part->kind == Kind::Pair) {
            keys.push_back(part->kind == Kind::Pair ? evaluate(*part->parts[0]) : Value::unknown(*part));
            values.push_back(evaluate(*part->parts.back()));
        } else if (const Value value = evaluate(*part); part->kind != Kind::Spread) {
            values.push_back(value);
        } else if (value.isList()) {
            spend(value.items().size(), node.place);
            values.insert(values.end(), value.items().begin(), value.items().end());
        } else {
            return value;
        }
    }
    const Value result = newList(std::move(values), node.place);
    if (keys.size() == result.list->values.size())
        result.list->keys = std::move(keys);
    return result;
}

Value Evaluator::gather(const Node& node) {
    const Value from = evaluate(*node.parts[2]);
    if (!from.isList() || from.items().size() > 1024) // Longer ones are pictures and their masks.
        return from.isKnown() ? Value::unknown(node) : from;
    std::vector<Value> values;
    for (const Value& item : from.items()) {
        assign(*node.parts[1], item, true);
        values.push_back(evaluate(*node.parts[0]));
    }
    return newList(std::move(values), node.place);
}

Value Evaluator::element(const Node& node) {
    const Value from = evaluate(*node.parts[0]);
    const Value index = node.part(1) ? evaluate(*node.parts[1]) : Value::unknown(node);
    const bool byName = index.isList() && index.list->isText && index.node;
    if (from.isList() && index.isKnown()) {
        const std::vector<Value>& keys = from.list->keys;
        spend(keys.size(), node.place);
        for (std::size_t at = 0; at < keys.size(); ++at)
            if (sameValue(keys[at], index) || (byName && keys[at].node && keys[at].node->text == index.node->text))
                return from.list->values[at];
        const bool fromEnd = index.number < 0 && languageAt(node) == Language::Python;
        const std::int64_t at = index.integer() + (fromEnd ? std::ssize(from.list->values) : from.integer());
        if (keys.empty() && index.isNumber() && at >= 0 && at < std::ssize(from.list->values))
            return from.list->values[static_cast<std::size_t>(at)];
    }
    if (byName)
        return orDefined(Value(), *index.node);
    return !from.isKnown() ? applyUnary("+", from, node) : !index.isKnown() ? index : Value::unknown(node);
}

Value Evaluator::slice(const Node& node) {
    const Value from = evaluate(*node.parts[0]);
    const std::span<Value> items = from.items();
    const Value first = node.part(1) ? evaluate(*node.parts[1]) : Value::of(0);
    const Value end = node.part(2) ? evaluate(*node.parts[2]) : Value::of(static_cast<double>(items.size()));
    for (const Value& part : {from, first, end})
        if (!part.isKnown())
            return part;
    const auto place = [&](const Value& index) {
        return items.begin() + std::clamp<std::int64_t>(index.integer() + (index.number < 0 ? std::ssize(items) : 0), 0,
                                                        std::ssize(items));
    };
    return newList({place(first), std::max(place(first), place(end))}, node.place);
}

Value Evaluator::unary(const Node& node) {
    const Node& operand = *node.parts[0];
    if (node.text == "sizeof")
        return sizeOf(operand);
    if (node.text == "&" && operand.kind == Kind::Index && operand.part(1)) {
        const Value from = evaluate(*operand.parts[0]);
        return combine("+", from, evaluate(*operand.parts[1]), node);
    }
    const Value value = evaluate(operand);
    if (node.text == "&")
        return value.isList() || value.isHandle ? value : newList({value}, node.place);
    if (node.text == "*")
        return !value.items().empty() ? value.items()[0] : value.isKnown() ? Value::unknown(node) : value;
    if (node.text != "++" && node.text != "--")
        return applyUnary(node.text, value, node);
    const Value stepped = combine(node.text.substr(1), value, Value::of(1), node);
    assign(operand, stepped, false);
    return node.kind == Kind::Postfix ? value : stepped;
}

Value Evaluator::sizeOf(const Node& node) {
    const Value value = evaluate(node);
    if (!value.isKnown() && !(node.kind == Kind::Name && local(node.text) && !value.isHandle))
        return value;
    Value size = Value::of(value.isList() ? 0 : 1);
    spend(value.items().size() / 8, node.place);
    for (const Value& item : value.items())
        size.number += item.isList() ? static_cast<double>(item.items().size()) : 1;
    size.number *= value.isList() ? value.list->itemBytes : 1;
    size.isLength = true;
    return size;
}

Value Evaluator::binary(const Node& node) {
    if (isOneOf(node.text, "&& || and or"))
        return logical(node);
    const Node& first = *node.parts[0];
    const Node& second = *node.parts[1];
    const bool countsItems = node.text == "/" && first.kind == Kind::Unary && first.text == "sizeof" &&
                             (second.text == "sizeof" || second.text == "(");
    Value left = evaluate(countsItems ? *first.parts[0] : first);
    if (countsItems)
        return left.isList() ? left.length() : left;
    left.real |= node.text == "/" && languageAt(node) == Language::Python;
    const Value right = evaluate(second);
    Value result = combine(node.text, left, right, node);
    if (node.text == "%" && languageAt(node) == Language::Python && result.isNumber() &&
        result.number * right.number < 0)
        result.number += right.number; // There it has the sign of the divisor.
    return result;
}

Value Evaluator::logical(const Node& node) {
    const bool settling = node.text == "||" || node.text == "or"; // The value of one side that settles the whole.
    const auto resultOf = [&](const Value& value) {
        return value.isKnown() && node.text[0] != 'a' && node.text[0] != 'o' ? Value::of(value.isTrue()) : value;
    };
    const Value left = evaluate(*node.parts[0]);
    if (left.isKnown())
        return resultOf(left.isTrue() == settling ? left : evaluate(*node.parts[1]));
    Value right;
    perhaps(left, node.place, [&] { right = evaluate(*node.parts[1]); });
    // `height or 64` is not 64 just because it is true.
    const bool isTruth = node.text != "or" || right.is(1);
    return right.isKnown() && right.isTrue() == settling && isTruth ? resultOf(right)
           : left.isStatus && !right.isKnown()                      ? right
                                                                    : left;
}

Value Evaluator::combine(std::string_view sign, const Value& left, const Value& right, const Node& node) {
    const std::span<Value> ours = left.items();
    const std::span<Value> theirs = right.items();
    if (sign.ends_with("in") && left.isKnown() && right.isList()) {
        const std::span<Value> among = right.list->keys.empty() ? theirs : std::span(right.list->keys);
        spend(among.size(), node.place);
        const bool found = std::ranges::any_of(among, [&](const Value& item) { return sameValue(item, left); });
        const auto unknown = std::ranges::find_if_not(among, &Value::isKnown);
        return found || unknown == among.end() ? Value::of(found == (sign == "in")) : *unknown;
    }
    if (left.isList() && right.isNumber() && (sign == "+" || sign == "-")) {
        Value pointer = left;
        pointer.number += static_cast<double>(sign == "+" ? right.integer() : -right.integer());
        return pointer;
    }
    if (left.isList() && right.isList() && left.list == right.list && sign != "+")
        return applyBinary(sign, Value::of(left.number), Value::of(right.number), node);
    std::vector<Value> joined;
    if (left.isList() && right.isList() && sign == "+") {
        joined.assign(ours.begin(), ours.end());
        joined.insert(joined.end(), theirs.begin(), theirs.end());
        return newList(std::move(joined), node.place);
    }
    if (left.isList() && right.isNumber() && sign == "*" && right.number * static_cast<double>(ours.size()) <= 0x1p16) {
        for (std::int64_t count = ours.empty() ? 0 : right.integer(); count > 0; --count)
            joined.insert(joined.end(), ours.begin(), ours.end());
        return newList(std::move(joined), node.place);
    }
    spend(std::min(ours.size(), theirs.size()), node.place);
    return applyBinary(sign, left, right, node);
}

Value Evaluator::assignment(const Node& node) {
    const Node& target = *node.parts[0];
    Value value = evaluate(*node.parts[1]);
    pinAssignment(node, value);
    if (!node.text.empty())
        value = combine(node.text, evaluate(target), value, node);
    assign(target, value, node.scoped);
    return value;
}

} // namespace oledlab::importing
