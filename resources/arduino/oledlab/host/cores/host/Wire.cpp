#include "Wire.h"

#include "board/board.h"

using namespace oledlab::board;

#define OLEDLAB_QUOTED(text) #text
#define OLEDLAB_NUMBER(macro) OLEDLAB_QUOTED(macro)

TwoWire Wire;

namespace {

/// Nine clocks a byte, and two for START and STOP.
uint64_t timeOnBus(size_t bytes, uint32_t hertz) {
    return (9 * bytes + 2) * second / hertz;
}

} // namespace

bool TwoWire::setClock(uint32_t hertz) {
    if (hertz > 0)
        hertz_ = min(hertz, 1'000'000U); // None of the boards goes faster.
    return true;
}

void TwoWire::beginTransmission(int address) {
    bytes_[0] = address & 0x7F;
    size_ = 1;
}

size_t TwoWire::write(uint8_t value) {
    if (size_ == sizeof bytes_) {
        note("Bytes are lost: Wire holds " OLEDLAB_NUMBER(
            OLEDLAB_WIRE_BUFFER) " on the board '" OLEDLAB_BOARD
                                 "', and the sketch writes more in one transmission. If the sketch is for another "
                                 "board, choose it with --board.");
        setWriteError();
        return 0;
    }
    bytes_[size_++] = value;
    return 1;
}

size_t TwoWire::write(const uint8_t* bytes, size_t size) {
    [[maybe_unused]] const size_t taken = Print::write(bytes, size);
#ifdef OLEDLAB_AVR
    return size; // Its library does not count what it drops.
#else
    return taken;
#endif
}

uint8_t TwoWire::endTransmission(bool) {
    constexpr uint8_t addressRefused = 2, otherFault = 4;
    const bool isAnswered = answersOnI2c(bytes_[0]);
    const uint64_t start = now();
    pass(timeOnBus(isAnswered ? size_ : 1, hertz_));
    if (!hasBegun_) {
        note("Nothing is sent on I2C until the sketch calls Wire.begin().");
        return otherFault;
    }
    report(Report::I2c, 0, hertz_, bytes_, size_, start);
#ifdef OLEDLAB_PICO
    const uint8_t refusal = size_ > 1 ? otherFault : addressRefused;
#else
    const uint8_t refusal = addressRefused;
#endif
    size_ = 1;
    return isAnswered ? 0 : refusal;
}

uint8_t TwoWire::requestFrom(int address, int count, int) {
    beginTransmission(address);
    unread_ = endTransmission() == 0 ? constrain(count, 0, min(255, OLEDLAB_WIRE_BUFFER)) : 0;
    return static_cast<uint8_t>(unread_);
}

int TwoWire::available() {
    sleep(4 * microsecond);
    return unread_;
}
