#include "bridge/mpsse.h"

#include "bridge/d2xx.h"

#include <utility>

namespace oledlab {
namespace {

constexpr std::size_t longestShift = 65536;
/// An estimate: FTDI's examples repeat a pin command four times to hold 600 ns.
constexpr Duration pinCommandTime{150};

} // namespace

Mpsse::Mpsse(const BridgeSetup& setup) : port_(openD2xx(setup)) {
    if (!port_)
        port_ = openLibftdi(setup);

    // The engine answers an unknown opcode with FA and the opcode, which shows that we are in step.
    queue({0xAA});
    if (exchange(2) != std::vector<Byte>{0xFA, 0xAA})
        throw BridgeError(Fault::Refused, name() + " did not enter MPSSE mode; plug it in again");

    const std::uint32_t divisor = dividerFor(mpsseBaseHz(setup.bus.kind), setup.bus.clockHz) - 1;
    queue({mpsse::fastClock, mpsse::noAdaptiveClock, mpsse::noLoopback,
           setup.bus.kind == BusKind::I2c ? mpsse::threePhase : mpsse::twoPhase, mpsse::setDivisor,
           static_cast<Byte>(divisor), static_cast<Byte>(divisor >> 8)});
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
    if (std::exchange(queuedHighPins_, highPins) != highPins && port_->model() != "FT4232H")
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
    return port_->exchange(std::exchange(queue_, {}), replies);
}

} // namespace oledlab
