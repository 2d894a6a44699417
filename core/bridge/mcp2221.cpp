// The MCP2221A takes one 64-byte HID report at a time, and answers each with another.
#include "bridge/devices.h"
#include "bridge/usb.h"

#include <hidapi.h>

#include <thread>

namespace oledlab {
namespace {

class Mcp2221 final : public I2cBridge {
public:
    explicit Mcp2221(const BridgeSetup& setup) : I2cBridge(setup.bus.i2cAddress, 4096), setup_(setup) {
        open();
        if (const Report report = status(); !isFree(report) || report[activityAt] == strayActivity)
            recover();
        const auto divider = static_cast<Byte>(dividerFor(mcp2221BaseHz, setup.bus.clockHz) - 2);
        if (ask({statusCommand, 0, 0, setSpeed, divider})[3] != setSpeed)
            throw failure(Fault::Refused);
    }

    void holdReset(bool held) override {
        std::vector<Byte> request(18);
        request[0] = setGpio;
        const auto at = static_cast<std::size_t>(2 + 4 * setup_.pins.reset);
        request[at] = 1;
        request[at + 1] = held ? 0 : 1;
        ask(request);
    }

private:
    using Report = std::array<Byte, 64>;
    using Clock = std::chrono::steady_clock;

    static constexpr Byte statusCommand = 0x10, setGpio = 0x50, setSram = 0x60, getSram = 0x61, writeI2c = 0x90;
    static constexpr Byte cancelTransfer = 0x10, setSpeed = 0x20;
    static constexpr Byte idle = 0x00, addressNack = 0x25, strayActivity = 0x08;
    static constexpr std::size_t bytesPerReport = 60;
    // Bytes 18 and 21 of the status are not in the datasheet; EasyMCP2221 reports what they mean.
    static constexpr std::size_t stateAt = 8, activityAt = 18, ackAt = 20, usedAt = 21, sclAt = 22, sdaAt = 23;
    static constexpr std::chrono::milliseconds patience{1000};

    static BridgeError failure(Fault fault) { return BridgeError::of(fault, "the MCP2221A"); }
    static bool isFree(const Report& report) { return report[stateAt] == idle && report[sclAt] && report[sdaAt]; }
    static bool isNack(const Report& report) {
        return report[stateAt] == addressNack || (report[stateAt] == idle && (report[ackAt] & 0x40) != 0);
    }
    /// The engine gave up on a START, an address, data or a STOP.
    static bool hasGivenUp(const Report& report) {
        const Byte state = report[stateAt];
        return state == 0x12 || state == 0x23 || state == 0x44 || state == 0x62;
    }

    void open() {
        const std::shared_ptr<libusb_context> context = newUsbContext();
        device_.reset(hid_open_path(requireUsbChip(context.get(), BridgeKind::Mcp2221, setup_.device).hidPath.c_str()));
        if (!device_)
            throw failure(Fault::Busy);

        if (setup_.pins.reset == Pins::none)
            return;
        // One command sets up all four GP pins, so the others are given what they had.
        const Report sram = ask({getSram});
        std::vector<Byte> request{setSram, 0, 0, 0, 0, 0, 0, 0x80, sram[22], sram[23], sram[24], sram[25]};
        request[8 + static_cast<std::size_t>(setup_.pins.reset)] = 0x10; // An output, high.
        ask(request);
    }

    /// Tries ever stronger cures.
    void recover() {
        if (isFree(cancel()))
            return;
        if (setup_.pins.reset != Pins::none) {
            holdReset(true); // A panel that is stuck in an ACK lets go of SDA.
            holdReset(false);
            if (isFree(cancel()))
                return;
        }
        send({0x70, 0xAB, 0xCD, 0xEF}); // The chip restarts, and leaves USB for a moment.
        device_.reset();
        for (int triesLeft = 6; !device_; --triesLeft) {
            std::this_thread::sleep_for(std::chrono::milliseconds(500));
            try {
                open();
            } catch (const BridgeError&) {
                device_.reset();
                if (triesLeft == 0)
                    throw;
            }
        }
        if (!isFree(status()))
            throw failure(Fault::StuckBus);
    }

    Report cancel() {
        if (status()[usedAt] != 0) // A cancel jams an engine that was never used.
            ask({statusCommand, 0, cancelTransfer});
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
        return status();
    }

    bool transmit(Byte address, std::span<const Transaction> transactions) override {
        for (const Transaction& transaction : transactions) {
            for (std::size_t at = 0; at < transaction.size(); at += bytesPerReport) {
                const Bytes piece = Bytes(transaction).subspan(at, std::min(bytesPerReport, transaction.size() - at));
                std::vector<Byte> request{writeI2c, static_cast<Byte>(transaction.size()),
                                          static_cast<Byte>(transaction.size() >> 8), static_cast<Byte>(address << 1)};
                std::copy(piece.begin(), piece.end(), std::back_inserter(request));
                // A piece is turned away while the one before it is still going out.
                for (const auto deadline = Clock::now() + patience; ask(request)[1] != 0;)
                    if (!isGoingWell(status(), deadline))
                        return false;
            }
            const auto deadline = Clock::now() + patience;
            Report report{};
            do {
                report = status();
                if (!isGoingWell(report, deadline))
                    return false;
            } while (report[stateAt] != idle);
        }
        return true;
    }

    /// False for a NACK. After any failure the engine has to be cancelled before it works again.
    bool isGoingWell(const Report& report, Clock::time_point deadline) {
        const bool isStalled = hasGivenUp(report) || Clock::now() > deadline;
        if (!isStalled && !isNack(report))
            return true;
        const bool freed = isFree(cancel());
        if (isStalled)
            throw failure(freed ? Fault::Timeout : Fault::StuckBus);
        return false;
    }

    Report status() { return ask({statusCommand}); }

    bool send(const std::vector<Byte>& request) {
        std::array<Byte, 1 + sizeof(Report)> numbered{};
        std::copy(request.begin(), request.end(), numbered.begin() + 1);
        return hid_write(device_.get(), numbered.data(), numbered.size()) >= 0;
    }

    Report ask(const std::vector<Byte>& request) {
        const bool sent = send(request);
        Report reply{};
        // An earlier program may have left a reply behind.
        for (int triesLeft = 4; triesLeft > 0; --triesLeft) {
            const int count =
                hid_read_timeout(device_.get(), reply.data(), reply.size(), static_cast<int>(patience.count()));
            if (count < 0)
                throw failure(Fault::Unplugged);
            if (count == 0 || !sent)
                break;
            if (reply[0] == request[0])
                return reply;
        }
        throw failure(Fault::Timeout);
    }

    BridgeSetup setup_;
    std::unique_ptr<hid_device, void (*)(hid_device*)> device_{nullptr, hid_close};
};

} // namespace

std::unique_ptr<Bridge> openMcp2221(const BridgeSetup& setup) {
    return std::make_unique<Mcp2221>(setup);
}

} // namespace oledlab
