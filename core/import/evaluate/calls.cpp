#include "import/evaluate/evaluator.h"

#include <fmt/core.h>

namespace oledlab::importing {

void Evaluator::follow(const Definition& function) {
    type_ = function.owner;
    Activation entered{&function};
    std::string defaults;
    for (const Node* parameter : function.parameters) {
        const Node* usual = defaultOf(function, *parameter);
        Value value = usual && !module_.defines.contains(parameter->text) ? declared(*usual) : Value();
        if (value.isNumber())
            defaults += fmt::format("{}{}={}", defaults.empty() ? "" : ", ", parameter->text, value.number);
        // A default of None stands for a pin or a bus that the caller may well give.
        if (!value.isNumber() && !value.isList())
            value = {.isHandle = parameter->isPointer && parameter->bits == 0, .node = parameter};
        entered.locals.emplace_back(parameter->text, newCell(value));
    }
    if (!defaults.empty())
        traffic_.note(function.place, "these defaults are used unless defined: " + defaults);
    run(function, std::move(entered));
}

TableReading Evaluator::read(const Definition& table) {
    type_ = table.owner;
    Value value = evaluate(*table.node);
    if (!value.isList())
        return {"flat", 0};
    // A struct that points to a table: its other fields are sizes and names, and no bytes for the chip.
    const auto isOtherTable = [&](const Value& item) {
        return item.items().size() > 5 && !item.list->isText && item.items()[0].table != table.node;
    };
    if (languageAt(*table.node) == Language::C && std::ranges::count_if(value.items(), isOtherTable) == 1 &&
        std::ranges::any_of(value.items(), &Value::isNumber)) {
        value = *std::ranges::find_if(value.items(), isOtherTable);
        traffic_.note(table.place, fmt::format("{} only describes a table, so that table is read", table.name));
        isDescriptor_ = true;
    }
    const TableHints hints{chip_, options_.dialect, options_.argumentsHigh,
                           languageAt(*table.node) == Language::Python};
    return readTable(value.items(), hints, table.place, traffic_);
}

Value Evaluator::run(const Definition& function, Activation&& entered) {
    entered.result = newCell({.isStatus = true});
    activations_.push_back(std::move(entered));
    traffic_.steps.push_back({.kind = Sent::Kind::Visit, .function = &function});
    execute(*function.node);
    Value result = *activation().result;
    if (const std::optional<Value> early = activation().earlyReturn) {
        const std::size_t first = std::min(activation().stepsAtEarlyReturn, traffic_.steps.size());
        if (!early->isStatus && early->node && early->node->kind != Kind::Call && countBytes(traffic_.since(first)) > 0)
            traffic_.note(early->node->place, fmt::format("{} is assumed not to return early because of {}",
                                                          function.name, early->node->text));
        result = {.isStatus = early->isStatus || result.isStatus ||
                              (result.is(0) && !Words(function.name).has("is has get")) ||
                              countBytes(traffic_.since(first)) > 0,
                  .node = early->node};
    }
    activations_.pop_back();
    return result;
}

/// The parameter as it is written where it has a default, if anywhere.
const Node* Evaluator::defaultOf(const Definition& function, const Node& parameter) const {
    if (parameter.part(0))
        return &parameter;
    const auto index =
        static_cast<std::size_t>(std::ranges::find(function.parameters, &parameter) - function.parameters.begin());
    for (auto [each, end] = module_.declarations.equal_range(function.name); each != end; ++each)
        if (const Definition& declaration = each->second; declaration.owner == function.owner &&
                                                          declaration.parameters.size() == function.parameters.size() &&
                                                          declaration.parameters[index]->part(0))
            return declaration.parameters[index];
    return nullptr;
}

Value Evaluator::enter(const Definition& function, const Arguments& arguments) {
    Activation entered{&function};
    const bool passesSelf =
        languageAt(*function.node) == Language::Python && !arguments.empty() && isSelf(*arguments[0].node);
    auto next = arguments.begin() + (passesSelf ? 1 : 0);
    const auto positional = [&] { return next != arguments.end() && next->keyword.empty(); };
    for (const Node* parameter : function.parameters) {
        const auto named = std::ranges::find(arguments, parameter->text, &Argument::keyword);
        Value value = Value::unknown(*parameter);
        if (parameter->isVariadic) {
            std::vector<Value> rest;
            while (positional())
                rest.push_back(next++->value);
            value = newList(std::move(rest), parameter->place);
        } else if (positional() || named != arguments.end()) {
            value = (positional() ? next++ : named)->value.cutTo(parameter->isPointer ? 0 : parameter->bits);
        } else if (const Node* usual = defaultOf(function, *parameter)) {
            value = evaluate(*usual->parts[0]);
        }
        // The address of a struct that is not known.
        if (parameter->isPointer && parameter->bits == 0 && value.items().size() == 1 && !value.items()[0].isKnown())
            value = {.isHandle = true, .node = parameter};
        value.isHandle |= !value.isKnown() && parameter->isPointer && parameter->bits == 0;
        entered.locals.emplace_back(parameter->text, newCell(value));
    }
    return run(function, std::move(entered));
}

const Evaluator::CallSite& Evaluator::siteOf(const Node& node) {
    const auto [entry, isNew] = sites_.try_emplace(&node);
    CallSite& site = entry->second;
    if (!isNew)
        return site;
    const Node& callee = *node.parts[0];
    site.function = Words(node.text);
    if (callee.kind == Kind::Member && !isSelf(*callee.parts[0]))
        site.object = Words(callee.parts[0]->text);
    site.role = roleOf(site.function, site.object);
    const BusFunctions& named = options_.functions;
    for (const auto& [name, role] :
         {std::pair{&named.command, CallRole::Command}, std::pair{&named.data, CallRole::Data},
          std::pair{&named.delay, CallRole::Delay}, std::pair{&named.reset, CallRole::Reset}}) {
        if (!name->empty() && node.text == std::string_view(*name).substr(name->find_last_of(".>:") + 1)) {
            site.role =
                site.namedByUser && site.role == CallRole::Command && role == CallRole::Data ? CallRole::Either : role;
            site.namedByUser = true;
        }
    }
    return site;
}

const Definition* Evaluator::resolve(const Node& node, const CallSite& site, std::size_t argumentCount) {
    const auto [first, end] = module_.functions.equal_range(node.text);
    const Node& callee = *node.parts[0];
    if (first == end || site.namedByUser || site.object.contains("spi wire i2c serial pin"))
        return nullptr;
    const Node* object = callee.kind == Kind::Member ? callee.parts[0] : nullptr;
    const std::string_view here = activation().function ? activation().function->owner : "";
    const bool ours = !object || isSelf(*object);
    const bool above = object && object->text == "super";
    std::vector<std::string_view> owners = lineage(ours ? type_ : above ? here : object->text);
    if (above)
        owners.erase(owners.begin());
    if (!object)
        owners.insert(languageAt(node) == Language::C ? owners.end() : owners.begin(), "");

    std::vector<const Definition*> best;
    std::pair<std::ptrdiff_t, std::size_t> nearest{PTRDIFF_MAX, 0};
    for (auto each = first; each != end; ++each) {
        spend(1, node.place);
        const Definition& function = each->second;
        const std::ptrdiff_t distance = std::find(owners.begin(), owners.end(), function.owner) - owners.begin();
        const bool stranger = distance == std::ssize(owners);
        const bool running = std::ranges::count(activations_, &function, &Activation::function) > 0;
        const std::size_t count = function.parameters.size();
        const bool variadic = count > 0 && function.parameters.back()->isVariadic;
        if (running || (stranger && (above || callee.scoped || (!ours && function.owner == here))) ||
            (argumentCount > count + (languageAt(node) == Language::Python ? argumentCount : 0) && !variadic))
            continue;
        const std::pair rank{distance, count > argumentCount ? count - argumentCount : 0};
        if (rank < nearest)
            best.clear();
        if (rank <= nearest) {
            best.push_back(&function);
            nearest = rank;
        }
    }
    return best.size() == 1 ? best[0] : nullptr;
}

Value Evaluator::call(const Node& node) {
    Call call{node, siteOf(node), {}, nullptr, &node == statement_};
    for (const Node* part : std::span(node.parts).subspan(1)) {
        const bool named = part->kind == Kind::Keyword;
        const Node& expression = named ? *part->parts[0] : *part;
        const Value value = evaluate(expression);
        if (part->kind != Kind::Spread || !value.isList()) {
            call.arguments.push_back({value, &expression, named ? part->text : ""});
            continue;
        }
        spend(value.items().size(), node.place);
        for (const Value& item : value.items())
            call.arguments.push_back({item, part});
    }
    if (const std::optional<Value> value = call.site.namedByUser ? std::nullopt : builtIn(call))
        return *value;
    call.function = resolve(node, call.site, call.arguments.size());

    const CallRole role = call.site.role;
    if ((role == CallRole::Delay && delayCall(call)) ||
        (role >= CallRole::Command && role <= CallRole::I2cStop && sendingCall(call)))
        return resultOfSending(call);
    const Value result = role == CallRole::Drawing && call.function ? drawingCall(call) : otherCall(call);
    // What was passed by address may have been written to.
    for (const Argument& argument : call.arguments) {
        const Node& address = *argument.node;
        if (address.kind == Kind::Unary && address.text == "&" && address.parts[0]->kind == Kind::Name &&
            cellOf(*address.parts[0])->isNumber() && argument.value.items().size() == 1)
            assign(*address.parts[0], call.function ? argument.value.items()[0] : Value::unknown(*address.parts[0]),
                   false);
    }
    // One value cannot stand for a macro that is given different numbers.
    if (!call.function && call.arguments.size() == 1 && call.arguments[0].value.isNumber() &&
        module_.defines.contains(node.text) &&
        definedArguments_.try_emplace(node.text, call.arguments[0].value.number).first->second !=
            call.arguments[0].value.number) {
        traffic_.gap(&node, node.place, "it is given different numbers, so one value cannot stand for it");
    }
    return result.isStatus && result.node ? result : orDefined(result, node);
}

Value Evaluator::otherCall(const Call& call) {
    const Mark start = mark();
    const Value pinBefore = *dataCommandPin_;
    const Value result = call.function ? enter(*call.function, call.arguments) : Value::unknown(call.node);
    const Sents steps = traffic_.since(start.steps);
    const bool resets =
        std::ranges::any_of(steps, [](const Sent& step) { return !step.isRemark() && step.kind != Sent::Kind::Wait; });
    if (resets || (dataCommandPin_->isKnown() && !sameValue(pinBefore, *dataCommandPin_)))
        return result;
    const Value done{.isStatus = true, .node = &call.node};
    if (!call.site.namedByUser && pinCall(call))
        return done;
    const bool takesNumbers =
        std::ranges::any_of(call.arguments, [](const Argument& argument) { return argument.value.isNumber(); });
    const bool waits = !std::ranges::all_of(steps, &Sent::isRemark);
    if (call.site.role == CallRole::Reset && (call.function ? waits : call.site.object.size() == 0 || !takesNumbers)) {
        traffic_.add(Sent::Kind::Reset, call.node.place);
        return done;
    }
    if (call.function)
        return result;
    if (playTable(call))
        return done;

    const Words& name = call.site.function;
    const bool quiet = call.site.role == CallRole::Chore || call.node.text.empty() ||
                       call.site.object.contains("spi wire i2c pin") || pinOf(call.site.object) != Pin::None ||
                       call.site.object.has("cs") || name.contains("spi i2c transaction transmission") ||
                       name.has("super cs select unselect deselect lock unlock yield bit logi loge logd logw exit");
    if (!quiet && (call.isStatement || call.site.role != CallRole::None)) {
        const bool ambiguous = module_.functions.count(call.node.text) > 1 && call.node.text != "__init__";
        traffic_.note(call.node.place, fmt::format("{}() {}, so what it sends is left out", call.node.text,
                                                   ambiguous ? "has several definitions" : "is not in these files"));
        traffic_.steps.back().cause = takesNumbers ? &call.node : nullptr;
    }
    return result;
}

Value Evaluator::drawingCall(const Call& call) {
    const Mark start = mark();
    const std::size_t activations = activations_.size();
    const std::size_t whole = std::exchange(budget_, spent_ + (budget_ - std::min(spent_, budget_)) / 4 * 3);
    std::optional<Value> result;
    try {
        result = enter(*call.function, call.arguments);
    } catch (const PastLimit&) {
        activations_.resize(activations);
    }
    budget_ = whole;
    if (result && !hasGap(traffic_.since(start.steps)))
        return *result;
    goBack(start);
    traffic_.note(call.node.place,
                  fmt::format("{}() draws what could not be worked out, and is left out", call.node.text));
    return {.isStatus = true, .node = &call.node};
}

} // namespace oledlab::importing
