#include "import/evaluate/evaluator.h"

#include "bus/i2c.h"

#include <fmt/core.h>

namespace oledlab::importing {
namespace {

bool isCapitals(std::string_view name) {
    return std::ranges::none_of(name, [](char letter) { return letter >= 'a' && letter <= 'z'; });
}

bool isDevice(const Value& value, std::string_view name) {
    const bool unknown = !value.isKnown() || (value.items().size() == 1 && !value.items()[0].isKnown());
    const bool record = value.isList() && !value.list->keys.empty();
    if (value.isHandle || record || !unknown)
        return value.isHandle || record;
    const Words words(name);
    return words.contains("i2c spi") ||
           (!isCapitals(name) &&
            words.isAbout("dev device par handle hdl bus ctx context oled display disp lcd ssd config cfg "
                          "port io obj client panel screen drv driver fd priv g u d p h"));
}

bool isAddress(const Node& node) {
    return Words(nameOf(node)).contains("addr adr") || (node.kind == Node::Kind::Binary && isAddress(*node.parts[0]));
}

bool isControlByte(const Sent& step) {
    return !ControlByte{step.byte}.hasStrayBits() || namesPanel(Value::of(step.byte));
}

/// Whether what a sender's body does is a better account than what its name says.
bool bodyIsBetter(Sents body, Sents named, CallRole role) {
    const std::vector<Sent> ours = only(body, [](const Sent& step) { return step.isByte(); });
    const std::vector<Sent> theirs = only(named, [](const Sent& step) { return step.isByte(); });
    if (ours.empty() || hasGap(body))
        return ours.size() > theirs.size() + 3;
    if (role == CallRole::Command ? ours[0].kind != Sent::Kind::Command
                                  : ours.size() < theirs.size() && role != CallRole::I2c)
        return false;
    // The body may frame the bytes in a way that was not understood.
    const bool endsAlike = !theirs.empty() && ours.size() >= theirs.size() &&
                           std::equal(theirs.rbegin(), theirs.rend(), ours.rbegin(),
                                      [](const Sent& a, const Sent& b) { return a.byte == b.byte; });
    return !endsAlike || ours.size() == theirs.size() ||
           !std::all_of(ours.begin(), ours.end() - std::ssize(theirs), isControlByte);
}

} // namespace

/// A function that is named as a sender. Its body decides where that can be followed down to the bus.
bool Evaluator::sendingCall(const Call& call) {
    const CallRole role = call.site.role;
    const Place place = call.node.place;
    if (role == CallRole::I2cStop) {
        set(i2cState_, {});
        return true;
    }
    if (role == CallRole::I2cStart) {
        I2cState state = I2cState::Address;
        const auto address = std::ranges::find_if(call.arguments, [&](const Argument& argument) {
            return argument.value.number > 7 || isAddress(*argument.node) || call.site.function.has("transmission");
        });
        if (address != call.arguments.end())
            state = sendOverI2c(state, address->value, place, traffic_);
        set(i2cState_, Value::of(static_cast<double>(state)));
        return true;
    }
    if ((call.function && suggestsInit(call.node.text)) || (!call.function && !call.site.namedByUser && pinCall(call)))
        return !call.function;
    for (std::size_t index = 0;
         call.function && index < std::min(call.arguments.size(), call.function->parameters.size()); ++index) {
        const Value& value = call.arguments[index].value;
        const bool isStruct = languageAt(call.node) == Language::C && value.isList() && !value.list->isArray &&
                              call.arguments[index].node->kind == Kind::Index;
        if (isStruct && !call.function->parameters[index]->isPointer) // Only the body knows what its fields mean.
            return false;
    }
    if (!call.function || opaque_.contains(call.function))
        return sendByName(call);

    bool understood = false;
    const Outcome named = attempt([&] {
        understood = sendByName(call);
        return Flow::Next;
    });
    if (!understood)
        return false;
    Outcome body = attempt([&] {
        if (role == CallRole::Command || role == CallRole::Data)
            set(dataCommandPin_, {});
        enter(*call.function, call.arguments);
        return Flow::Next;
    });
    // Waits between the edges of a bit-banged byte are the bus's own timing.
    const bool single = countBytes(body.steps) == countBytes(named.steps) && countBytes(named.steps) <= 1;
    std::erase_if(body.steps,
                  [&](const Sent& step) { return step.isRemark() || (single && step.kind == Sent::Kind::Wait); });
    const bool better = trustsBody(call, body.steps, named.steps);
    if (!better && countBytes(named.steps) > 0 && !hasGap(named.steps))
        opaque_.insert(call.function);
    adopt(better ? body : named);
    return true;
}

bool Evaluator::trustsBody(const Call& call, Sents body, Sents named) {
    const CallRole role = call.site.role;
    const std::vector<const Node*>& parameters = call.function->parameters;
    // Its default is in a header that was not given.
    if (const std::size_t given = call.arguments.size();
        given < parameters.size() && languageAt(call.node) == Language::C &&
        std::ranges::any_of(body, [&](const Sent& step) {
            return step.kind == Sent::Kind::Gap && step.cause && step.cause->text == parameters[given]->text;
        }))
        return true;
    const auto isByte = [](const Sent& step) { return step.isByte(); };
    const auto isOtherLevel = [](const Sent& a, const Sent& b) { return a.byte == b.byte && a.kind != b.kind; };
    const bool isBetter = bodyIsBetter(body, named, role);
    if ((role != CallRole::Command && role != CallRole::Data) || countBytes(body) == 0 || hasGap(body) ||
        !std::ranges::equal(only(body, isByte), only(named, isByte), isOtherLevel))
        return isBetter;
    // A driver that never sent a command would show nothing, so its pin must be inverted on the way.
    isPinInverted_ |= role == CallRole::Command;
    traffic_.note(
        call.function->place,
        fmt::format("{}() seems to set D/C the other way from what its name says, so the import goes by its {}",
                    call.node.text, isPinInverted_ ? "name" : "body"));
    return !isPinInverted_ && isBetter;
}

/// Transfers are taken to succeed. Most functions say so in a way of their own, and these give the count of bytes.
Value Evaluator::resultOfSending(const Call& call) const {
    const auto buffer =
        std::ranges::find_if(call.arguments, [](const Argument& argument) { return argument.value.isList(); });
    const bool givesCount =
        isOneOf(call.node.text,
                "i2c_write_blocking i2c_write_timeout_us i2c_write_blocking_until spi_write_blocking i2c_master_send");
    if (givesCount && !call.function && call.arguments.end() - buffer > 1 && buffer[1].value.isNumber())
        return Value::of(buffer[1].value.number);
    return {.isStatus = true, .node = &call.node};
}

bool Evaluator::sendByName(const Call& call) {
    const CallRole role = call.site.role;
    if (role == CallRole::I2c) {
        sendI2c(call);
        return true;
    }
    Arguments payload = payloadOf(call);
    if (payload.empty())
        return false;
    const bool either = role == CallRole::Either || (role == CallRole::Command && call.site.function.contains("dat"));
    const std::optional<bool> level =
        payload.size() < 2 ? std::nullopt : takeLevel(call, payload, either || role == CallRole::Spi);
    if ((role == CallRole::Spi && !level) || ((role == CallRole::Either || call.site.function.has("spi")) && !level &&
                                              !call.function && !call.site.namedByUser && dataCommandPin_->isKnown() &&
                                              (role == CallRole::Either || activations_.size() > 2))) {
        sendSpi(call);
        return true;
    }
    if (role == CallRole::Either && !level)
        return false;
    while (payload.size() > 1 && isOneOf(payload.back().node->text, "true false True False")) // Such as "keep CS low".
        payload.pop_back();
    const std::vector<Value> values = cutToLengths(payload, call.node.place);
    if (role == CallRole::Command && !level) {
        sendCommand(call, values);
        return true;
    }
    for (const Value& value : values)
        traffic_.send(level.value_or(true), value, call.node.place);
    return true;
}

/// The arguments less the device or address in front.
Evaluator::Arguments Evaluator::payloadOf(const Call& call) {
    Arguments payload = call.arguments;
    const auto leads = [&](const Argument& argument) {
        const std::string_view name = nameOf(*argument.node);
        if (payload.size() == 1)
            return argument.value.isHandle || (call.function && isDevice(argument.value, name));
        return isDevice(argument.value, name) || argument.value.kind == Value::Kind::Null ||
               (namesPanel(argument.value) && chip_.limits.hasBus(BusKind::I2c) &&
                (Words(name).contains("addr") || call.site.function.contains("i2c")));
    };
    while (!payload.empty() && leads(payload[0]))
        payload.erase(payload.begin());
    if (!payload.empty() && isOneOf(payload.back().node->text, "ENABLE DISABLE")) // SPI_Cmd(SPI1, ENABLE)
        payload.clear();
    return payload;
}

/// Removes the argument that chooses between command and data. Without `mustHaveOne`, only a name can mark it.
std::optional<bool> Evaluator::takeLevel(const Call& call, Arguments& payload, bool mustHaveOne) {
    const std::size_t skipped = call.arguments.size() - payload.size();
    const auto take = [&](std::size_t index, bool high) {
        payload.erase(payload.begin() + static_cast<std::ptrdiff_t>(index));
        return high;
    };
    for (std::size_t index = payload.size(); index-- > 0;) {
        const Argument& argument = payload[index];
        const Value& value = argument.value;
        if (value.isKnown() && !value.is(0) && !value.is(1) && !value.is(0x40) && !value.is(0x80))
            continue;
        const std::string_view name = nameOf(*argument.node);
        const Words words(name);
        if (mustHaveOne && (isCapitals(name) || argument.node->scoped) && words.endsIn("cmd command commands data dat"))
            return take(index, words.endsIn("data dat"));
        const Node* parameter = call.function && skipped + index < call.function->parameters.size()
                                    ? call.function->parameters[skipped + index]
                                    : nullptr;
        for (const std::string_view label : {argument.keyword, name, parameter ? parameter->text : ""}) {
            const Words parts(label);
            const bool asks = parts.has("is") ||
                              (mustHaveOne && label != name && isOneOf(argument.node->text, "true false True False"));
            if (!(parts.size() == 1 && pinOf(parts) == Pin::DataCommand) && !(asks && parts.has("cmd command data")))
                continue;
            if (!value.isKnown())
                traffic_.gap(value.node, call.node.place, "it chooses between command and data");
            return take(index, value.isTrue() != parts.has("cmd command"));
        }
    }
    const Value& first = payload.front().value;
    const Value& last = payload.back().value;
    const bool isCount = payload.size() == 2 && first.isList() && languageAt(call.node) == Language::C;
    const bool mayLead = first.is(0) || first.is(1) || first.is(0x40) || first.is(0x80);
    const bool mayTrail = (last.is(0) || last.is(1)) && !last.isLength && !isCount;
    if (call.site.role != CallRole::Either || payload.size() > 3 || (!mayLead && !mayTrail))
        return std::nullopt;
    if (!mayTrail)
        levelComesFirst_.insert(call.node.text);
    const bool leads = mayLead && levelComesFirst_.contains(call.node.text);
    traffic_.note(call.node.place, fmt::format("the {} argument of {}() is taken as the D/C level",
                                               leads ? "first" : "last", call.node.text));
    return leads ? take(0, first.is(1) || first.is(0x40)) : take(payload.size() - 1, last.is(1));
}

/// Applies the count that goes with each buffer, and drops it.
std::vector<Value> Evaluator::cutToLengths(const Arguments& payload, Place place) {
    std::vector<Value> values;
    for (std::size_t index = 0; index < payload.size(); ++index) {
        Value value = payload[index].value;
        const bool last = index + 1 == payload.size();
        const bool isBuffer = value.isList() || value.kind == Value::Kind::Null;
        const bool countFollows =
            !last && !payload[index + 1].value.isList() &&
            (payload[index + 1].value.isLength || (isBuffer && languageAt(*payload[index].node) == Language::C));
        std::optional<Value> count;
        if (countFollows) {
            count = payload[index + 1].value;
            index = payload.size(); // A timeout may follow.
        } else if (isBuffer && !values.empty() &&
                   (values.back().isLength ||
                    (values.size() == 2 && values.back().is(static_cast<double>(value.items().size()))))) {
            count = values.back();
            values.pop_back();
        }
        if (count && value.isList()) {
            const std::span<Value> items = value.items();
            if (!count->isNumber())
                traffic_.gap(count->node, place, "it is the number of bytes to send");
            else if (count->integer() > std::ssize(items))
                traffic_.gap(nullptr, place, "this sends more bytes than its buffer holds");
            else
                value = newList({items.begin(), items.begin() + std::max<std::int64_t>(0, count->integer())}, place);
        }
        if (value.kind != Value::Kind::Null)
            values.push_back(value);
    }
    return values;
}

void Evaluator::sendCommand(const Call& call, const std::vector<Value>& values) {
    const Place place = call.node.place;
    std::span<const Value> rest = values;
    const Words& name = call.site.function;
    if (rest.size() == 1 && rest[0].isList() && chip_.framing.argumentsHigh &&
        name.has("list table sequence seq commands cmds")) {
        readTable(rest[0].items(), {chip_, options_.dialect, options_.argumentsHigh}, place, traffic_);
        return;
    }
    // Linux: a device, then a count of the bytes that follow.
    const bool afterDevice = call.arguments.size() > values.size() && !call.arguments[0].value.isKnown();
    if (afterDevice && rest.size() > 1 && rest[0].is(static_cast<double>(rest.size() - 1)) && !rest[1].isList())
        rest = rest.subspan(1);
    // fbtft raises D/C after the first byte, whatever the chip.
    const bool fbtft = afterDevice && call.node.text == "write_reg" && call.arguments[0].node->text == "par";
    const bool high =
        options_.argumentsHigh.value_or(chip_.framing.argumentsHigh || fbtft || (name.has("d") && name.has("c")));
    for (const Value& value : rest)
        traffic_.send(high && &value != rest.data(), value, place);
}

/// Zephyr's spi_buf_set and spi_buf, which wrap a buffer and its length.
Value Evaluator::bufferIn(const Value& record, Place place) {
    const auto field = [](const Value& from, std::string_view name) {
        for (std::size_t index = 0; from.isList() && index < from.list->keys.size(); ++index)
            if (from.list->keys[index].node && from.list->keys[index].node->text == name)
                return from.list->values[index];
        return Value();
    };
    const Value inner = field(record, "count").is(1) ? field(record, "buffers") : record;
    const std::span<Value> items = field(inner, "buf").items();
    const Value length = field(inner, "len");
    if (!length.isNumber() || length.number < 0 || length.integer() > std::ssize(items))
        return {};
    return newList({items.begin(), items.begin() + length.integer()}, place);
}

void Evaluator::sendSpi(const Call& call) {
    Arguments payload = payloadOf(call);
    if (!payload.empty() && payload.back().value.isList() && !payload.back().value.list->keys.empty())
        payload = {{bufferIn(payload.back().value, call.node.place), payload.back().node}};
    const auto buffer = std::ranges::find_if(payload, [](const Argument& argument) { return argument.value.isList(); });
    if (call.arguments.back().node->kind == Kind::Spread && buffer == payload.end()) {
        std::vector<Value> spread;
        for (const Argument& argument : payload)
            spread.push_back(argument.value);
        payload = {{newList(std::move(spread), call.node.place), call.arguments.back().node}};
    } else if (buffer == payload.end() || call.site.function.has("shift")) {
        payload = {payload.back()};
    } else {
        payload.erase(payload.begin(), buffer);
    }
    if (payload.size() > 2 && (payload[1].value.isList() || payload[1].value.kind == Value::Kind::Null))
        payload.erase(payload.begin() + 1); // Where the reply goes.
    const Value level = *dataCommandPin_;
    if (!level.isKnown() && !module_.defines.contains("DC")) {
        static const Node pin{.kind = Kind::Name, .text = "DC"};
        traffic_.gap(level.node ? level.node : &pin, call.node.place, "it gives the D/C level of these bytes");
    }
    const bool high =
        (level.isKnown() || !module_.defines.contains("DC") ? level : evaluate(*module_.defines["DC"])).isTrue();
    const std::vector<Value> values = cutToLengths(payload, call.node.place);
    if (!values.empty())
        traffic_.send(high, values[0], call.node.place);
}

/// One byte of an open transaction, or a whole one: an address, perhaps a control byte, and a buffer or a byte.
void Evaluator::sendI2c(const Call& call) {
    const Place place = call.node.place;
    Arguments payload = call.arguments;
    const bool open = i2cState_->isNumber();
    // ESP-IDF has a handle, the bytes, and whether to expect an acknowledge.
    while (payload.size() > 1 &&
           (isDevice(payload[0].value, nameOf(*payload[0].node)) ||
            (open && payload.size() > 2 && !payload[0].value.isKnown())) &&
           !isAddress(*payload[0].node))
        payload.erase(payload.begin());
    const auto isBuffer = [](const Argument& argument) { return argument.value.isList(); };
    const bool oneByte = !payload.empty() && std::ranges::none_of(payload, isBuffer) && (open || payload.size() == 1);
    auto state = open ? static_cast<I2cState>(i2cState_->integer()) : I2cState::Control;
    if (oneByte) {
        payload.resize(1);
        state = !open && namesPanel(payload[0].value) ? I2cState::Address : state;
    } else if (!open && !payload.empty()) {
        const auto head = std::min(std::ranges::find_if(payload, isBuffer), payload.end() - 1);
        auto address = std::find_if(payload.begin(), head, [](const Argument& argument) {
            return namesPanel(argument.value) || isAddress(*argument.node);
        });
        if (address == head && head != payload.begin() && !payload[0].value.is(0) && !payload[0].value.is(0x40) &&
            !payload[0].value.is(0x80))
            address = payload.begin();
        if (address != head) {
            state = sendOverI2c(I2cState::Address, address->value, place, traffic_);
            payload.erase(payload.begin(), address + 1);
        }
        if (const auto buffer = std::ranges::find_if(payload, isBuffer);
            buffer != payload.end() && buffer - payload.begin() > 1)
            payload.erase(payload.begin() + 1, buffer); // How wide the control byte is.
    }

    const std::function<void(const Value&, int)> send = [&](const Value& value, int depth) {
        if (!value.isList() || depth == 2)
            state = sendOverI2c(state, value, place, traffic_);
        else
            for (const Value& item : value.items())
                send(item, depth + 1);
    };
    for (const Value& value : cutToLengths(payload, place)) {
        send(value, 0);
        if (value.isList())
            break;
    }
    set(i2cState_, open || oneByte ? Value::of(static_cast<double>(state)) : Value());
}

/// A table handed to a library whose code is not here.
bool Evaluator::playTable(const Call& call) {
    const auto table = std::ranges::find_if(call.arguments, [](const Argument& argument) {
        return argument.value.items().size() > 1 && argument.value.items()[0].table &&
               argument.value.list->keys.empty();
    });
    if (table == call.arguments.end())
        return false;
    TableHints hints{chip_, options_.dialect, options_.argumentsHigh, languageAt(call.node) == Language::Python};
    std::string_view dialect;
    if (call.node.text.starts_with("_configureSpiDisplay")) {
        dialect = "lcdgfx";
        hints.argumentsHigh = hints.argumentsHigh.value_or(!call.node.text.ends_with("CmdModeOnly"));
    } else if (hints.fromPython && (call.node.text == "__init__" || call.node.text.ends_with("Display"))) {
        dialect = "displayio";
        hints.argumentsHigh =
            hints.argumentsHigh.value_or(std::ranges::none_of(call.arguments, [](const Argument& argument) {
                return argument.keyword == "data_as_commands" && argument.value.isTrue();
            }));
    }
    hints.dialect = hints.dialect.empty() ? dialect : hints.dialect;
    const Mark start = mark();
    spend(table->value.items().size() * 4, call.node.place);
    const bool fits = readTable(table->value.items(), hints, call.node.place, traffic_).fit >= 0.7;
    if (!dialect.empty() || (fits && call.site.role != CallRole::Drawing && call.site.role != CallRole::Chore &&
                             (call.site.role != CallRole::None || call.site.function.contains("init"))))
        return true;
    goBack(start);
    return false;
}

} // namespace oledlab::importing
