#include "Arduino.h"
#include "board/board.h"

using namespace oledlab::board;

HardwareSerial Serial(0);

int HardwareSerial::available() {
    sleep(4 * microsecond);
    if (!isWired_)
        note("The sketch listens to a second serial port, and nothing is wired to it.");
    return isWired_ ? typedCount() : 0;
}

int HardwareSerial::read() {
    return available() > 0 ? typed(true) : -1;
}

int HardwareSerial::peek() {
    return available() > 0 ? typed(false) : -1;
}

// A write waits only once the 64 bytes of the buffer are full.
size_t HardwareSerial::write(uint8_t letter) {
    if (isWired_)
        reportByte(Report::Serial, letter, 0);
    const uint64_t each = 10 * second / min(baud_, 4'000'000UL);
    busyUntil_ = max(busyUntil_, now()) + each;
    if (busyUntil_ > now() + 64 * each)
        pass(busyUntil_ - now() - 64 * each);
    return 1;
}
