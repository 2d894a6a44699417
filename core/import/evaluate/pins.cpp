#include "import/evaluate/evaluator.h"

#include <fmt/core.h>

namespace oledlab::importing {

bool Evaluator::delayCall(const Call& call) {
    using namespace std::chrono;
    const Words& name = call.site.function;
    const auto length = std::find_if(call.arguments.begin(), call.arguments.end(), [&](const Argument& argument) {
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

void Evaluator::drive(Pin pin, const Value& level, Place place) {
    if (pin == Pin::DataCommand)
        set(dataCommandPin_, level.isKnown() ? Value::of(level.isTrue()) : level);
    else if (level.isKnown())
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
    if (pin != Pin::None && pinAt + 1 < arguments.size() &&
        (name.has("set") || name.contains("write put level setpin"))) {
        drive(pin, arguments.back().value, call.node.place);
        return true;
    }
    // dc(0), rst.value(1)
    const Pin own = pinOf(call.site.object) != Pin::None ? pinOf(call.site.object) : pinOf(name);
    const bool isLevel = arguments.size() == 1 &&
                         (arguments[0].value.is(0) || arguments[0].value.is(1) ||
                          (own == Pin::DataCommand && !arguments[0].value.isKnown() && !arguments[0].value.isHandle));
    if (own != Pin::None && isLevel && !name.has("bits bit") && !name.contains("commandmode")) {
        drive(own, arguments[0].value, call.node.place);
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
    const Pin pin = pinIn(target) != Pin::None ? pinIn(target) : node.text.empty() ? Pin::None : pinIn(*node.parts[1]);
    if (pin == Pin::None || Words(nameOf(target)).contains("ddr dir tris mode mask"))
        return;
    const bool isNumbering = Words(nameOf(target)).endsIn("pin") && target.kind == Kind::Member;
    if (node.text == "|" || node.text == "&")
        drive(pin, Value::of(node.text == "|"), node.place);
    else if (node.text.empty() && !isNumbering &&
             (value.is(0) || value.is(1) || (pin == Pin::DataCommand && !value.isKnown())))
        drive(pin, value, node.place);
}

} // namespace oledlab::importing
