// The host's side of docs/serial-protocol.md.
#include "bridge/serial_bridge.h"

#include "bridge/serial_packet.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

/// One request at a time, sent again until it is answered.
class SketchLink {
public:
    enum Request : Byte { Hello = 1, Configure, HoldReset, SpiCommand, SpiData, I2cWrite };

    SketchLink(const BridgeSetup& setup, std::unique_ptr<SerialLine> line)
        : line_(std::move(line)), name_("the board on " + setup.device) {
        // Opening the port restarts most boards. A Mega's boot loader stays for good if it hears anything in its first
        // second, and others swallow the first greetings.
        for (const auto end = Clock::now() + bootTime; Clock::now() < end;)
            line_->read(replyTime);

        const std::optional<SerialPacket> greeting = exchange(Hello, {}, std::chrono::seconds(5));
        if (!greeting || greeting->payload.empty())
            throw BridgeError(Fault::Timeout,
                              fmt::format("{} timed out with no greeting at {} baud; upload the sketch "
                                          "oledlab_bridge.ino ('oledlab-cli bridges --sketch' prints it)",
                                          name_, setup.baud));
        if (greeting->payload[0] != version || greeting->payload.size() < 2 || greeting->payload[1] < 2)
            throw BridgeError(Fault::Refused, fmt::format("{} speaks version {} of the protocol, not {}; upload the "
                                                          "sketch that came with this program",
                                                          name_, greeting->payload[0], version));
        longestI2c_ = std::min<std::size_t>(greeting->payload[1], SerialPacket::longestPayload - 1);

        Pins pins = setup.pins;
        if (const std::vector<Byte>& told = greeting->payload; told.size() >= 6) {
            const Pins defaults{
                .select = told[2], .dataCommand = told[3], .reset = told[setup.bus.kind == BusKind::I2c ? 5 : 4]};
            pins = parsePins(setup.statedPins, BridgeKind::Serial, setup.bus.kind, &defaults);
        }

        const auto byte = [](auto value) { return static_cast<Byte>(value); };
        const std::uint32_t clock = setup.bus.clockHz;
        request(Configure,
                std::array{byte(setup.bus.kind == BusKind::I2c ? 2 : 1), byte(clock >> 24), byte(clock >> 16),
                           byte(clock >> 8), byte(clock), byte(pins.select), byte(pins.dataCommand), byte(pins.reset)});
    }

    std::size_t longestI2c() const { return longestI2c_; }
    void holdReset(bool held) { request(HoldReset, std::array{static_cast<Byte>(held)}); }

    /// False for a NACK on I2C.
    bool request(Request code, Bytes payload) {
        const std::optional<SerialPacket> reply = exchange(code, payload, std::chrono::seconds(3));
        if (!reply)
            throw BridgeError::of(Fault::Timeout, name_);
        switch (reply->code) {
        case Done: return true;
        case Nack: return false;
        case Stuck: throw BridgeError::of(Fault::StuckBus, name_);
        case NotConfigured:
            throw BridgeError(Fault::Unplugged, name_ + " restarted; check its power supply, and connect again");
        default: throw refusal(reply->payload);
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    enum Status : Byte { Done = 0x80, Damaged, Nack, Stuck, NotConfigured };

    static constexpr Byte version = 1;
    static constexpr std::chrono::milliseconds replyTime{250}, quietTime{5}, bootTime{1500};

    BridgeError refusal(Bytes why) const {
        constexpr std::array causes{"the board has no such pin", "it is one of the bus's own pins",
                                    "it is wired to the board's flash"};
        if (why.size() < 2 || why[1] < 1 || why[1] > causes.size())
            return BridgeError::of(Fault::Refused, name_);
        return {Fault::Refused,
                fmt::format("{} refuses pin {}: {}; choose another", name_, why[0], causes[why[1] - 1U])};
    }

    std::optional<SerialPacket> exchange(Request code, Bytes payload, Duration patience) {
        const std::vector<Byte> frame = encodeSerialPacket({++sequence_, code, {payload.begin(), payload.end()}});
        for (const auto deadline = Clock::now() + patience; Clock::now() < deadline;) {
            line_->write(frame);
            if (std::optional<SerialPacket> reply = awaitReply())
                return reply;
        }
        return std::nullopt;
    }

    /// After damage this waits only for the line to fall quiet, so that one frame at most is ever on its way.
    std::optional<SerialPacket> awaitReply() {
        bool damaged = false;
        for (const auto deadline = Clock::now() + replyTime; Clock::now() < deadline;) {
            const std::vector<Byte> bytes = line_->read(damaged ? quietTime : replyTime);
            if (bytes.empty())
                break;
            for (const Byte byte : bytes) {
                if (byte != 0) {
                    if (received_.size() < 255)
                        received_.push_back(byte);
                } else if (!received_.empty()) {
                    std::optional<SerialPacket> reply = decodeSerialPacket(received_);
                    received_.clear();
                    if (!reply || reply->code == Damaged)
                        damaged = true;
                    else if (reply->sequence == sequence_ && reply->code >= Done)
                        return reply;
                }
            }
        }
        return std::nullopt;
    }

    std::unique_ptr<SerialLine> line_;
    std::string name_;
    std::vector<Byte> received_;
    std::size_t longestI2c_ = 0;
    Byte sequence_ = 0;
};

class SketchSpi final : public Bridge {
public:
    explicit SketchSpi(SketchLink link) : link_(std::move(link)) {}

    void write(std::span<const Burst> bursts) override {
        for (const Burst& burst : bursts)
            forEachPiece(burst.bytes, SerialPacket::longestPayload, [&](Bytes piece) {
                link_.request(burst.isData ? SketchLink::SpiData : SketchLink::SpiCommand, piece);
            });
    }
    void holdReset(bool held) override { link_.holdReset(held); }

private:
    SketchLink link_;
};

class SketchI2c final : public I2cBridge {
public:
    SketchI2c(SketchLink link, Byte address) : I2cBridge(address, link.longestI2c()), link_(std::move(link)) {}

    void holdReset(bool held) override { link_.holdReset(held); }

private:
    bool transmit(Byte address, std::span<const Transaction> transactions) override {
        return std::all_of(transactions.begin(), transactions.end(), [&](Transaction bytes) {
            bytes.insert(bytes.begin(), address);
            return link_.request(SketchLink::I2cWrite, bytes);
        });
    }

    SketchLink link_;
};

} // namespace

std::unique_ptr<Bridge> openSerialBridge(const BridgeSetup& setup, std::unique_ptr<SerialLine> line) {
    SketchLink link(setup, std::move(line));
    if (setup.bus.kind == BusKind::I2c)
        return std::make_unique<SketchI2c>(std::move(link), setup.bus.i2cAddress);
    return std::make_unique<SketchSpi>(std::move(link));
}

} // namespace oledlab
