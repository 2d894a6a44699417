#include "import/evaluate/evaluator.h"

#include <fmt/core.h>

namespace oledlab::importing {

namespace {

/// A constant whose header was not given, such as GPIO_LOW, still says its level.
Value asLevel(const Value& value) {
    const std::string_view name = value.isKnown() || !value.node ? "" : value.node->text;
    const Words words(name);
    if (name.empty() ||
        (!value.node->scoped && name.find_first_of("aeiou") != std::string_view::npos && name[0] != 'k') ||
        value.node->kind == Node::Kind::Call)
        return value;
    const std::optional<bool> level = words.endsIn("reset") ? std::optional(false) : levelOf(words);
    return level && words.endsIn("low lo high hi set reset clear clr on off") ? Value::of(*level) : value;
}

bool holdsSixteen(const Node& node) {
    return (node.kind == Node::Kind::Number && node.literal.value == 16 && node.origin.empty()) ||
           std::ranges::any_of(node.parts, [](const Node* part) { return part && holdsSixteen(*part); });
}

bool isLevel(const Value& value) {
    return asLevel(value).is(0) || asLevel(value).is(1);
}

} // namespace

bool Evaluator::delayCall(const Call& call) {
    using namespace std::chrono;
    const Words& name = call.site.function;
    const auto length = std::ranges::find_if(call.arguments, [&](const Argument& argument) {
        return &argument == &call.arguments.back() || argument.value.isNumber();
    });
    // A driver's own sleep() or wait() is about the panel.
    if (length == call.arguments.end() || length->value.isHandle ||
        (call.function && !name.contains("delay") && !name.has("ms us msleep usleep")))
        return false;
    const Language language = languageAt(call.node);
    Duration unit = milliseconds(1);
    if (call.site.namedByUser || name.has("ms msleep mdelay millis milliseconds k for") || name.contains("delayms"))
        unit = milliseconds(1);
    else if (name.has("us usleep udelay usec") || name.contains("micro delayus"))
        unit = microseconds(1);
    else if (name.has("ns ndelay") || (language == Language::Go && call.node.text == "Sleep"))
        unit = nanoseconds(1);
    else if (name.has("s sec seconds") || call.node.text == "sleep" || call.node.text == "wait")
        unit = seconds(1);
    else if (!isOneOf(call.node.text, "delay HAL_Delay vTaskDelay osDelay"))
        traffic_.note(call.node.place, fmt::format("{}() is taken to count milliseconds", call.node.text));
    if (call.node.text == "k_usleep" || call.node.text == "k_busy_wait")
        unit = microseconds(1);
    traffic_.wait(length->value, unit, call.node.place);
    return true;
}

Pin Evaluator::pinIn(const Node& node, int depth) {
    if (const auto known = pins_.find(&node); known != pins_.end())
        return known->second;
    const std::string_view name = nameOf(node);
    Pin pin = builtInConstant(name) ? Pin::None : pinOf(Words(name));
    for (const Node* part : node.parts)
        if (pin == Pin::None && part && depth < 4)
            pin = pinIn(*part, depth + 1);
    return pins_[&node] = pin;
}

void Evaluator::drive(Pin pin, Value level, Place place) {
    level = asLevel(level);
    if (pin == Pin::DataCommand) {
        set(dataCommandPin_, level.isKnown() ? Value::of(level.isTrue()) : level);
        return;
    }
    if (!level.isKnown()) {
        const auto last = std::find_if(traffic_.steps.rbegin(), traffic_.steps.rend(), [](const Sent& step) {
            return step.isByte() || step.kind == Sent::Kind::ResetLow || step.kind == Sent::Kind::ResetHigh;
        });
        level = Value::of(last != traffic_.steps.rend() && last->kind == Sent::Kind::ResetLow);
        traffic_.note(place, "the levels of the reset pin are not known, and are taken to make a pulse");
    }
    traffic_.add(level.isTrue() ? Sent::Kind::ResetHigh : Sent::Kind::ResetLow, place);
}

bool Evaluator::pinCall(const Call& call) {
    const Words& name = call.site.function;
    const Arguments& arguments = call.arguments;
    if (name.has("init config configure dir direction read get request pull function switch") ||
        (name.has("mode") && pinOf(name) == Pin::None) ||
        (name.has("output") && call.site.object.size() == 0 && !name.has("level gpio")))
        return false;
    Pin pin = Pin::None;
    std::size_t pinAt = 0;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        if (const Pin named = pinIn(*arguments[index].node); named != Pin::None && (pin == Pin::None || pin == named)) {
            pin = named;
            pinAt = index;
        }
    }
    const std::optional<bool> level = levelOf(name);
    // digitalWrite(DC, LOW)
    const auto after = arguments.begin() + static_cast<std::ptrdiff_t>(pinAt + (pin != Pin::None));
    const auto isLevelArgument = [](const Argument& argument) { return isLevel(argument.value); };
    const bool sets = name.has("set") || name.contains("write put level setpin");
    auto given = std::find_if(after, arguments.end(), isLevelArgument);
    if (sets && !arguments.empty() && (given == arguments.end() || isLevel(arguments.back().value)))
        given = arguments.end() - 1;
    if (pin != Pin::None && given >= after && given != arguments.end() &&
        (sets ||
         (pin == Pin::Reset && !call.function && call.site.role != CallRole::Delay && !name.contains("print log")))) {
        drive(pin, given->value, call.node.place);
        return true;
    }
    // pin_write(0, RST)
    if (pin == Pin::Reset && sets && !name.has("bits bit") && arguments.size() == 2 && pinAt == 1 &&
        arguments[0].node->kind != Kind::Binary && isLevel(arguments[0].value) && !level.value_or(false)) {
        drive(pin, arguments[0].value, call.node.place);
        return true;
    }
    // dc(0), rst.value(1)
    const Pin own = pinOf(call.site.object) != Pin::None ? pinOf(call.site.object) : pinOf(name);
    const bool followsDevice = arguments.size() == 2 && !arguments[0].value.isNumber();
    const bool hasLevel =
        (arguments.size() == 1 || followsDevice) &&
        (isLevel(arguments.back().value) ||
         (own == Pin::DataCommand && !followsDevice && !arguments[0].value.isKnown() && !arguments[0].value.isHandle));
    if (own != Pin::None && hasLevel && !name.has("bits bit") && !name.contains("commandmode")) {
        drive(own, arguments.back().value, call.node.place);
        return true;
    }
    // GPIO_SetBits(RES), OLED_DC_Clr(), rst.low()
    const bool inArguments = pin != Pin::None && name.has("gpio bit bits pin pins") && !name.has("level");
    pin = inArguments ? pin : arguments.empty() ? own : Pin::None;
    if (pin == Pin::None || (!level && !(inArguments && name.has("reset"))))
        return false;
    drive(pin, Value::of(level.value_or(false)), call.node.place);
    return true;
}

/// `RST = 0`, `self.dc.value = True` and `PORTB &= ~(1 << DC)`.
void Evaluator::pinAssignment(const Node& node, const Value& value) {
    const Node& target = *node.parts[0];
    if (target.kind == Kind::Name && (local(target.text) || languageAt(node) != Language::C))
        return;
    // A register that sets or clears the pins whose bits are written. The upper half of the STM32's BSRR clears.
    const Words port(nameOf(target));
    const bool clears = port.contains("brr bsrrh outclr w1tc pcor") || port.endsIn("clr clear");
    if (const Pin named = pinIn(*node.parts[1]);
        named != Pin::None && (clears || port.contains("bsrr outset w1ts psor") || port.endsIn("set")))
        return drive(named,
                     Value::of(!clears && !(port.contains("bsrr") &&
                                            (value.isNumber() ? value.number > 0xFFFF : holdsSixteen(*node.parts[1])))),
                     node.place);
    const Pin pin = pinIn(target) != Pin::None ? pinIn(target) : node.text.empty() ? Pin::None : pinIn(*node.parts[1]);
    if (pin == Pin::None || Words(nameOf(target)).contains("ddr dir tris mode mask"))
        return;
    const bool isNumbering = Words(nameOf(target)).endsIn("pin") && target.kind == Kind::Member;
    if (node.text == "|" || node.text == "&")
        drive(pin, Value::of(node.text == "|"), node.place);
    else if (node.text.empty() && !isNumbering && (isLevel(value) || (pin == Pin::DataCommand && !value.isKnown())))
        drive(pin, value, node.place);
}

} // namespace oledlab::importing
