// A message to the CH347 is a command, a 16-bit length and a payload, the same in its vendor and HID modes.
#include "bridge/wch_i2c.h"

#include <utility>

namespace oledlab {
namespace {

class Ch347 {
public:
    static constexpr std::size_t longestMessage = 510, headerSize = 3;

    explicit Ch347(const BridgeSetup& setup) {
        const std::shared_ptr<libusb_context> context = newUsbContext();
        const UsbChip chip = requireUsbChip(context.get(), BridgeKind::Ch347, setup.device);
        isTypeF_ = chip.model == "CH347F";
        for (const int pin : {setup.pins.dataCommand, setup.pins.reset})
            if (!isTypeF_ && (setup.bus.kind == BusKind::I2c ? pin == 3 : pin == 0 || pin == 2))
                throw BridgeError(Fault::Refused,
                                  pinName(setup.kind, pin) +
                                      " of the CH347T is a pin of this bus; use GPIO1, or GPIO4 to GPIO7");
        pipe_ = openUsbPipe(context, chip, 0x06);
        if (isTypeF_) // Its pins have other uses, until they are given to SPI and I2C.
            ask(assignPins, {0x81, 0x00, 0x81, 0x81, 0, 0, 0, 0});
        setPin(setup.pins.reset, true);
    }

    UsbPipe& pipe() { return *pipe_; }

    void tell(Byte command, const std::vector<Byte>& payload) {
        std::vector<Byte> message{command, static_cast<Byte>(payload.size()), static_cast<Byte>(payload.size() >> 8)};
        std::ranges::copy(payload, std::back_inserter(message));
        pipe_->write(message);
    }

    /// Gives the payload of the reply.
    std::vector<Byte> ask(Byte command, const std::vector<Byte>& payload, std::size_t replySize = 1) {
        tell(command, payload);
        const std::vector<Byte> reply = pipe_->read(headerSize + replySize);
        if (reply[0] != command)
            throw BridgeError(Fault::Timeout, pipe_->name() + " is out of step; plug it in again");
        return {reply.begin() + headerSize, reply.end()};
    }

    void setPin(int pin, bool high) {
        constexpr Byte setGpio = 0xCC, outputLow = 0xF0, outputHigh = 0xF8;
        if (pin == Pins::none)
            return;
        std::vector<Byte> pins(8); // With 0, a pin stays as it is.
        pins[static_cast<std::size_t>(pin)] = high ? outputHigh : outputLow;
        ask(setGpio, pins, pins.size());
    }

    /// Later chips can divide another clock than 60 MHz, and another program may have chosen one.
    void takeUsualBaseClock() {
        constexpr Byte getVersion = 0xCA, setBaseClock = 0xE1, sixtyMegahertz = 4;
        const std::vector<Byte> version = ask(getVersion, {0}, 4);
        if (isTypeF_ || version[0] + 256 * version[1] >= 0x0341)
            ask(setBaseClock, {sixtyMegahertz});
    }

private:
    static constexpr Byte assignPins = 0xE2;

    std::unique_ptr<UsbPipe> pipe_;
    bool isTypeF_ = false;
};

class Ch347Spi final : public Bridge {
public:
    explicit Ch347Spi(const BridgeSetup& setup) : chip_(setup), pins_(setup.pins) {
        chip_.takeUsualBaseClock();
        // What is left at 0 gives mode 0, the highest bit first, and chip selects that are active low.
        std::vector<Byte> settings(26);
        settings[2] = 0x04;
        settings[3] = 0x01;
        settings[11] = 0x02;
        settings[12] = static_cast<Byte>(8 * ch347HalvingsFor(setup.bus.clockHz));
        settings[16] = 0x07;
        chip_.ask(setUpSpi, settings);
        select(false);
    }

    void write(std::span<const Burst> bursts) override {
        select(true);
        for (const Burst& burst : bursts) {
            if (std::exchange(isData_, burst.isData) != burst.isData)
                chip_.setPin(pins_.dataCommand, burst.isData);
            forEachPiece(burst.bytes, Ch347::longestMessage - Ch347::headerSize, [&](Bytes piece) {
                chip_.ask(writeSpi, {piece.begin(), piece.end()});
            });
        }
        select(false);
    }

    void holdReset(bool held) override { chip_.setPin(pins_.reset, !held); }

private:
    static constexpr Byte setUpSpi = 0xC0, setSelects = 0xC1, writeSpi = 0xC4;

    void select(bool isSelected) {
        std::vector<Byte> selects(10); // CS1 stays as it is.
        selects[0] = isSelected ? 0x80 : 0xC0;
        chip_.tell(setSelects, selects);
    }

    Ch347 chip_;
    Pins pins_;
    std::optional<bool> isData_;
};

class Ch347I2c final : public I2cBridge {
public:
    explicit Ch347I2c(const BridgeSetup& setup)
        : I2cBridge(setup.bus.i2cAddress, 4096), chip_(setup), resetPin_(setup.pins.reset),
          ignoresAck_(setup.ignoresAck) {
        chip_.pipe().write(
            std::array{wch::i2cStream, static_cast<Byte>(wch::setSpeed + wchI2cCodeFor(setup.bus.clockHz)), wch::end});
    }

    void holdReset(bool held) override { chip_.setPin(resetPin_, !held); }

private:
    bool transmit(Byte address, std::span<const Transaction> transactions) override {
        if (!std::exchange(isBusKnown_, true) && isAcknowledged(wch::reservedAddress, {}))
            throw BridgeError::of(Fault::StuckBus, chip_.pipe().name());
        return std::ranges::all_of(
            transactions, [&](const Transaction& each) { return isAcknowledged(address, each) || ignoresAck_; });
    }

    /// Each byte is answered: 1 for an acknowledge.
    bool isAcknowledged(Byte address, Bytes transaction) {
        std::ptrdiff_t refusals = 0;
        for (const wch::I2cPacket& packet : wch::packetsOf(address, transaction, Ch347::longestMessage)) {
            chip_.pipe().write(packet.steps);
            refusals += std::ranges::count(chip_.pipe().read(packet.busBytes), 0);
        }
        return refusals == 0;
    }

    Ch347 chip_;
    int resetPin_;
    bool ignoresAck_;
    bool isBusKnown_ = false;
};

} // namespace

std::unique_ptr<Bridge> openCh347(const BridgeSetup& setup) {
    if (setup.bus.kind == BusKind::I2c)
        return std::make_unique<Ch347I2c>(setup);
    return std::make_unique<Ch347Spi>(setup);
}

} // namespace oledlab
