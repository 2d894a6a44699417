// The simulated board under the Arduino functions: its clock, its pins, and its line to oledlab.
#pragma once

#include "report.h"

#include <stddef.h>

namespace oledlab::board {

inline constexpr uint64_t microsecond = 1000, millisecond = 1000 * microsecond, second = 1000 * millisecond;

/// Nanoseconds since power-up.
uint64_t now();
/// Time passes only here. It waits for oledlab's orders whenever it comes to the time that was ordered.
void pass(uint64_t nanoseconds);

void report(Report::Kind kind, uint8_t pin, uint32_t value, const void* bytes = nullptr, size_t size = 0,
            uint64_t start = now());
/// Joins the report before, if that can take one more byte.
void reportByte(Report::Kind kind, uint8_t byte, uint32_t nanosecondsApart);
/// Says it once, however often it is called.
void note(const char* sentence);
void stop(const char* cause, const char* calls);
[[noreturn]] void outOfMemory();

/// The next byte that the user has typed, or -1.
int typed(bool takesIt);
int typedCount();
/// From an order: an analogue reading, `pressed` or `released`.
void drivePin(int pin, int value);
bool isOutput(int pin);
bool isWrittenHigh(int pin);

// Tasks take turns, and only where they sleep. setup() and loop() are the first.
struct Task;
Task* startTask(void (*function)(void*), void* argument);
Task* runningTask();
void endTask(Task* task);
void suspendTask(Task* task, bool isSuspended);
void sleep(uint64_t nanoseconds);

/// What other tasks have left for one, as FreeRTOS's notifications do.
struct Notice {
    uint32_t value = 0;
    bool isPending = false;
};
Notice& noticeOf(Task* task);

/// Calls a function after each period, or after the first alone.
class Timer {
public:
    Timer() = default;
    Timer(const Timer&) = delete;
    ~Timer();
    void start(uint64_t period, bool repeats, void (*function)(void*), void* argument);
    void stop() { isRunning_ = false; }
    bool isRunning() const { return isRunning_; }

private:
    Task* task_ = nullptr;
    uint64_t period_ = 0, due_ = 0;
    bool repeats_ = false, isRunning_ = false;
    void (*function_)(void*) = nullptr;
    void* argument_ = nullptr;
};

/// The calendar's time, in seconds from 1970. Each run starts at 10:09:00 UTC on 1 June 2026.
inline uint32_t calendarSeconds() {
    return static_cast<uint32_t>(1'780'308'540 + now() / second);
}

} // namespace oledlab::board
