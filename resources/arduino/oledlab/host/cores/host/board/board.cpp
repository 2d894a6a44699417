#include "board.h"

#include "profile.h"
#include "system.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

namespace oledlab::board {
namespace {

uint64_t elapsed = 0, ordered = 0;

constexpr size_t longestPayload = 1 << 14;
char unsent[4 * longestPayload];
size_t unsentSize = 0;
/// The last report, while bytes may still be added to it.
Report growing{};
size_t growingAt = SIZE_MAX;

uint8_t typedBytes[1 << 16];
uint16_t typedFirst = 0, typedEnd = 0;

void flush() {
    const size_t size = unsentSize;
    unsentSize = 0;
    growingAt = SIZE_MAX;
    system::send(unsent, size);
}

const char* nextOrder() {
    static char buffer[4096];
    static size_t held = 0, taken = 0;
    memmove(buffer, buffer + taken, held -= taken);
    char* end = nullptr;
    while (!(end = static_cast<char*>(memchr(buffer, '\n', held))))
        held += system::receive(buffer + held, sizeof buffer - held);
    *end = 0;
    taken = end + 1 - buffer;
    return buffer;
}

void takeOrders() {
    report(Report::Reached, 0, 0);
    flush();
    // Pins change once time may pass again, since an interrupt's handler takes some.
    int changes[256][2], changeCount = 0;
    for (bool isWaiting = true; isWaiting;) {
        const char* order = nextOrder();
        unsigned long long time = 0;
        int pin = 0, value = 0;
        if (sscanf(order, "until %llu", &time) == 1) {
            ordered = time;
            isWaiting = false;
        } else if (sscanf(order, "pin %d %d", &pin, &value) == 2 && changeCount < 256) {
            changes[changeCount][0] = pin;
            changes[changeCount++][1] = value;
        } else if (sscanf(order, "type %d", &value) == 1 && typedCount() < UINT16_MAX) {
            typedBytes[typedEnd++] = static_cast<uint8_t>(value);
        }
    }
    for (int each = 0; each < changeCount; ++each)
        drivePin(changes[each][0], changes[each][1]);
}

/// Before the sketch's own globals, whose constructors may use pins.
__attribute__((constructor(101))) void powerUp() {
    system::start();
    const char* const name = OLEDLAB_BOARD_MARK OLEDLAB_BOARD;
    report(Report::Hello, 0, reportVersion, name, strlen(name));
    atexit([] { stop("The sketch ended by calling exit().", ""); });
    takeOrders();
}

} // namespace

uint64_t now() {
    return elapsed;
}

void pass(uint64_t nanoseconds) {
    const uint64_t end = elapsed + nanoseconds;
    while (end >= ordered) {
        elapsed = elapsed > ordered ? elapsed : ordered;
        takeOrders();
    }
    elapsed = elapsed > end ? elapsed : end;
}

void report(Report::Kind kind, uint8_t pin, uint32_t value, const void* bytes, size_t size, uint64_t start) {
    if (unsentSize + sizeof(Report) + size > sizeof unsent)
        flush();
    const Report header{start, value, static_cast<uint16_t>(size), kind, pin};
    memcpy(unsent + unsentSize, &header, sizeof header);
    if (size > 0)
        memcpy(unsent + unsentSize + sizeof header, bytes, size);
    unsentSize += sizeof header + size;
    growingAt = SIZE_MAX;
}

void reportByte(Report::Kind kind, uint8_t byte, uint32_t nanosecondsApart) {
    if (growingAt != SIZE_MAX && growing.kind == kind && growing.value == nanosecondsApart &&
        growing.size < longestPayload && unsentSize < sizeof unsent &&
        growing.nanoseconds + uint64_t{growing.size} * nanosecondsApart == elapsed) {
        unsent[unsentSize++] = static_cast<char>(byte);
        ++growing.size;
        memcpy(unsent + growingAt, &growing, sizeof growing);
        return;
    }
    report(kind, 0, nanosecondsApart, &byte, 1);
    growing = {elapsed, nanosecondsApart, 1, kind, 0};
    growingAt = unsentSize - sizeof growing - 1;
}

void note(const char* sentence) {
    static const char* said[32];
    for (const char*& each : said) {
        if (each == sentence)
            return;
        if (!each) {
            each = sentence;
            report(Report::Note, 0, 0, sentence, strlen(sentence));
            return;
        }
    }
}

void stop(const char* cause, const char* calls) {
    char text[1024];
    report(Report::Stopped, 0, 0, text, snprintf(text, sizeof text, "%s%c%s", cause, 0, calls));
    flush();
}

int typed(bool takesIt) {
    return typedCount() == 0 ? -1 : typedBytes[takesIt ? typedFirst++ : typedFirst];
}

int typedCount() {
    return static_cast<uint16_t>(typedEnd - typedFirst);
}

} // namespace oledlab::board
