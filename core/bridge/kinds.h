#pragma once

#include "bus/event.h"

#include <string>

/// What tells one kind of bridge from another, beside its protocol.
namespace oledlab {

enum class BridgeKind : Byte { Ftdi, Mcp2221, Ch341, Ch347, Serial, Linux };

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

struct ClockRange {
    std::uint32_t slowest = 0; ///< With 0, the bridge lacks the bus.
    std::uint32_t fastest = 0;
};

struct BridgeFacts {
    std::string_view name;
    const char* chips; ///< As in "an MCP2221A was not found".
    const char* pinPrefix;
    int lastPin;
    Pins defaults; ///< The signals that can be moved have a pin here.
    ClockRange spi, i2c;
    bool canIgnoreAck;
    const char* levelWarning; ///< What could put 5 V on the panel.

    const ClockRange& clocksOn(BusKind bus) const { return bus == BusKind::I2c ? i2c : spi; }
};

/// In the order of BridgeKind.
std::span<const BridgeFacts> allBridgeFacts();
const BridgeFacts& factsOf(BridgeKind kind);

// The settings that give the fastest clock not above `hertz`.
/// MPSSE divides 30 MHz, and takes three half-periods a bit on I2C.
inline std::uint32_t mpsseBaseHz(BusKind bus) {
    return bus == BusKind::I2c ? 20'000'000 : 30'000'000;
}
inline constexpr std::uint32_t mcp2221BaseHz = 12'000'000;
inline std::uint32_t dividerFor(std::uint32_t baseHz, std::uint32_t hertz) {
    return (baseHz - 1) / hertz + 1;
}

/// The I2C clocks of the CH341A and the CH347, by their codes.
inline constexpr std::array<std::uint32_t, 4> wchI2cClocks{20'000, 100'000, 400'000, 750'000};
Byte wchI2cCodeFor(std::uint32_t hertz);
inline constexpr std::uint32_t ch347BaseHz = 60'000'000;
/// How many times the CH347 halves that.
Byte ch347HalvingsFor(std::uint32_t hertz);

} // namespace oledlab
