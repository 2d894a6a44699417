// What the 32-bit boards add to Arduino.h. All that has no part here does nothing, and reports success.
#pragma once

#include "standin.h"

#include <Arduino.h>
#include <assert.h>
#include <inttypes.h>
#include <sys/time.h>
#include <time.h>

#include <algorithm>
#include <functional>

#define IRAM_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR
#define ARDUINO_ISR_ATTR
#define RTC_DATA_ATTR
#define RTC_NOINIT_ATTR
#define DRAM_ATTR
#define ICACHE_RODATA_ATTR
#define _min(first, second) min(first, second)
#define _max(first, second) max(first, second)

typedef uint8_t uint8;
typedef uint16_t uint16;
typedef uint32_t uint32;
typedef unsigned uint;

/// A library that drives pins through their registers gets a register that leads nowhere.
inline volatile uint32_t* portOutputRegister(int) {
    static volatile uint32_t nowhere = 0;
    oledlab::board::report(oledlab::board::Report::PortsUsed, 0, 0);
    return &nowhere;
}
#define portOutputRegister portOutputRegister
#define portInputRegister portOutputRegister
#define portModeRegister portOutputRegister
#define digitalPinToPort(pin) 0
#define digitalPinToBitMask(pin) (1UL << ((pin) % 32))

OLEDLAB_IGNORED(analogWriteFreq)
OLEDLAB_IGNORED(analogWriteRange)
OLEDLAB_IGNORED(analogWriteResolution)

namespace oledlab::board {

[[noreturn]] inline void endRun(const char* cause) {
    stop(cause, "");
    _Exit(1);
}

[[noreturn]] inline void sleepDeeply() {
    note("The sketch has gone into deep sleep, and nothing here wakes it.");
    for (;;)
        pass(second);
}

/// The calendar is always right, but sketches wait to be told that a time server has set it.
class CalendarSync {
public:
    void ask() {
        isAsked_ = true;
        const auto answer = [](void* self) { std::function<void()>(static_cast<CalendarSync*>(self)->listener_)(); };
        if (listener_)
            timer_.start(100 * millisecond, false, answer, this);
    }
    void listen(std::function<void()> listener) {
        listener_ = std::move(listener);
        timer_.stop();
        if (isAsked_)
            ask();
    }
    bool isAsked() const { return isAsked_; }

private:
    bool isAsked_ = false;
    std::function<void()> listener_;
    Timer timer_;
};

inline CalendarSync calendarSync;

} // namespace oledlab::board

inline void setTZ(const char* zone) {
    setenv("TZ", zone, 1);
    tzset();
}

template <typename... Servers>
void configTzTime(const char* zone, const Servers&...) {
    setTZ(zone);
    oledlab::board::calendarSync.ask();
}

// A template, so that an offset of 0 is never taken for a null zone.
template <typename Letter, typename... Servers>
void configTime(const Letter* zone, const Servers&...) {
    configTzTime(zone);
}

template <typename... Servers>
void configTime(long offset, int summer, const Servers&...) {
    const long minutes = labs(offset + summer) / 60;
    configTzTime((String(offset + summer > 0 ? "UTC-" : "UTC+") + minutes / 60 + ':' + minutes % 60).c_str());
}

inline bool getLocalTime(tm* result, uint32_t = 0) {
    const time_t seconds = time(nullptr);
    return localtime_r(&seconds, result) != nullptr;
}

#if defined(ESP32) || defined(ESP8266)
class EspClass {
public:
    [[noreturn]] void restart() { oledlab::board::endRun("The sketch restarted the board, which ends a run."); }
    [[noreturn]] void reset() { restart(); }
    [[noreturn]] void deepSleep(uint64_t, int = 0) { oledlab::board::sleepDeeply(); }
    uint32_t getFreeHeap() { return 40000; }
    uint32_t getMinFreeHeap() { return getFreeHeap(); }
    uint32_t getMaxAllocHeap() { return getFreeHeap(); }
    uint32_t getMaxFreeBlockSize() { return getFreeHeap(); }
    uint32_t getHeapSize() { return 2 * getFreeHeap(); }
    const char* getChipModel() { return OLEDLAB_BOARD; }
    int getChipCores() { return 1; }
    String getResetReason() { return "Power On"; }
    String getResetInfo() { return getResetReason(); }
    OLEDLAB_IGNORED(getChipRevision)
    OLEDLAB_IGNORED(getHeapFragmentation)
    OLEDLAB_IGNORED(getPsramSize)
    OLEDLAB_IGNORED(getFreePsram)
    OLEDLAB_FAILS(rtcUserMemoryRead)
    OLEDLAB_FAILS(rtcUserMemoryWrite)
    uint32_t getChipId() { return 0xC0FFEE; }
    uint64_t getEfuseMac() { return 0xC0FFEE000002; }
    uint32_t getCpuFreqMHz() { return F_CPU / 1000000; }
    uint32_t getCycleCount() { return static_cast<uint32_t>(micros() * getCpuFreqMHz()); }
    uint32_t getFlashChipSize() { return 4 << 20; }
    uint32_t getFlashChipRealSize() { return getFlashChipSize(); }
    uint32_t getFlashChipSpeed() { return 40000000; }
    uint32_t getFreeSketchSpace() { return 1 << 20; }
    String getCoreVersion() { return getSdkVersion(); }
    OLEDLAB_IGNORED(getSketchSize)
    OLEDLAB_IGNORED(getFlashChipId)
    OLEDLAB_SUCCEEDS(eraseConfig)
    uint16_t getVcc() { return 3300; }
    const char* getSdkVersion() { return "oledlab"; }
    OLEDLAB_IGNORED(wdtEnable)
    OLEDLAB_IGNORED(wdtDisable)
    OLEDLAB_IGNORED(wdtFeed)
};

inline EspClass ESP;

#define ADC_MODE(mode)
#define secureRandom random
#define ets_delay_us delayMicroseconds

inline uint64_t micros64() {
    return yield(), oledlab::board::now() / oledlab::board::microsecond;
}

inline void optimistic_yield(uint32_t) {
    yield();
}
#endif

#if defined(ESP32)
#include "esp32_hal.h"
#elif defined(ESP8266)
#include "esp8266_hal.h"
#else
#include "pico_hal.h"
#endif
