#pragma once

#include "bridge/kinds.h"

namespace oledlab {

/// The defaults, changed by text such as "dc=AD4,reset=none". Throws ValueError.
/// A board that has told its own defaults gives them as `defaults`.
Pins parsePins(std::string_view text, BridgeKind kind, BusKind bus, const Pins* defaults = nullptr);
/// Every pin that can be changed, as parsePins reads it.
std::string printPins(const Pins& pins, BridgeKind kind, BusKind bus);
/// "AD5", "GP0", "D9" or "GPIO24"
std::string pinName(BridgeKind kind, int pin);

} // namespace oledlab
