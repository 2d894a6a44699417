#pragma once

#include "esp_timer.h"
#include "freertos/FreeRTOS.h"
#include "pin_registers.h"

#define ESP_ARDUINO_VERSION_MAJOR 2
#define ESP_ARDUINO_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_ARDUINO_VERSION ESP_ARDUINO_VERSION_VAL(2, 0, 17)
#define ESP_IDF_VERSION_MAJOR 4
#define ESP_IDF_VERSION_VAL ESP_ARDUINO_VERSION_VAL
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(4, 4, 7)
#define BUILTIN_LED LED_BUILTIN
#define digitalPinIsValid(pin) ((pin) < NUM_DIGITAL_PINS)
#define digitalPinCanOutput digitalPinIsValid
#define ESP_ERROR_CHECK(call) (void)(call)
#define log_e(...)
#define log_w(...)
#define log_i(...)
#define log_d(...)
#define log_v(...)
#define ESP_LOGE(...)
#define ESP_LOGW(...)
#define ESP_LOGI(...)
#define ESP_LOGD(...)
#define ESP_LOGV(...)
#define ps_malloc malloc

typedef int gpio_num_t;
enum esp_reset_reason_t { ESP_RST_UNKNOWN, ESP_RST_POWERON, ESP_RST_DEEPSLEEP = 8 };
enum esp_log_level_t { ESP_LOG_NONE, ESP_LOG_ERROR, ESP_LOG_WARN, ESP_LOG_INFO, ESP_LOG_DEBUG, ESP_LOG_VERBOSE };
enum { ADC_0db, ADC_2_5db, ADC_6db, ADC_11db };
static const uint8_t T0 = 4, T1 = 0, T2 = 2, T3 = 15, T4 = 13, T5 = 12, T6 = 14, T7 = 27, T8 = 33, T9 = 32;

#define OLEDLAB_TEN_PINS(tens)                                                                                         \
    GPIO_NUM_##tens##0, GPIO_NUM_##tens##1, GPIO_NUM_##tens##2, GPIO_NUM_##tens##3, GPIO_NUM_##tens##4,                \
        GPIO_NUM_##tens##5, GPIO_NUM_##tens##6, GPIO_NUM_##tens##7, GPIO_NUM_##tens##8, GPIO_NUM_##tens##9
enum { OLEDLAB_TEN_PINS(), OLEDLAB_TEN_PINS(1), OLEDLAB_TEN_PINS(2), OLEDLAB_TEN_PINS(3), OLEDLAB_TEN_PINS(4) };

OLEDLAB_SUCCEEDS(ledcSetup)
OLEDLAB_SUCCEEDS(ledcAttach)
OLEDLAB_IGNORED(ledcAttachPin)
OLEDLAB_IGNORED(ledcDetachPin)
OLEDLAB_IGNORED(ledcWrite)
OLEDLAB_IGNORED(ledcWriteTone)
OLEDLAB_IGNORED(ledcWriteNote)
OLEDLAB_IGNORED(neopixelWrite)
OLEDLAB_IGNORED(esp_task_wdt_init)
OLEDLAB_IGNORED(esp_task_wdt_add)
OLEDLAB_IGNORED(esp_task_wdt_reset)
OLEDLAB_IGNORED(esp_wifi_set_ps)
OLEDLAB_FAILS(psramFound)
OLEDLAB_IGNORED(dacWrite)
OLEDLAB_IGNORED(analogSetAttenuation)
OLEDLAB_IGNORED(analogSetPinAttenuation)
OLEDLAB_IGNORED(adcAttachPin)
OLEDLAB_IGNORED(analogSetClockDiv)
OLEDLAB_IGNORED(analogSetCycles)
OLEDLAB_IGNORED(analogSetSamples)
OLEDLAB_SUCCEEDS(setCpuFrequencyMhz)
OLEDLAB_SUCCEEDS(btStop)
OLEDLAB_IGNORED(disableCore0WDT)
OLEDLAB_IGNORED(disableCore1WDT)
OLEDLAB_IGNORED(esp_log_level_set)
OLEDLAB_IGNORED(esp_task_wdt_delete)
OLEDLAB_IGNORED(esp_task_wdt_deinit)
OLEDLAB_SUCCEEDS(ledcAttachChannel)
OLEDLAB_SUCCEEDS(ledcDetach)

inline const char* esp_err_to_name(esp_err_t error) {
    return error == ESP_OK ? "ESP_OK" : error == ESP_ERR_INVALID_STATE ? "ESP_ERR_INVALID_STATE" : "ESP_FAIL";
}

[[noreturn]] inline void esp_restart() {
    ESP.restart();
}
inline esp_reset_reason_t esp_reset_reason() {
    return ESP_RST_POWERON;
}
inline uint32_t esp_get_free_heap_size() {
    return ESP.getFreeHeap();
}
inline uint32_t getXtalFrequencyMhz() {
    return 40;
}
inline float temperatureRead() {
    return 45;
}
inline void analogSetWidth(int bits) {
    analogReadResolution(bits);
}
inline void touchAttachInterrupt(uint8_t pin, void (*handler)(), int) {
    attachInterrupt(pin, handler, FALLING);
}
inline uint32_t getCpuFrequencyMhz() {
    return ESP.getCpuFreqMHz();
}
inline uint32_t esp_random() {
    return static_cast<uint32_t>(random(1 << 16) << 16 | random(1 << 16));
}
inline uint32_t analogReadMilliVolts(uint8_t pin) {
    return analogRead(pin) * 3300 / 4095;
}
/// A touch lowers the reading, as a press lowers a pin.
inline uint16_t touchRead(uint8_t pin) {
    return digitalRead(pin) == HIGH ? 80 : 10;
}

/// With the calls of versions 2 and 3 of the ESP32's core.
struct hw_timer_t {
    uint64_t hertz;
    void (*handler)() = nullptr;
    uint64_t ticks = 0;
    bool repeats = false;
    oledlab::board::Timer timer{};
};

inline hw_timer_t* timerBegin(uint32_t hertz) {
    return new hw_timer_t{max(hertz, 1U)};
}
inline hw_timer_t* timerBegin(uint8_t, uint16_t divider, bool) {
    return timerBegin(80000000 / max(divider, 1));
}
inline void timerAttachInterrupt(hw_timer_t* timer, void (*handler)(), bool = false) {
    timer->handler = handler;
}
inline void timerAlarmDisable(hw_timer_t* timer) {
    timer->timer.stop();
}
inline void timerEnd(hw_timer_t* timer) {
    timer->timer.stop();
}

inline void timerAlarmWrite(hw_timer_t* timer, uint64_t ticks, bool repeats) {
    timer->ticks = ticks;
    timer->repeats = repeats;
}

inline void timerAlarmEnable(hw_timer_t* timer) {
    const auto ring = [](void* self) {
        if (void (*handler)() = static_cast<hw_timer_t*>(self)->handler)
            handler();
    };
    timer->timer.start(timer->ticks * oledlab::board::second / timer->hertz, timer->repeats, ring, timer);
}

inline void timerAlarm(hw_timer_t* timer, uint64_t ticks, bool repeats, uint64_t) {
    timerAlarmWrite(timer, ticks, repeats);
    timerAlarmEnable(timer);
}

#include "driver/gpio.h"
#include "esp_sleep.h"
