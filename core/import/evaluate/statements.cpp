#include "import/evaluate/evaluator.h"

namespace oledlab::importing {
namespace {

bool reachesBus(const Sent& step) {
    return step.isByte() || step.kind == Sent::Kind::Gap;
}

bool isTiming(const Sent& step) {
    return !reachesBus(step) && !step.isRemark();
}

bool canLeave(const Node& node) {
    return node.kind == Node::Kind::Break || node.kind == Node::Kind::Return ||
           (node.kind >= Node::Kind::Block &&
            std::ranges::any_of(node.parts, [](const Node* part) { return part && canLeave(*part); }));
}

} // namespace

Evaluator::Flow Evaluator::execute(const Node& node) {
    const Nested nested(depth_, node.place);
    spend(1, node.place);
    switch (node.kind) {
    case Kind::Block: return node.isConstant ? Flow::Next : block(node);
    case Kind::Declare: {
        Value* cell = node.isStatic && statics_.contains(&node) ? statics_[&node] : newCell(declared(node));
        if (node.isStatic)
            statics_[&node] = cell;
        activation().locals.emplace_back(node.text, cell);
        if (node.bits != 0 && !node.isArray)
            widths_[cell] = node.bits;
        return Flow::Next;
    }
    case Kind::If:
        return branch(
            evaluate(*node.parts[0]), node.place, [&] { return execute(*node.parts[1]); },
            [&] { return node.part(2) ? execute(*node.parts[2]) : Flow::Next; });
    case Kind::Loop: return loop(node);
    case Kind::ForEach: return forEach(node);
    case Kind::Switch: return choose(node, evaluate(*node.parts[0]), 1);
    case Kind::Case: return Flow::Next;
    case Kind::Return:
        if (node.part(0)) {
            const Value result = evaluate(*node.parts[0]);
            set(activation().result, result);
        }
        return Flow::Return;
    case Kind::Break: return Flow::Break;
    case Kind::Continue: return Flow::Continue;
    case Kind::Halt: traffic_.note(node.place, "the source raises an error here"); return Flow::Halt;
    case Kind::Unreadable:
        traffic_.gap(nullptr, node.place, "this statement could not be read; correct or simplify it");
        return Flow::Next;
    case Kind::Name: { // A macro, such as OLED_RST_0.
        const CallSite site{Words(node.text), {}};
        pinCall({node, site, {}});
        return Flow::Next;
    }
    default:
        evaluate(*(statement_ = &node));
        return isStuck_->isTrue() || (node.kind == Kind::Call && isOneOf(node.text, "exit abort panic Error_Handler"))
                   ? Flow::Halt
                   : Flow::Next;
    }
}

Evaluator::Flow Evaluator::block(const Node& node, std::size_t first) {
    const std::size_t names = activation().locals.size();
    Flow flow = Flow::Next;
    for (std::size_t index = first; index < node.parts.size() && flow == Flow::Next; ++index)
        flow = execute(*node.parts[index]);
    if (node.scoped)
        activation().locals.resize(names);
    return flow;
}

Evaluator::Outcome Evaluator::attempt(const std::function<Flow()>& path) {
    const Mark start = mark();
    Outcome outcome;
    outcome.flow = path();
    outcome.steps.assign(traffic_.since(start.steps).begin(), traffic_.since(start.steps).end());
    for (const auto& [cell, before] : std::span(changes_).subspan(start.changes))
        outcome.changes[cell] = *cell;
    spend((outcome.steps.size() + outcome.changes.size()) / 2,
          activation().function ? activation().function->place : Place());
    goBack(start);
    return outcome;
}

Evaluator::Flow Evaluator::adopt(const Outcome& outcome) {
    traffic_.steps.insert(traffic_.steps.end(), outcome.steps.begin(), outcome.steps.end());
    for (const auto& [cell, value] : outcome.changes)
        set(cell, value);
    return outcome.flow;
}

/// With an unknown condition, both paths are worked out, and the user is asked only if they send different things.
Evaluator::Flow Evaluator::branch(const Value& condition, Place place, const std::function<Flow()>& then,
                                  const std::function<Flow()>& otherwise) {
    if (condition.isKnown())
        return condition.isTrue() ? then() : otherwise();
    std::array<Outcome, 2> paths{attempt(then), attempt(otherwise)};
    const auto weight = [](const Outcome& path) {
        return std::tuple(only(path.steps, reachesBus).size(), path.flow == Flow::Next, path.flow != Flow::Halt,
                          only(path.steps, isTiming).size());
    };
    if (weight(paths[0]) < weight(paths[1]))
        std::swap(paths[0], paths[1]);
    // After a failed transfer, a driver may send a command or two on its way out.
    const bool cleansUp = condition.isStatus && paths[0].flow >= Flow::Return && paths[1].flow == Flow::Next &&
                          countBytes(paths[0].steps) < 6;
    if (cleansUp)
        return adopt(paths[1]);
    auto& [taken, other] = paths;

    // A path that only gives up is a check for errors, and the init is what happens without one.
    if (other.flow != Flow::Next && other.flow != taken.flow && only(other.steps, reachesBus).empty()) {
        if (other.flow == Flow::Return && (!activation().earlyReturn || activation().earlyReturn->isStatus)) {
            activation().earlyReturn = condition;
            activation().stepsAtEarlyReturn = traffic_.steps.size();
        } else if (other.flow < Flow::Return && !condition.isStatus) {
            activation().earlyBreak = condition;
        }
        return adopt(taken);
    }

    const std::vector<Sent> timing = only(taken.steps, isTiming);
    const std::vector<Sent> otherTiming = only(other.steps, isTiming);
    const bool differ = only(taken.steps, reachesBus) != only(other.steps, reachesBus) ||
                        (!otherTiming.empty() && timing != otherTiming) ||
                        (taken.flow != other.flow && countBytes(taken.steps) > 0);
    if (condition.isStatus && differ)
        return adopt(taken);
    if (differ) {
        std::erase_if(taken.steps, [](const Sent& step) { return step.kind == Sent::Kind::Gap; });
        traffic_.gap(condition.node, place, "it decides what is sent");
    } else if (timing != otherTiming) {
        traffic_.note(place, "this depends on a value that is not known, and is taken to happen");
    }
    for (const auto& [cell, value] : other.changes)
        taken.changes.try_emplace(cell, *cell);
    for (auto& [cell, value] : taken.changes) {
        const Value& rival = other.changes.contains(cell) ? other.changes[cell] : *cell;
        const bool oneUnknown =
            !value.isKnown() && !rival.isKnown() && value.node && rival.node && value.node->text == rival.node->text;
        if (!sameValue(value, rival) && !oneUnknown)
            value = {.isStatus = condition.isStatus || (value.isStatus && rival.isStatus), .node = condition.node};
    }
    return adopt(taken);
}

/// Works out what may or may not happen, and goes on after it either way.
void Evaluator::perhaps(const Value& condition, Place place, const std::function<void()>& act) {
    const auto happens = [&] {
        act();
        return Flow::Next;
    };
    branch(condition, place, happens, [] { return Flow::Next; });
}

Evaluator::Flow Evaluator::loop(const Node& node) {
    const auto round = [&] {
        const Flow flow = execute(*node.parts[1]);
        if (node.part(2) && (flow == Flow::Next || flow == Flow::Continue))
            evaluate(*node.parts[2]);
        return flow;
    };
    const std::optional<Value> outer = std::exchange(activation().earlyBreak, std::nullopt);
    Flow flow = Flow::Next;
    bool goesOnAfterSuccess = false;
    for (std::size_t count = 0; flow == Flow::Next || flow == Flow::Continue; ++count) {
        const Mark start = mark();
        Value condition = !node.part(0) || (node.testsLast && count == 0) ? Value::of(1) : evaluate(*node.parts[0]);
        condition = condition.isTrue() ? activation().earlyBreak.value_or(condition) : condition;
        // A loop that turns on whether a transfer worked either tries it again, or goes on to the next.
        if (condition.isStatus && !condition.isKnown()) {
            if (!goesOnAfterSuccess && isRetry(round))
                break;
            goesOnAfterSuccess = true;
        } else if (!condition.isTrue()) {
            if (!condition.isKnown())
                perhaps(condition, node.place, round);
            break;
        }
        flow = round();
        const bool endless =
            (!node.part(0) || node.parts[0]->kind == Kind::Number || isOneOf(node.parts[0]->text, "true True")) &&
            !node.testsLast && !activation().earlyBreak && flow == Flow::Next;
        if (endless && (changes_.size() == start.changes || !canLeave(*node.parts[1]) ||
                        activation().function->name == "main" || activation().function->name == topLevelName)) {
            traffic_.note(node.place, "this loop never ends, and is read once");
            flow = Flow::Halt;
            set(isStuck_, Value::of(1));
        } else if (count > 256 && hasGap(traffic_.since(start.steps))) { // A picture that is not known.
            break;
        }
    }
    activation().earlyBreak = outer;
    return flow >= Flow::Return ? flow : Flow::Next;
}

/// Whether another round would send nothing, or just what was sent last.
bool Evaluator::isRetry(const std::function<Flow()>& round) {
    const std::vector<Sent> again = only(attempt(round).steps, reachesBus);
    const std::size_t nearby = std::min(traffic_.steps.size(), 8 * again.size() + 64);
    const std::vector<Sent> sent = only(Sents(traffic_.steps).last(nearby), reachesBus);
    return again.size() <= sent.size() && std::equal(again.rbegin(), again.rend(), sent.rbegin());
}

Evaluator::Flow Evaluator::forEach(const Node& node) {
    const Value from = evaluate(*node.parts[1]);
    const auto round = [&](const Value& item) {
        assign(*node.parts[0], item, true);
        return execute(*node.parts[2]);
    };
    const std::optional<Value> outer = std::exchange(activation().earlyBreak, std::nullopt);
    const std::size_t first = traffic_.steps.size();
    Flow flow = Flow::Next;
    if (!from.isList()) {
        const Value cause = from.isKnown() ? Value::unknown(*node.parts[1]) : from;
        perhaps(cause, node.place, [&] { round(cause); });
    }
    for (const Value& item : from.items())
        if (flow = round(item); flow != Flow::Next && flow != Flow::Continue)
            break;
    if (activation().earlyBreak && countBytes(traffic_.since(first)) > 0)
        traffic_.gap(activation().earlyBreak->node, node.place, "it decides what this loop sends");
    activation().earlyBreak = outer;
    return flow >= Flow::Return ? flow : Flow::Next;
}

/// Tries the cases from the part `from` on.
Evaluator::Flow Evaluator::choose(const Node& node, const Value& subject, std::size_t from) {
    const Nested nested(depth_, node.place);
    const auto runFrom = [&](std::size_t first) {
        const std::optional<Value> outer = activation().earlyBreak;
        const Flow flow = block(node, first);
        activation().earlyBreak = outer;
        return flow == Flow::Break ? Flow::Next : flow;
    };
    for (std::size_t index = from; index < node.parts.size(); ++index) {
        if (node.parts[index]->kind != Kind::Case)
            continue;
        Value matches = Value::of(0);
        for (const Node* label : node.parts[index]->parts)
            if (const Value equal = applyBinary("==", subject, evaluate(*label), node);
                !equal.is(0) && !matches.isTrue())
                matches = equal;
        if (!matches.is(0))
            return branch(
                matches, node.place, [&] { return runFrom(index); }, [&] { return choose(node, subject, index + 1); });
    }
    const auto fallback = std::ranges::find_if(
        node.parts, [](const Node* part) { return part->kind == Kind::Case && part->parts.empty(); });
    return runFrom(static_cast<std::size_t>(fallback - node.parts.begin()));
}

} // namespace oledlab::importing
