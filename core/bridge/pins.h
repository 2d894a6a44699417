#pragma once

#include "bus/event.h"

#include <string>

namespace oledlab {

enum class BridgeKind : Byte { Ftdi, Mcp2221, Serial, Linux };

/// A bridge's own pin numbers. On FTDI chips AD0 is 0 and AC0 is 8.
struct Pins {
    /// Not wired, not used on this bus, or fixed by the bridge.
    static constexpr int none = -1;

    int clock = none;
    int data = none;
    int select = none;
    int dataCommand = none;
    int reset = none;
};

/// The defaults, changed by text such as "dc=AD4,reset=none". Throws ValueError.
/// A board that has told its own defaults gives them as `defaults`.
Pins parsePins(std::string_view text, BridgeKind kind, BusKind bus, const Pins* defaults = nullptr);
/// Every pin that can be changed, as parsePins reads it.
std::string printPins(const Pins& pins, BridgeKind kind, BusKind bus);
/// "AD5", "GP0", "D9" or "GPIO24"
std::string pinName(BridgeKind kind, int pin);

} // namespace oledlab
