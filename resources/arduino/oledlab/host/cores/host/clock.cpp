// Reading a clock takes time, so that a loop which polls one comes to an end.
#include "Arduino.h"
#include "board/board.h"

#include <sys/time.h>
#include <time.h>
#include <unistd.h>

namespace board = oledlab::board;

unsigned long millis() {
    board::sleep(4 * board::microsecond);
    return static_cast<uint32_t>(board::now() / board::millisecond);
}

unsigned long micros() {
    board::sleep(2 * board::microsecond);
    return static_cast<uint32_t>(board::now() / board::microsecond);
}

void delay(unsigned long milliseconds) {
    board::sleep(milliseconds == 0 ? 4 * board::microsecond : static_cast<uint32_t>(milliseconds) * board::millisecond);
}

void delayMicroseconds(unsigned microseconds) {
    board::pass(microseconds * board::microsecond + 100);
}

void yield() {
    delay(0);
}

#ifndef OLEDLAB_AVR
// In place of the C library's, so that two runs are the same. MinGW's time() calls _time64().
#ifdef _WIN32
#define AS_DECLARED
time_t ownTime(time_t* timer) asm("_time64");
time_t (*importedTime)(time_t*) asm("__imp__time64") = ownTime;
time_t ownTime(time_t* timer) {
#else
#define AS_DECLARED noexcept
__attribute__((weak)) time_t time(time_t* timer) noexcept {
#endif
    yield();
    const time_t seconds = board::calendarSeconds();
    return timer ? *timer = seconds : seconds;
}

extern "C" __attribute__((weak)) unsigned sleep(unsigned seconds) {
    board::sleep(seconds * board::second);
    return 0;
}

extern "C" __attribute__((weak)) int usleep(useconds_t useconds) {
    board::sleep(useconds * board::microsecond);
    return 0;
}

int gettimeofday(timeval* tv, void*) AS_DECLARED {
    tv->tv_sec = time(nullptr);
    tv->tv_usec = static_cast<int>(board::now() % board::second / board::microsecond);
    return 0;
}

int settimeofday(const timeval*, const struct timezone*) AS_DECLARED {
    board::note("The sketch sets the calendar, which has no effect here.");
    return 0;
}
#endif
