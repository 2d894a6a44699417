#include "bridge/pins.h"

#include "base/input_error.h"
#include "base/words.h"

#include <fmt/core.h>

#include <map>

namespace oledlab {
namespace {

struct PinRole {
    std::string_view name;
    int Pins::*member;
};

/// The signals that a bridge can put on any pin.
std::vector<PinRole> rolesOf(BridgeKind kind, BusKind bus) {
    std::vector<PinRole> roles{{"clock", &Pins::clock},
                               {"data", &Pins::data},
                               {"cs", &Pins::select},
                               {"dc", &Pins::dataCommand},
                               {"reset", &Pins::reset}};
    std::erase_if(roles, [&](const PinRole& role) {
        return factsOf(kind).defaults.*role.member == Pins::none ||
               (bus == BusKind::I2c && role.member != &Pins::reset) ||
               (bus == BusKind::Spi3Wire && role.member == &Pins::dataCommand);
    });
    return roles;
}

int parsePin(std::string_view text, BridgeKind kind, BusKind bus) {
    const std::string word = canonicalName(text);
    if (word == "none")
        return Pins::none;
    // AD0 to AD2 carry I2C, an Arduino's first two pins are its serial line, and a CH341A's D3 is its SPI clock.
    const int first = kind == BridgeKind::Serial ? 2 : kind == BridgeKind::Ftdi && bus == BusKind::I2c ? 3 : 0;
    const int last = factsOf(kind).lastPin, taken = kind == BridgeKind::Ch341 ? 3 : Pins::none;
    for (int pin = first; pin <= last; ++pin)
        if (pin != taken && (word == canonicalName(pinName(kind, pin)) || word == std::to_string(pin)))
            return pin;
    throw ValueError(fmt::format("{} is not a free pin of this bridge; use {} to {}{}", inQuotes(text),
                                 pinName(kind, first), pinName(kind, last),
                                 taken == Pins::none ? "" : ", but not " + pinName(kind, taken)));
}

} // namespace

std::string pinName(BridgeKind kind, int pin) {
    if (pin == Pins::none)
        return "none";
    if (kind == BridgeKind::Ftdi && pin >= 8)
        return fmt::format("AC{}", pin - 8);
    return factsOf(kind).pinPrefix + std::to_string(pin);
}

Pins parsePins(std::string_view text, BridgeKind kind, BusKind bus, const Pins* defaults) {
    const std::vector<PinRole> roles = rolesOf(kind, bus);
    Pins pins;
    if (kind == BridgeKind::Ftdi)
        pins = {.clock = 0, .data = 1};
    for (const PinRole& role : roles)
        pins.*role.member = (defaults ? *defaults : factsOf(kind).defaults).*role.member;

    for (const std::string_view choice : split(text, ',')) {
        if (trimmed(choice).empty())
            continue;
        const std::vector<std::string_view> sides = split(choice, '=');
        if (sides.size() != 2)
            throw ValueError(fmt::format("{} does not choose a pin; write them as in '{}'", inQuotes(choice),
                                         printPins(pins, kind, bus)));
        const PinRole& role =
            roles[chooseName(trimmed(sides[0]), namesOf(roles), "a signal that can be moved on this bridge and bus")];
        pins.*role.member = parsePin(trimmed(sides[1]), kind, bus);
        if (pins.*role.member == Pins::none && role.member != &Pins::reset && role.member != &Pins::select)
            throw ValueError(fmt::format("this bus needs a pin for {}; only cs and reset can be none", role.name));
    }

    std::map<int, std::string_view> users;
    for (const PinRole& role : roles) {
        const int pin = pins.*role.member;
        if (pin != Pins::none && !users.emplace(pin, role.name).second)
            throw ValueError(
                fmt::format("{} and {} are both on {}; move one of them", users[pin], role.name, pinName(kind, pin)));
    }
    return pins;
}

std::string printPins(const Pins& pins, BridgeKind kind, BusKind bus) {
    std::string text;
    for (const PinRole& role : rolesOf(kind, bus))
        text += fmt::format("{}{}={}", text.empty() ? "" : ",", role.name, pinName(kind, pins.*role.member));
    return text;
}

} // namespace oledlab
