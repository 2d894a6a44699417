#pragma once

#include <Arduino.h>

struct esp_pm_config_t {
    int max_freq_mhz, min_freq_mhz;
    bool light_sleep_enable;
};
using esp_pm_config_esp32_t = esp_pm_config_t;

OLEDLAB_IGNORED(esp_pm_configure)
