#include "bridge/setup.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "bus/i2c.h"

#include <fmt/core.h>

#include <filesystem>

namespace oledlab {
namespace {

BridgeSetup setupNamed(std::string_view name) {
    if (name.starts_with("COM") || name.starts_with("/dev/tty"))
        throw ValueError(fmt::format("a board on a serial port is named as serial:{}", name));
    const std::size_t colon = name.find(':');
    BridgeSetup setup;
    setup.kind =
        static_cast<BridgeKind>(chooseName(trimmed(name.substr(0, colon)), namesOf(allBridgeFacts()), "a bridge"));
    setup.device = colon == std::string_view::npos ? "" : trimmed(name.substr(colon + 1));
    if (setup.kind == BridgeKind::Ftdi) {
        const std::string channel = canonicalName(split(setup.device, ':').back());
        setup.channelB = channel == "b";
        if (channel == "a" || channel == "b")
            setup.device.resize(std::max<std::size_t>(setup.device.size(), 2) - 2);
    }
    if (setup.kind == BridgeKind::Serial && setup.device.empty())
        throw ValueError("name the port, as in serial:/dev/ttyACM0 or serial:COM3");
    if (setup.kind == BridgeKind::Linux && setup.device.empty())
        throw ValueError("name the device, as in linux:/dev/spidev0.0 or linux:/dev/i2c-1");
    return setup;
}

/// The one bus that a bridge is tied to, if any.
BusKind onlyBusOf(const BridgeSetup& setup) {
    if (setup.kind == BridgeKind::Mcp2221)
        return BusKind::I2c;
    const std::string file = std::filesystem::path(setup.device).filename().string();
    if (setup.kind == BridgeKind::Linux && file.starts_with("i2c"))
        return BusKind::I2c;
    return setup.kind == BridgeKind::Linux && file.starts_with("spidev") ? BusKind::Spi : BusKind::Unstated;
}

BusKind settleBusKind(const BridgeSetup& setup, BusKind wanted, const Chip& chip, BusKind scripted) {
    const BusKind only = onlyBusOf(setup);
    BusKind kind = wanted == BusKind::Unstated ? only : wanted;
    if (kind == BusKind::Unstated) {
        const bool usable = (scripted == BusKind::I2c && chip.limits.hasBus(BusKind::I2c)) ||
                            (scripted == BusKind::Spi3Wire && setup.kind == BridgeKind::Ftdi);
        kind = usable ? scripted : BusKind::Spi;
    }
    if (kind == BusKind::Parallel6800 || kind == BusKind::Parallel8080)
        throw ValueError("no bridge drives a parallel bus; strap the panel for SPI or I2C");
    if (kind != BusKind::I2c && setup.kind == BridgeKind::Mcp2221)
        throw ValueError("the MCP2221A has no SPI; use I2C, or another bridge");
    if (kind == BusKind::I2c && !chip.limits.hasBus(BusKind::I2c))
        throw ValueError(fmt::format("the {} has no I2C; use SPI{}", chip.name,
                                     only == BusKind::I2c ? ", on a bridge that has it" : ""));
    if (kind == BusKind::Spi3Wire && !chip.limits.hasBus(BusKind::Spi3Wire))
        throw ValueError(fmt::format("the {} has no 3-wire SPI; use 4-wire SPI", chip.name));
    if (kind == BusKind::Spi3Wire && setup.kind != BridgeKind::Ftdi)
        throw ValueError("only the ftdi bridge sends the 9-bit words of 3-wire SPI; use 4-wire SPI");
    if (only != BusKind::Unstated && kind != only)
        throw ValueError(fmt::format("{} is an {} device; use that bus, or another device", inQuotes(setup.device),
                                     only == BusKind::I2c ? "I2C" : "SPI"));
    return kind;
}

/// The clock that a bridge's own divider gives; 0 where only the bridge knows.
std::uint32_t exactClockOf(const BridgeSetup& setup) {
    const std::uint32_t wanted = setup.bus.clockHz;
    const auto divided = [&](std::uint32_t base) { return base / dividerFor(base, wanted); };
    const bool isI2c = setup.bus.kind == BusKind::I2c;
    switch (setup.kind) {
    case BridgeKind::Ftdi:
        return setup.pins.clock == 0 && setup.pins.data == 1 ? divided(mpsseBaseHz(setup.bus.kind)) : 0;
    case BridgeKind::Mcp2221: return divided(mcp2221BaseHz);
    case BridgeKind::Ch341: return isI2c ? wchI2cClocks[wchI2cCodeFor(wanted)] : wanted;
    case BridgeKind::Ch347:
        return isI2c ? wchI2cClocks[wchI2cCodeFor(wanted)] : ch347BaseHz >> ch347HalvingsFor(wanted);
    default: return 0;
    }
}

std::uint32_t settleClock(const BridgeSetup& setup, const BridgeOptions& options, const Chip& chip) {
    const bool isI2c = setup.bus.kind == BusKind::I2c;
    const std::uint32_t allowed = chip.limits.fastestClockHz(setup.bus.kind);
    const std::uint32_t wanted = options.bus.clockHz;
    // The common level shifters manage a few megahertz at best, and the serial line is slower than this anyway.
    constexpr std::uint32_t throughShifter = 1'000'000;
    const auto [slowest, fastest] = factsOf(setup.kind).clocksOn(setup.bus.kind);
    if (wanted == 0)
        return std::min(allowed, setup.kind == BridgeKind::Serial ? throughShifter : fastest);
    if (setup.kind == BridgeKind::Linux && isI2c)
        throw ValueError("Linux fixes the I2C clock at boot (dtparam=i2c_arm_baudrate on a Raspberry Pi); "
                         "leave the clock unstated");
    if (slowest == fastest && wanted != fastest)
        throw ValueError(fmt::format("this bridge's clock is fixed, at about {}; leave the clock unstated",
                                     formatFrequency(fastest)));
    if (wanted < slowest || wanted > fastest)
        throw ValueError(fmt::format("this bridge cannot make {}; use a clock from {} to {}", formatFrequency(wanted),
                                     formatFrequency(slowest), formatFrequency(fastest)));
    if (wanted > allowed && !options.overclock)
        throw ValueError(fmt::format("the {}'s datasheet allows at most {} on this bus; to try {}, choose to "
                                     "overclock (--overclock)",
                                     chip.name, formatFrequency(allowed), formatFrequency(wanted)));
    return wanted;
}

} // namespace

std::string BridgeSetup::describeBus() const {
    const std::uint32_t exact = exactClockOf(*this), hertz = exact != 0 ? exact : bus.clockHz;
    const std::string clock =
        (exact != 0 ? "" : "up to ") +
        (hertz < 1'000'000 ? fmt::format("{:.3g} kHz", hertz / 1e3) : fmt::format("{:.3g} MHz", hertz / 1e6));
    if (bus.kind != BusKind::I2c)
        return (bus.kind == BusKind::Spi ? "SPI at " : "3-wire SPI at ") + clock;
    return fmt::format("I2C at {}, address {:02X}", kind == BridgeKind::Linux ? "the system's clock" : clock,
                       bus.i2cAddress);
}

BridgeSetup settleBridge(const BridgeOptions& options, const Chip& chip, const Bus& scriptBus) {
    BridgeSetup setup = setupNamed(options.bridge);
    setup.bus.kind = settleBusKind(setup, options.bus.kind, chip, scriptBus.kind);
    setup.bus.clockHz = settleClock(setup, options, chip);
    if (setup.bus.kind == BusKind::I2c) {
        const Byte stated = options.bus.i2cAddress != 0 ? options.bus.i2cAddress : scriptBus.i2cAddress;
        setup.bus.i2cAddress = addressOn({BusKind::I2c, stated});
        if (!isPanelAddress(setup.bus.i2cAddress))
            throw ValueError("these chips answer at 3C or 3D, which boards print as 78 and 7A");
    } else if (options.bus.i2cAddress != 0) {
        throw ValueError("SPI has no address; choose the I2C bus, or leave the address out");
    }
    setup.pins = parsePins(options.pins, setup.kind, setup.bus.kind);
    if (options.baud < 9600 || options.baud > 4'000'000)
        throw ValueError("the baud rate must be from 9600 to 4000000, and the same as in the sketch");
    setup.baud = options.baud;
    setup.gpioChip = options.gpioChip;
    setup.statedPins = options.pins;
    setup.ignoresAck = options.ignoresAck;
    if (setup.ignoresAck && setup.bus.kind != BusKind::I2c)
        throw ValueError("only I2C has an acknowledge to ignore; choose that bus, or leave out --no-ack");
    if (setup.ignoresAck && !factsOf(setup.kind).canIgnoreAck)
        throw ValueError("this bridge's own I2C stops at a missing acknowledge; use ftdi, ch341 or ch347 for a panel "
                         "that gives none");
    return setup;
}

BridgeSetup settleBridge(const BridgeOptions& options, const Panel& panel, const Bus& scriptBus) {
    BridgeSetup setup = settleBridge(options, *panel.chip, scriptBus);
    if (!panel.limits.hasBus(setup.bus.kind))
        throw ValueError(fmt::format("{} cannot be strapped for {}; choose another bus", panel.id,
                                     setup.bus.kind == BusKind::I2c   ? "I2C"
                                     : setup.bus.kind == BusKind::Spi ? "4-wire SPI"
                                                                      : "3-wire SPI"));
    const auto fastest = static_cast<std::uint32_t>(1000 * panel.limits.fastestSpiKhz);
    if (setup.bus.isSpi() && fastest > 0 && setup.bus.clockHz > fastest) {
        if (options.bus.clockHz == 0)
            setup.bus.clockHz = fastest;
        else if (!options.overclock)
            setup.caution = fmt::format("This module is rated for at most {}, so {} may give a wrong picture.",
                                        formatFrequency(fastest), formatFrequency(setup.bus.clockHz));
    }
    if (const std::uint32_t slowest = factsOf(setup.kind).clocksOn(setup.bus.kind).slowest; setup.bus.clockHz < slowest)
        throw ValueError(
            fmt::format("the panel file allows {}, and this bridge goes no slower than {}; use another bridge",
                        formatFrequency(setup.bus.clockHz), formatFrequency(slowest)));
    return setup;
}

BridgeSetup settleBridge(const BridgeOptions& options, const Program& program) {
    Bus scripted;
    for (const Event event : program.stream) {
        if (event.kind == EventKind::Words)
            throw ValueError(fmt::format("line {} sends words for a wide parallel bus, which SPI and I2C cannot "
                                         "carry; use 'function width=8' and 'data'",
                                         event.line));
        if (event.kind == EventKind::BusChange && scripted.kind == BusKind::Unstated)
            scripted = event.bus();
        const bool addressesPanel = event.kind == EventKind::I2c && isPanelAddress(event.bytes[0]);
        if (addressesPanel && scripted.i2cAddress == 0)
            scripted = {BusKind::I2c, event.bytes[0]};
    }
    return settleBridge(options, program.panel, scripted);
}

BridgeSetup settleScan(BridgeOptions options) {
    options.bus.kind = BusKind::I2c;
    options.ignoresAck = false;
    return settleBridge(options, *allChips()[0]); // All the chips with I2C have the same limits.
}

} // namespace oledlab
