#pragma once

#include <Arduino.h>

enum adc1_channel_t {
    ADC1_CHANNEL_0,
    ADC1_CHANNEL_1,
    ADC1_CHANNEL_2,
    ADC1_CHANNEL_3,
    ADC1_CHANNEL_4,
    ADC1_CHANNEL_5,
    ADC1_CHANNEL_6,
    ADC1_CHANNEL_7
};
enum adc_bits_width_t { ADC_WIDTH_BIT_9, ADC_WIDTH_BIT_10, ADC_WIDTH_BIT_11, ADC_WIDTH_BIT_12, ADC_WIDTH_12Bit = 3 };
enum adc_atten_t {
    ADC_ATTEN_DB_0,
    ADC_ATTEN_DB_2_5,
    ADC_ATTEN_DB_6,
    ADC_ATTEN_DB_11,
    ADC_ATTEN_DB_12 = 3,
    ADC_ATTEN_11db = 3
};

inline esp_err_t adc1_config_width(adc_bits_width_t width) {
    return analogReadResolution(9 + width), ESP_OK;
}

/// The channels are on the first ESP32's pins.
inline int adc1_get_raw(adc1_channel_t channel) {
    return analogRead(channel < ADC1_CHANNEL_4 ? 36 + channel : 28 + channel);
}

OLEDLAB_IGNORED(adc1_config_channel_atten)
OLEDLAB_IGNORED(adc_power_on)
OLEDLAB_IGNORED(adc_power_off)
