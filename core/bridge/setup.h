#pragma once

#include "bridge/pins.h"
#include "script/program.h"

namespace oledlab {

inline constexpr int sketchBaud = 500'000;
inline constexpr const char* bridgeChoices = "ftdi, ch341, ch347, mcp2221, serial:PORT or linux:DEVICE";

/// What the user chose. Whatever is left unstated follows from the script, the chip and the bridge.
struct BridgeOptions {
    std::string bridge; ///< A kind, with any place, as in ftdi:1-4:B, ch341, serial:COM3 or linux:/dev/i2c-1
    Bus bus{};
    bool overclock = false; ///< Allows a clock past the datasheet's.
    std::string pins{};     ///< "dc=AD4,reset=none"
    int baud = sketchBaud;
    std::string gpioChip{};
    bool ignoresAck = false;  ///< For a module that gives none on I2C.
    bool waitsForVcc = false; ///< Sending pauses before the display is first turned on.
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

    std::string caution{}; ///< A sentence about a choice that is allowed, but may not work.

    /// "SPI at 10 MHz", or "I2C at 400 kHz, address 3C"
    std::string describeBus() const;
};

/// Opens nothing. Throws ValueError with the reason for a pairing, clock or pin that cannot work.
BridgeSetup settleBridge(const BridgeOptions& options, const Chip& chip, const Bus& scriptBus = {});
/// Also keeps to the module's own buses, and by default to its own fastest clock.
BridgeSetup settleBridge(const BridgeOptions& options, const Panel& panel, const Bus& scriptBus);
/// Also refuses a stream that no serial bus can carry.
BridgeSetup settleBridge(const BridgeOptions& options, const Program& program);
/// For an I2C scan, which needs no script.
BridgeSetup settleScan(BridgeOptions options);

} // namespace oledlab
