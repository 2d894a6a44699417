#pragma once

#include "bridge/pins.h"
#include "script/program.h"

namespace oledlab {

inline constexpr int sketchBaud = 500'000;

/// What the user chose. Whatever is left unstated follows from the script, the chip and the bridge.
struct BridgeOptions {
    std::string bridge; ///< ftdi[:PLACE][:B], mcp2221[:PLACE], serial:PORT or linux:DEVICE
    Bus bus{};
    bool overclock = false; ///< Allows a clock past the datasheet's.
    std::string pins{};     ///< "dc=AD4,reset=none"
    int baud = sketchBaud;
    std::string gpioChip{};
    bool ignoresAck = false; ///< For a module that gives none on I2C.
};

/// Options that have been checked, with nothing left unstated.
struct BridgeSetup {
    BridgeKind kind = BridgeKind::Ftdi;
    std::string device{}; ///< A port, a device file, or a place on USB; empty takes the only one.
    bool channelB = false;
    Bus bus{}; ///< The bridge makes the fastest clock that it can, up to this one.
    Pins pins{};
    int baud = sketchBaud;
    std::string gpioChip{};
    bool ignoresAck = false;
    std::string statedPins{}; ///< As in the options. A board with the sketch may choose the others itself.

    /// "SPI at 10 MHz", or "I2C at 400 kHz, address 3C"
    std::string describeBus() const;
};

/// Opens nothing. Throws ValueError with the reason for a pairing, clock or pin that cannot work.
BridgeSetup settleBridge(const BridgeOptions& options, const Chip& chip, const Bus& scriptBus = {});
/// Also keeps the default clock within the module's own limit.
BridgeSetup settleBridge(const BridgeOptions& options, const Panel& panel, const Bus& scriptBus);
/// Also refuses a stream that no serial bus can carry.
BridgeSetup settleBridge(const BridgeOptions& options, const Program& program);
/// For an I2C scan, which needs no script.
BridgeSetup settleScan(BridgeOptions options);

// The dividers that give the fastest clock not above `hertz`.
/// MPSSE divides 30 MHz, and takes three half-periods a bit on I2C.
inline std::uint32_t mpsseBaseHz(BusKind bus) {
    return bus == BusKind::I2c ? 20'000'000 : 30'000'000;
}
inline constexpr std::uint32_t mcp2221BaseHz = 12'000'000;
inline std::uint32_t dividerFor(std::uint32_t baseHz, std::uint32_t hertz) {
    return (baseHz - 1) / hertz + 1;
}

} // namespace oledlab
