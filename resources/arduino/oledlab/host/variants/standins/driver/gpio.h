#pragma once

#include <Arduino.h>

enum gpio_mode_t {
    GPIO_MODE_DISABLE,
    GPIO_MODE_INPUT,
    GPIO_MODE_OUTPUT,
    GPIO_MODE_INPUT_OUTPUT,
    GPIO_MODE_OUTPUT_OD = 6,
    GPIO_MODE_INPUT_OUTPUT_OD
};
enum gpio_pull_mode_t { GPIO_PULLUP_ONLY, GPIO_PULLDOWN_ONLY, GPIO_PULLUP_PULLDOWN, GPIO_FLOATING };
enum gpio_pullup_t { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE };
enum gpio_pulldown_t { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE };
enum gpio_int_type_t {
    GPIO_INTR_DISABLE,
    GPIO_INTR_POSEDGE,
    GPIO_INTR_NEGEDGE,
    GPIO_INTR_ANYEDGE,
    GPIO_INTR_LOW_LEVEL,
    GPIO_INTR_HIGH_LEVEL
};

struct gpio_config_t {
    uint64_t pin_bit_mask;
    gpio_mode_t mode;
    gpio_pullup_t pull_up_en;
    gpio_pulldown_t pull_down_en;
    gpio_int_type_t intr_type;
};

inline esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level) {
    return digitalWrite(pin, level != 0), ESP_OK;
}
inline int gpio_get_level(gpio_num_t pin) {
    return digitalRead(pin);
}

inline esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode) {
    if (mode >= GPIO_MODE_OUTPUT)
        pinMode(pin, mode >= GPIO_MODE_OUTPUT_OD ? OUTPUT_OPEN_DRAIN : OUTPUT);
    else if (oledlab::board::isOutput(pin)) // An input keeps its pull.
        pinMode(pin, INPUT);
    return ESP_OK;
}

inline esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull) {
    if (!oledlab::board::isOutput(pin))
        pinMode(pin, pull == GPIO_PULLDOWN_ONLY ? INPUT_PULLDOWN : INPUT);
    return ESP_OK;
}
inline esp_err_t gpio_pullup_en(gpio_num_t pin) {
    return gpio_set_pull_mode(pin, GPIO_PULLUP_ONLY);
}
inline esp_err_t gpio_pulldown_en(gpio_num_t pin) {
    return gpio_set_pull_mode(pin, GPIO_PULLDOWN_ONLY);
}
inline esp_err_t gpio_reset_pin(gpio_num_t pin) {
    return pinMode(pin, INPUT_PULLUP), ESP_OK;
}

inline esp_err_t gpio_config(const gpio_config_t* settings) {
    for (int pin = 0; pin < NUM_DIGITAL_PINS; ++pin) {
        if (bitRead(settings->pin_bit_mask, pin)) {
            gpio_set_direction(pin, settings->mode);
            gpio_set_pull_mode(pin, settings->pull_down_en ? GPIO_PULLDOWN_ONLY : GPIO_PULLUP_ONLY);
        }
    }
    return ESP_OK;
}

OLEDLAB_IGNORED(gpio_pullup_dis)
OLEDLAB_IGNORED(gpio_pulldown_dis)
OLEDLAB_IGNORED(gpio_pad_select_gpio)
OLEDLAB_IGNORED(gpio_hold_en)
OLEDLAB_IGNORED(gpio_hold_dis)
OLEDLAB_IGNORED(gpio_deep_sleep_hold_en)
OLEDLAB_IGNORED(gpio_deep_sleep_hold_dis)
