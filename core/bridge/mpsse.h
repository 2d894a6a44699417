#pragma once

#include "bridge/ftdi_port.h"

namespace oledlab {

/// Opcodes of the engine, from FTDI's AN_108.
namespace mpsse {
inline constexpr Byte writeBytes = 0x11, writeBits = 0x13, readBits = 0x22;
inline constexpr Byte setLowPins = 0x80, readLowPins = 0x81, setHighPins = 0x82;
inline constexpr Byte noLoopback = 0x85, setDivisor = 0x86, replyNow = 0x87, fastClock = 0x8A;
inline constexpr Byte threePhase = 0x8C, twoPhase = 0x8D, noAdaptiveClock = 0x97, openDrain = 0x9E;
} // namespace mpsse

/// The serial engine of an FT232H, FT2232H or FT4232H. Pins and data share one queue, which goes out as one USB write.
class Mpsse {
public:
    /// Opens the chip and queues its clock; no pin is driven yet.
    explicit Mpsse(const BridgeSetup& setup);

    std::string name() const { return port_->name(); }
    bool hasOpenDrain() const { return port_->model() == "FT232H"; }

    void queue(std::initializer_list<Byte> bytes) { queue_.insert(queue_.end(), bytes); }
    void queueBytesOut(Bytes bytes);

    /// Changes a pin at the next queuePins(); Pins::none is ignored.
    void drive(int pin, bool high);
    void release(int pin);
    /// Sets the pins, and keeps them so for at least `hold`.
    void queuePins(Duration hold = {});

    /// Sends the queue and returns once it has run, with the bytes that it asked for.
    std::vector<Byte> run(std::size_t replies = 0);

private:
    std::vector<Byte> exchange(std::size_t replies);

    std::unique_ptr<FtdiPort> port_;
    std::vector<Byte> queue_;
    unsigned levels_ = 0;
    unsigned outputs_ = 0;
    unsigned queuedHighPins_ = ~0U;
};

} // namespace oledlab
