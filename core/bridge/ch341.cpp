// The CH341A takes packets of 32 bytes, each of one command. Only the last of a transfer may be short.
#include "bridge/wch_i2c.h"

#include <utility>

namespace oledlab {
namespace {

class Ch341 {
public:
    static constexpr std::size_t packetSize = 32;

    explicit Ch341(const BridgeSetup& setup) {
        const std::shared_ptr<libusb_context> context = newUsbContext();
        pipe_ = openUsbPipe(context, requireUsbChip(context.get(), BridgeKind::Ch341, setup.device), 0x02);
        // The I2C clock shares its step with the bit that would choose SPI on two lines.
        const Byte speed = setup.bus.kind == BusKind::I2c ? wchI2cCodeFor(setup.bus.clockHz) : 1;
        queue({wch::i2cStream, static_cast<Byte>(wch::setSpeed + speed), wch::end});
        Byte outputs = setup.bus.kind == BusKind::I2c ? 0 : clockPin | dataPin;
        for (const int pin : {setup.pins.select, setup.pins.dataCommand, setup.pins.reset})
            outputs |= pin == Pins::none ? 0 : 1 << pin;
        queue({pinStream, static_cast<Byte>(setLevels | levels_), static_cast<Byte>(setDirections | outputs), pinsEnd});
        run();
    }

    std::string name() const { return pipe_->name(); }

    /// Pads the packet before, which only one with an end mark allows.
    void queue(const std::vector<Byte>& packet) {
        queue_.resize((queue_.size() + packetSize - 1) / packetSize * packetSize);
        queue_.insert(queue_.end(), packet.begin(), packet.end());
    }

    void queuePin(int pin, bool high) {
        if (pin == Pins::none || (levels_ >> pin & 1) == (high ? 1 : 0))
            return;
        levels_ ^= 1 << pin;
        queue({pinStream, static_cast<Byte>(setLevels | levels_), pinsEnd});
    }

    std::vector<Byte> run(std::size_t replies = 0) {
        if (!queue_.empty())
            pipe_->write(std::exchange(queue_, {}));
        return pipe_->read(replies);
    }

private:
    static constexpr Byte pinStream = 0xAB, setLevels = 0x80, setDirections = 0x40, pinsEnd = 0x20;
    static constexpr Byte clockPin = 1 << 3, dataPin = 1 << 5;

    std::unique_ptr<UsbPipe> pipe_;
    std::vector<Byte> queue_;
    Byte levels_ = 0x3F & ~clockPin;
};

class Ch341Spi final : public Bridge {
public:
    explicit Ch341Spi(const BridgeSetup& setup) : chip_(setup), pins_(setup.pins) {}

    void write(std::span<const Burst> bursts) override {
        constexpr Byte spiStream = 0xA8;
        chip_.queuePin(pins_.select, false);
        for (const Burst& burst : bursts) {
            chip_.queuePin(pins_.dataCommand, burst.isData);
            // The chip takes no more until the bytes that it clocked in have been read.
            forEachPiece(burst.bytes, Ch341::packetSize - 1, [&](Bytes piece) {
                std::vector<Byte> packet{spiStream};
                std::ranges::transform(piece, std::back_inserter(packet), lowestBitFirst);
                chip_.queue(packet);
                chip_.run(piece.size());
            });
        }
        chip_.queuePin(pins_.select, true);
        chip_.run();
    }

    void holdReset(bool held) override {
        chip_.queuePin(pins_.reset, !held);
        chip_.run();
    }

private:
    static Byte lowestBitFirst(Byte byte) {
        unsigned reversed = 0;
        for (int bit = 0; bit < 8; ++bit)
            reversed = reversed << 1 | (byte >> bit & 1);
        return static_cast<Byte>(reversed);
    }

    Ch341 chip_;
    Pins pins_;
};

/// Counted writes say nothing of acknowledges, so the address is asked for before and after each batch.
class Ch341I2c final : public I2cBridge {
public:
    explicit Ch341I2c(const BridgeSetup& setup)
        : I2cBridge(setup.bus.i2cAddress, 4096), chip_(setup), resetPin_(setup.pins.reset),
          ignoresAck_(setup.ignoresAck) {}

    void holdReset(bool held) override {
        chip_.queuePin(resetPin_, !held);
        chip_.run();
    }

private:
    /// A transfer must end within the pipe's patience, even at 20 kHz.
    static constexpr std::size_t mostPacketsQueued = 64;

    bool transmit(Byte address, std::span<const Transaction> transactions) override {
        if (!std::exchange(isBusKnown_, true) && probe(wch::reservedAddress))
            throw BridgeError::of(Fault::StuckBus, chip_.name());
        if (!probe(address) && !ignoresAck_)
            return false;
        for (std::size_t queued = 0; const Transaction& transaction : transactions) {
            for (const wch::I2cPacket& packet : wch::packetsOf(address, transaction, Ch341::packetSize)) {
                chip_.queue(packet.steps);
                if (++queued % mostPacketsQueued == 0)
                    chip_.run();
            }
        }
        return probe(address) || ignoresAck_;
    }

    /// A write step with no count sends one byte, and replies with its acknowledge.
    bool probe(Byte address) {
        chip_.queue(
            {wch::i2cStream, wch::start, wch::writeBytes, static_cast<Byte>(address << 1), wch::stop, wch::end});
        return (chip_.run(1)[0] & 0x80) == 0;
    }

    Ch341 chip_;
    int resetPin_;
    bool ignoresAck_;
    bool isBusKnown_ = false;
};

} // namespace

std::unique_ptr<Bridge> openCh341(const BridgeSetup& setup) {
    if (setup.bus.kind == BusKind::I2c)
        return std::make_unique<Ch341I2c>(setup);
    return std::make_unique<Ch341Spi>(setup);
}

} // namespace oledlab
