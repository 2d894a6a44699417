// Light sleep ends at its time or at a pin's level. Deep sleep would restart the board, and so never ends.
#pragma once

#include <Arduino.h>

enum esp_sleep_wakeup_cause_t {
    ESP_SLEEP_WAKEUP_UNDEFINED,
    ESP_SLEEP_WAKEUP_ALL,
    ESP_SLEEP_WAKEUP_EXT0,
    ESP_SLEEP_WAKEUP_EXT1,
    ESP_SLEEP_WAKEUP_TIMER,
    ESP_SLEEP_WAKEUP_TOUCHPAD,
    ESP_SLEEP_WAKEUP_ULP,
    ESP_SLEEP_WAKEUP_GPIO
};
enum { ESP_EXT1_WAKEUP_ALL_LOW, ESP_EXT1_WAKEUP_ANY_HIGH, ESP_EXT1_WAKEUP_ANY_LOW = 0 };
enum { ESP_GPIO_WAKEUP_GPIO_LOW, ESP_GPIO_WAKEUP_GPIO_HIGH };

namespace oledlab::board {

inline struct Wakeup {
    uint64_t after = 0;
    int pin = -1, level = LOW;
    esp_sleep_wakeup_cause_t cause = ESP_SLEEP_WAKEUP_UNDEFINED;
} wakeup;

} // namespace oledlab::board

inline esp_err_t esp_sleep_enable_timer_wakeup(uint64_t microseconds) {
    oledlab::board::wakeup.after = microseconds * oledlab::board::microsecond;
    return ESP_OK;
}

inline esp_err_t esp_sleep_enable_ext0_wakeup(int pin, int level) {
    oledlab::board::wakeup.pin = pin;
    oledlab::board::wakeup.level = level;
    return ESP_OK;
}

inline esp_err_t esp_sleep_disable_wakeup_source(esp_sleep_wakeup_cause_t source) {
    if (source == ESP_SLEEP_WAKEUP_ALL || source == ESP_SLEEP_WAKEUP_TIMER)
        esp_sleep_enable_timer_wakeup(0);
    if (source == ESP_SLEEP_WAKEUP_ALL || source == ESP_SLEEP_WAKEUP_EXT0)
        esp_sleep_enable_ext0_wakeup(-1, LOW);
    return ESP_OK;
}

inline esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause() {
    return oledlab::board::wakeup.cause;
}

inline esp_err_t esp_light_sleep_start() {
    using namespace oledlab::board;
    if (wakeup.after == 0 && wakeup.pin < 0)
        note("The sketch has gone into light sleep, which only its timer or its ext0 pin can end here.");
    const uint64_t end = wakeup.after > 0 ? now() + wakeup.after : UINT64_MAX;
    while (now() < end && (wakeup.pin < 0 || digitalRead(wakeup.pin) != wakeup.level))
        pass(millisecond);
    wakeup.cause = now() < end ? ESP_SLEEP_WAKEUP_EXT0 : ESP_SLEEP_WAKEUP_TIMER;
    return ESP_OK;
}

[[noreturn]] inline void esp_deep_sleep_start() {
    oledlab::board::sleepDeeply();
}

OLEDLAB_IGNORED(esp_sleep_enable_ext1_wakeup)
OLEDLAB_IGNORED(esp_sleep_enable_gpio_wakeup)
OLEDLAB_IGNORED(esp_sleep_enable_touchpad_wakeup)
OLEDLAB_IGNORED(esp_deep_sleep_enable_gpio_wakeup)
OLEDLAB_IGNORED(gpio_wakeup_enable)
