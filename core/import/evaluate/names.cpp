#include "import/evaluate/evaluator.h"

#include <fmt/core.h>

namespace oledlab::importing {

std::string_view nameOf(const Node& node) {
    if (!node.origin.empty())
        return node.origin;
    if (node.kind == Node::Kind::Unary || node.kind == Node::Kind::Cast)
        return nameOf(*node.parts[0]);
    return node.kind == Node::Kind::Name || node.kind == Node::Kind::Member ? node.text : "";
}

Evaluator::Evaluator(Module& module, const Chip& chip, const ImportOptions& options, std::size_t budget)
    : module_(module), chip_(chip), options_(options), traffic_(module), budget_(budget), activations_(1),
      dataCommandPin_(newCell({})), i2cState_(newCell({})), isStuck_(newCell(Value::of(0))) {}

void Evaluator::spend(std::size_t steps, Place place) {
    if (options_.progress && (spent_ + steps) >> 12 != spent_ >> 12)
        options_.progress(0);
    if ((spent_ += steps) > budget_)
        throw PastLimit{place, "it takes too many steps to work out; name it, or a part of it, as the symbol"};
}

Value* Evaluator::newCell(const Value& value) {
    return &cells_.emplace_back(value);
}

Value Evaluator::newList(std::vector<Value> values, Place place) {
    spend(values.size() + 2, place);
    return Value::of(lists_.emplace_back(Items{std::move(values)}));
}

void Evaluator::set(Value* cell, const Value& value) {
    changes_.emplace_back(cell, *cell);
    *cell = value;
}

void Evaluator::goBack(Mark mark) {
    for (; changes_.size() > mark.changes; changes_.pop_back())
        *changes_.back().first = changes_.back().second;
    traffic_.steps.resize(mark.steps);
}

std::vector<std::string_view> Evaluator::lineage(std::string_view type) const {
    constexpr std::size_t mostTypes = 32;
    std::vector<std::string_view> types{type};
    for (std::size_t index = 0; index < types.size() && !type.empty(); ++index)
        for (auto [base, end] = module_.bases.equal_range(types[index]); base != end && types.size() < mostTypes;
             ++base)
            if (std::find(types.begin(), types.end(), base->second) == types.end())
                types.push_back(base->second);
    return types;
}

bool Evaluator::isSelf(const Node& node) {
    return node.kind == Kind::Name && (isOneOf(node.text, "self this cls") ||
                                       (activation().function && node.text == activation().function->receiver));
}

Value* Evaluator::local(std::string_view name) {
    const auto& locals = activation().locals;
    const auto found =
        std::find_if(locals.rbegin(), locals.rend(), [&](const auto& each) { return each.first == name; });
    spent_ += static_cast<std::size_t>(found - locals.rbegin()) / 16;
    return found == locals.rend() ? nullptr : found->second;
}

/// A global or a member. The source's own object is the only one, so its members go by their names alone.
Value* Evaluator::shared(const Node& node, std::string_view owner) {
    const auto [entry, isNew] = shared_.try_emplace({owner, node.text});
    if (isNew) {
        entry->second = newCell(Value::unknown(node));
        *entry->second = initialValue(node, owner);
    }
    return entry->second;
}

Value Evaluator::initialValue(const Node& node, std::string_view owner) {
    if (module_.defines.contains(node.text) || owner.starts_with('.'))
        return Value::unknown(node);
    std::vector<std::string_view> owners = lineage(owner.empty() ? type_ : owner);
    owners.emplace_back();
    // The nearest owner's; failing that, any, so long as they agree.
    std::vector<const Definition*> found;
    std::ptrdiff_t nearest = std::ssize(owners);
    for (auto [each, end] = module_.globals.equal_range(node.text); each != end; ++each) {
        spend(1, node.place);
        const Node& declaration = *each->second.node;
        const auto distance = std::find(owners.begin(), owners.end(), each->second.owner) - owners.begin();
        if ((!declaration.part(0) && !declaration.part(1)) || distance > nearest)
            continue;
        if (std::exchange(nearest, distance) != distance)
            found.clear();
        found.push_back(&each->second);
    }
    if (found.empty())
        return builtInConstant(node.text).value_or(Value::unknown(node));

    const std::size_t steps = traffic_.steps.size();
    activations_.emplace_back();
    Value value = declared(*found.back()->node);
    for (const Definition* other : std::span(found).first(found.size() - 1))
        if (other->node->part(0) && !sameValue(value, declared(*other->node)))
            value = Value::unknown(node);
    if (const Node& array = *found.back()->node;
        !array.part(0) && !array.isConstant && array.bits > 0 && value.items().size() > 1)
        value = zeroed(value);
    activations_.pop_back();
    traffic_.steps.resize(steps); // Whatever made a global ran before the sequence.
    const Definition& chosen = *found.back();
    if (value.isNumber() && !chosen.owner.empty() && (!chosen.node->isConstant || nearest == std::ssize(owners)))
        assumed_[shared_.at({owner, node.text})] = &chosen;
    return value;
}

/// C starts a global at 0. Only one that is large enough for a page of a picture is taken to be so still.
Value Evaluator::zeroed(Value array) {
    constexpr std::size_t smallestBuffer = 64;
    if (array.items().size() * std::max<std::size_t>(1, array.items()[0].items().size()) < smallestBuffer)
        return array;
    for (Value& item : array.items())
        for (Value& cell : item.isList() ? item.items() : std::span(&item, 1))
            cell = Value::of(0);
    takenAsZeros_.insert(array.list);
    return array;
}

Value* Evaluator::memberCell(const Node& node) {
    const Node& object = *node.parts[0];
    if (isSelf(object))
        return shared(node, {});
    if (node.scoped)
        return shared(node, object.text);
    Value record = evaluate(object);
    if (node.isPointer && record.isList() && record.list->isArray && !record.items().empty())
        record = record.items()[0];
    if (record.isList()) {
        const std::vector<Value>& keys = record.list->keys;
        for (std::size_t index = 0; index < keys.size(); ++index)
            if (keys[index].node && keys[index].node->text == node.text)
                return &record.list->values[index];
        const auto [first, end] = module_.fieldIndexes.equal_range(node.text);
        const std::size_t index = first == end ? SIZE_MAX : first->second;
        if (keys.empty() && index < record.items().size() &&
            std::all_of(first, end, [&](const auto& field) { return field.second == index; }))
            return &record.items()[index];
    }
    // In Python and Go the object may be a module or a class, whose constants are globals here.
    if (languageAt(node) != Language::C && !(object.kind == Kind::Name && local(object.text)))
        return shared(node, object.kind == Kind::Name ? object.text : type_.empty() ? object.text : type_);
    return shared(node, *dotted_.insert("." + std::string(record.isHandle || node.isPointer ? "" : object.text)).first);
}

Value* Evaluator::cellOf(const Node& node) {
    if (node.kind == Kind::Member)
        return memberCell(node);
    Value* cell = local(node.text);
    return cell ? cell : shared(node, {});
}

Value Evaluator::lookUp(const Node& node) {
    if (isSelf(node))
        return {.isHandle = true, .node = &node};
    if (node.kind == Kind::Name && isTableMacro(node.text)) {
        const Value macro = newList({}, node.place);
        macro.list->macro = node.text;
        return macro;
    }
    const Value* cell = cellOf(node);
    if (const auto assumed = assumed_.find(cell); assumed != assumed_.end() && cell->isNumber())
        traffic_.note(assumed->second->place, fmt::format("{} is taken as {}, as {} first has it", node.text,
                                                          cell->number, assumed->second->owner));
    if (cell->isList() && takenAsZeros_.contains(cell->list))
        traffic_.note(node.place,
                      fmt::format("{} is taken to start as zeros, with nothing drawn in it yet", node.text));
    return orDefined(*cell, node);
}

Value Evaluator::orDefined(const Value& value, const Node& name) {
    if (value.isKnown())
        return value;
    if (const auto given = module_.defines.find(name.text);
        given != module_.defines.end() && defining_.insert(name.text).second) {
        const Value result = evaluate(*given->second);
        defining_.erase(name.text);
        return result;
    }
    Value result = value;
    const bool hasName =
        value.node && value.node->text != name.text && !value.node->text.empty() &&
        (value.node->kind <= Kind::Member || value.node->kind == Kind::Call || value.node->kind == Kind::Declare);
    result.node = hasName ? value.node : &name;
    return result;
}

Value Evaluator::declared(const Node& declaration) {
    constexpr std::int64_t longestArray = 1 << 16;
    Value value = declaration.part(0) ? evaluate(*declaration.parts[0]) : Value::unknown(declaration);
    const bool inBraces =
        declaration.part(0) && declaration.parts[0]->kind == Kind::List && languageAt(declaration) == Language::C;
    if (!declaration.isArray) // uint8_t x{3}
        return (inBraces && value.items().size() == 1 && value.list->keys.empty() ? value.items()[0] : value)
            .cutTo(declaration.bits);

    const Value length = declaration.part(1) ? evaluate(*declaration.parts[1]) : Value();
    const auto isLength = [](const Value& each) {
        return each.isNumber() && each.number >= 0 && each.integer() <= longestArray;
    };
    if (declaration.parts.size() > 2) {
        // Rows that are written out are read as they are. These are those of a frame buffer.
        const Value width =
            declaration.parts.size() == 3 && declaration.part(2) ? evaluate(*declaration.parts[2]) : Value();
        const bool isBlank = !declaration.part(0) || (value.isList() && value.items().size() <= 1 &&
                                                      (value.items().empty() || value.items()[0].is(0)));
        if (isBlank && isLength(length) && isLength(width) && length.number * width.number <= longestArray) {
            std::vector<Value> rows;
            for (std::int64_t row = 0; row < length.integer(); ++row)
                rows.push_back(newList(
                    std::vector(static_cast<std::size_t>(width.integer()), declaration.part(0) ? Value::of(0) : value),
                    declaration.place));
            value = newList(std::move(rows), declaration.place);
        }
    } else if (isLength(length) && (value.isList() || !declaration.part(0))) {
        std::vector<Value> values(value.items().begin(), value.items().end());
        Value padding = declaration.part(0) ? Value::of(0) : value;
        padding.table = values.empty() ? nullptr : values[0].table;
        if (values.empty() || !values[0].isList())
            values.resize(static_cast<std::size_t>(length.integer()), padding);
        value = newList(std::move(values), declaration.place);
    }
    if (value.isList()) {
        value.list->isArray = true;
        value.list->itemBytes = declaration.bits == wholeType ? 4 : std::max(1, declaration.bits / 8);
    }
    return value;
}

void Evaluator::assign(const Node& target, const Value& value, bool declares) {
    const Nested nested(depth_, target.place);
    if (target.kind == Kind::List) {
        for (std::size_t index = 0; index < target.parts.size(); ++index)
            assign(*target.parts[index],
                   index < value.items().size() ? value.items()[index]
                   : value.isKnown()            ? Value::unknown(*target.parts[index])
                                                : value,
                   declares);
    } else if (target.kind == Kind::Name || target.kind == Kind::Member) {
        if (declares && target.kind == Kind::Name && !local(target.text))
            activation().locals.emplace_back(target.text, newCell(Value::unknown(target)));
        Value* cell = cellOf(target);
        assumed_.erase(cell);
        const auto bits = widths_.find(cell);
        set(cell, value.cutTo(bits == widths_.end() ? 0 : bits->second));
    } else if (target.kind == Kind::Index || target.kind == Kind::Slice ||
               (target.kind == Kind::Unary && target.text == "*")) {
        const std::span<Value> items = evaluate(*target.parts[0]).items();
        const Value index = target.part(1) ? evaluate(*target.parts[1]) : Value::of(0);
        const std::int64_t first = index.integer() + (index.number < 0 ? std::ssize(items) : 0);
        const std::span<const Value> values =
            target.kind == Kind::Slice ? std::span<const Value>(value.items()) : std::span(&value, 1);
        if (index.isNumber() && !values.empty() && first >= 0 && first + std::ssize(values) <= std::ssize(items)) {
            for (std::size_t offset = 0; offset < values.size(); ++offset)
                set(&items[static_cast<std::size_t>(first) + offset], values[offset]);
        } else if (!index.isNumber() || target.kind == Kind::Slice) {
            spend(items.size(), target.place);
            for (Value& item : items)
                set(&item, index.isKnown() ? Value::unknown(target) : index);
        }
    }
}

} // namespace oledlab::importing
