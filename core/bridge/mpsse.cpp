#include "bridge/mpsse.h"

#include "bridge/usb.h"

#include <ftdi.h>
#include <libusb.h>

#include <utility>

namespace oledlab {
namespace {

constexpr std::chrono::seconds mpssePatience{2};
constexpr std::size_t longestShift = 65536;
/// An estimate: FTDI's examples repeat a pin command four times to hold 600 ns.
constexpr Duration pinCommandTime{150};

} // namespace

Mpsse::Mpsse(const BridgeSetup& setup) : context_(ftdi_new(), ftdi_free) {
    ftdi_context* const ftdi = context_.get();
    const UsbChip chip = requireUsbChip(ftdi ? ftdi->usb_ctx : nullptr, BridgeKind::Ftdi, setup.device);
    name_ = "the " + chip.model;
    if (setup.channelB && chip.model == "FT232H")
        throw BridgeError(Fault::NoDevice, name_ + " has no channel B; leave ':B' out");
    const Pins& pins = setup.pins;
    if (chip.model == "FT4232H" && std::max({pins.clock, pins.data, pins.select, pins.dataCommand, pins.reset}) >= 8)
        throw BridgeError(Fault::Refused, name_ + " has no AC pins; use AD0 to AD7");
    ftdi_set_interface(ftdi, setup.channelB ? INTERFACE_B : INTERFACE_A);
    ftdi->usb_read_timeout = ftdi->usb_write_timeout = std::chrono::milliseconds(mpssePatience).count();
    if (const int result = ftdi_usb_open_dev(ftdi, chip.device.get()); result < 0)
        throw BridgeError::of(result == -5 || result == -3 ? Fault::Busy : Fault::Unplugged, name_);
    if (ftdi_write_data_set_chunksize(ftdi, 1 << 17) < 0 || ftdi_set_latency_timer(ftdi, 1) < 0 ||
        ftdi_set_bitmode(ftdi, 0, BITMODE_RESET) < 0 || ftdi_set_bitmode(ftdi, 0, BITMODE_MPSSE) < 0 ||
        ftdi_tcioflush(ftdi) < 0)
        throw BridgeError::of(Fault::Unplugged, name_);

    // The engine answers an unknown opcode with FA and the opcode, which shows that we are in step.
    queue({0xAA});
    if (exchange(2) != std::vector<Byte>{0xFA, 0xAA})
        throw BridgeError(Fault::Refused, name_ + " did not enter MPSSE mode; plug it in again");

    const std::uint32_t divisor = dividerFor(mpsseBaseHz(setup.bus.kind), setup.bus.clockHz) - 1;
    queue({mpsse::fastClock, mpsse::noAdaptiveClock, mpsse::noLoopback,
           setup.bus.kind == BusKind::I2c ? mpsse::threePhase : mpsse::twoPhase, mpsse::setDivisor,
           static_cast<Byte>(divisor), static_cast<Byte>(divisor >> 8)});
}

bool Mpsse::hasOpenDrain() const {
    return context_->type == TYPE_232H;
}

void Mpsse::queueBytesOut(Bytes bytes) {
    forEachPiece(bytes, longestShift, [&](Bytes piece) {
        const std::size_t length = piece.size() - 1;
        queue({mpsse::writeBytes, static_cast<Byte>(length), static_cast<Byte>(length >> 8)});
        queue_.insert(queue_.end(), piece.begin(), piece.end());
    });
}

void Mpsse::drive(int pin, bool high) {
    if (pin == Pins::none)
        return;
    outputs_ |= 1U << pin;
    levels_ = (levels_ & ~(1U << pin)) | (high ? 1U << pin : 0);
}

void Mpsse::release(int pin) {
    outputs_ &= ~(1U << pin);
}

void Mpsse::queuePins(Duration hold) {
    const unsigned highPins = (outputs_ & 0xFF00) | levels_ >> 8;
    if (std::exchange(queuedHighPins_, highPins) != highPins && context_->type != TYPE_4232H)
        queue({mpsse::setHighPins, static_cast<Byte>(levels_ >> 8), static_cast<Byte>(outputs_ >> 8)});
    do {
        queue({mpsse::setLowPins, static_cast<Byte>(levels_), static_cast<Byte>(outputs_)});
        hold -= pinCommandTime;
    } while (hold > Duration::zero());
}

std::vector<Byte> Mpsse::run(std::size_t replies) {
    queue({mpsse::readLowPins}); // Its reply comes after all else has left the pins.
    std::vector<Byte> reply = exchange(replies + 1);
    reply.pop_back();
    return reply;
}

std::vector<Byte> Mpsse::exchange(std::size_t replies) {
    queue({mpsse::replyNow});
    const std::vector<Byte> sent = std::exchange(queue_, {});
    const bool written = ftdi_write_data(context_.get(), sent.data(), static_cast<int>(sent.size())) >= 0;

    // libftdi gives the cause of a failed read only, so read even after a failed write.
    std::vector<Byte> reply(replies);
    const auto deadline = std::chrono::steady_clock::now() + mpssePatience;
    for (std::size_t got = 0; got < replies;) {
        const int count = ftdi_read_data(context_.get(), &reply[got], static_cast<int>(replies - got));
        if (count < 0)
            throw BridgeError::of(count == LIBUSB_ERROR_TIMEOUT ? Fault::Timeout : Fault::Unplugged, name_);
        if (!written || (count == 0 && std::chrono::steady_clock::now() > deadline))
            throw BridgeError::of(Fault::Timeout, name_);
        got += static_cast<std::size_t>(count);
    }
    return reply;
}

} // namespace oledlab
