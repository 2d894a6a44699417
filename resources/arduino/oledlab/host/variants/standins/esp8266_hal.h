#pragma once

#include "pin_registers.h"

#include <memory>

#define os_printf Serial.printf
#define system_get_time micros
#define system_get_chip_id ESP.getChipId
#define system_get_free_heap_size ESP.getFreeHeap
#define system_get_cpu_freq ESP.getCpuFreqMHz

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef int8_t s8, sint8;
typedef int16_t s16, sint16;
typedef int32_t s32, sint32;

enum RFMode { WAKE_RF_DEFAULT, WAKE_RFCAL, WAKE_NO_RFCAL, WAKE_RF_DISABLED = 4, RF_DEFAULT = 0, RF_DISABLED = 4 };
enum sleep_type { NONE_SLEEP_T, LIGHT_SLEEP_T, MODEM_SLEEP_T };

OLEDLAB_IGNORED(wdt_reset)
OLEDLAB_SUCCEEDS(system_update_cpu_freq)
OLEDLAB_SUCCEEDS(wifi_set_sleep_type)
OLEDLAB_SUCCEEDS(wifi_station_set_hostname)

inline void settimeofday_cb(const std::function<void()>& listener) {
    oledlab::board::calendarSync.listen(listener);
}
/// It is told that the time came from a server.
inline void settimeofday_cb(const std::function<void(bool)>& listener) {
    settimeofday_cb([listener] { listener(true); });
}

enum { TIM_DIV1, TIM_DIV16, TIM_DIV256 = 3 };
enum { TIM_EDGE, TIM_LEVEL };
enum { TIM_SINGLE, TIM_LOOP };

namespace oledlab::board {

/// It counts down at 80 MHz over its divider.
inline struct FirstTimer {
    void (*handler)() = nullptr;
    uint32_t divider = 0, ticks = 0;
    bool repeats = false;
    Timer timer;

    void load() {
        const auto ring = [](void* self) {
            if (void (*call)() = static_cast<FirstTimer*>(self)->handler)
                call();
        };
        if (divider != 0 && ticks != 0)
            timer.start(uint64_t{ticks} * divider * 25 / 2, repeats, ring, this);
    }
} firstTimer;

} // namespace oledlab::board

inline void timer1_isr_init() {}
inline void timer1_attachInterrupt(void (*handler)()) {
    oledlab::board::firstTimer.handler = handler;
}
inline void timer1_detachInterrupt() {
    timer1_attachInterrupt(nullptr);
}

inline void timer1_enable(uint8_t divider, uint8_t, uint8_t reload) {
    oledlab::board::firstTimer.divider = divider == TIM_DIV1 ? 1 : divider == TIM_DIV16 ? 16 : 256;
    oledlab::board::firstTimer.repeats = reload == TIM_LOOP;
    oledlab::board::firstTimer.load();
}

inline void timer1_disable() {
    oledlab::board::firstTimer.divider = 0;
    oledlab::board::firstTimer.timer.stop();
}

inline void timer1_write(uint32_t ticks) {
    oledlab::board::firstTimer.ticks = ticks & 0x7FFFFF; // It has 23 bits.
    oledlab::board::firstTimer.load();
}

typedef void os_timer_func_t(void*);

struct os_timer_t {
    os_timer_func_t* function = nullptr;
    void* argument = nullptr;
    oledlab::board::Timer timer;
};

inline void os_timer_setfn(os_timer_t* timer, os_timer_func_t* function, void* argument) {
    timer->function = function;
    timer->argument = argument;
}
inline void os_timer_arm(os_timer_t* timer, uint32_t milliseconds, bool repeats) {
    timer->timer.start(milliseconds * oledlab::board::millisecond, repeats, timer->function, timer->argument);
}
inline void os_timer_disarm(os_timer_t* timer) {
    timer->timer.stop();
}
