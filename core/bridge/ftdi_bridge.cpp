#include "bridge/devices.h"
#include "bridge/mpsse.h"

#include <utility>

namespace oledlab {
namespace {

Duration halfPeriodOf(const Bus& bus) {
    return Duration(std::chrono::milliseconds(500)) / bus.clockHz;
}

/// SPI mode 0, in 8-bit words with a D/C pin or 9-bit words without.
class FtdiSpi final : public Bridge {
public:
    explicit FtdiSpi(const BridgeSetup& setup) : engine_(setup), pins_(setup.pins), bus_(setup.bus) {
        for (const int pin : {pins_.clock, pins_.data, pins_.dataCommand})
            engine_.drive(pin, false);
        engine_.drive(pins_.select, true);
        holdReset(false);
    }

    void write(std::span<const Burst> bursts) override {
        engine_.drive(pins_.select, false);
        for (const Burst& burst : bursts) {
            engine_.drive(pins_.dataCommand, burst.isData);
            engine_.queuePins();
            if (bus_.kind == BusKind::Spi)
                shift(burst.bytes, 8 * burst.bytes.size());
            else
                shift(nineBitWords(burst), 9 * burst.bytes.size());
        }
        engine_.drive(pins_.select, true);
        engine_.queuePins();
        engine_.run();
    }

    void holdReset(bool held) override {
        engine_.drive(pins_.reset, !held);
        engine_.queuePins();
        engine_.run();
    }

private:
    static std::vector<Byte> nineBitWords(const Burst& burst) {
        std::vector<Byte> packed((9 * burst.bytes.size() + 7) / 8);
        for (std::size_t index = 0; index < burst.bytes.size(); ++index) {
            const unsigned word = ((burst.isData ? 0x100U : 0) | burst.bytes[index]) << (7 - index % 8);
            packed[9 * index / 8] |= static_cast<Byte>(word >> 8);
            packed[9 * index / 8 + 1] = static_cast<Byte>(word);
        }
        return packed;
    }

    void shift(Bytes bytes, std::size_t bits) {
        if (pins_.clock == 0 && pins_.data == 1) {
            engine_.queueBytesOut(bytes.first(bits / 8));
            if (bits % 8 != 0)
                engine_.queue({mpsse::writeBits, static_cast<Byte>(bits % 8 - 1), bytes.back()});
            return;
        }
        // The shift register is tied to AD0 and AD1, so other pins are toggled one edge at a time.
        for (std::size_t bit = 0; bit < bits; ++bit) {
            engine_.drive(pins_.data, (bytes[bit / 8] << bit % 8 & 0x80) != 0);
            engine_.queuePins(halfPeriodOf(bus_));
            engine_.drive(pins_.clock, true);
            engine_.queuePins(halfPeriodOf(bus_));
            engine_.drive(pins_.clock, false);
        }
        engine_.queuePins();
    }

    Mpsse engine_;
    Pins pins_;
    Bus bus_;
};

/// SCL on AD0; SDA out on AD1, and in on AD2. Hundreds of bytes are queued, and then all their ACKs are read.
class FtdiI2c final : public I2cBridge {
public:
    explicit FtdiI2c(const BridgeSetup& setup)
        : I2cBridge(setup.bus.i2cAddress, 4096), engine_(setup), resetPin_(setup.pins.reset),
          ignoresAck_(setup.ignoresAck),
          hold_(halfPeriodOf(setup.bus) * 11 / 10) { // Fast mode wants 1.3 µs of free bus, in a period of 2.5.
        if (engine_.hasOpenDrain())
            engine_.queue({mpsse::openDrain, 0x07, 0x00});
        engine_.drive(scl, true);
        holdReset(false);
    }

    void holdReset(bool held) override {
        engine_.drive(resetPin_, !held);
        engine_.queuePins();
        engine_.run();
    }

private:
    static constexpr int scl = 0, sdaOut = 1;
    static constexpr Byte idleLines = 0b101;
    static constexpr std::size_t mostAcksQueued = 768; ///< The FT232H holds 1024 replies.

    bool transmit(Byte address, std::span<const Transaction> transactions) override {
        // A line that is held low would read as an ACK for every byte.
        engine_.queue({mpsse::readLowPins});
        linesQueued_ = true;
        bool acknowledged = true;
        for (auto each = transactions.begin(); acknowledged && each != transactions.end(); ++each) {
            setLines(true, false, hold_); // START
            setLines(false, false, hold_);
            acknowledged = put(static_cast<Byte>(address << 1)) &&
                           std::all_of(each->begin(), each->end(), [&](Byte byte) { return put(byte); });
            setLines(false, false, hold_); // STOP
            setLines(true, false, hold_);
            setLines(true, true, hold_);
        }
        return collectAcks() && acknowledged;
    }

    void setLines(bool clock, bool data, Duration hold = {}) {
        engine_.drive(scl, clock);
        engine_.drive(sdaOut, false);
        if (data)
            engine_.release(sdaOut);
        engine_.queuePins(hold);
    }

    bool put(Byte byte) {
        setLines(false, false);
        engine_.queueBytesOut({&byte, 1});
        setLines(false, true);
        engine_.queue({mpsse::readBits, 0});
        return ++acksQueued_ < mostAcksQueued || collectAcks();
    }

    bool collectAcks() {
        const bool hasLines = std::exchange(linesQueued_, false);
        const std::vector<Byte> reply = engine_.run(std::exchange(acksQueued_, 0) + (hasLines ? 1 : 0));
        if (hasLines && (reply[0] & idleLines) != idleLines)
            throw BridgeError::of(Fault::StuckBus, engine_.name());
        return ignoresAck_ ||
               std::none_of(reply.begin() + (hasLines ? 1 : 0), reply.end(), [](Byte bit) { return (bit & 1) != 0; });
    }

    Mpsse engine_;
    int resetPin_;
    bool ignoresAck_;
    Duration hold_;
    std::size_t acksQueued_ = 0;
    bool linesQueued_ = false;
};

} // namespace

std::unique_ptr<Bridge> openFtdi(const BridgeSetup& setup) {
    if (setup.bus.kind == BusKind::I2c)
        return std::make_unique<FtdiI2c>(setup);
    return std::make_unique<FtdiSpi>(setup);
}

} // namespace oledlab
