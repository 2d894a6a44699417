// These pulls act only in deep sleep, which never ends here.
#pragma once

#include <Arduino.h>

OLEDLAB_IGNORED(rtc_gpio_pullup_en)
OLEDLAB_IGNORED(rtc_gpio_pullup_dis)
OLEDLAB_IGNORED(rtc_gpio_pulldown_en)
OLEDLAB_IGNORED(rtc_gpio_pulldown_dis)
OLEDLAB_IGNORED(rtc_gpio_hold_en)
OLEDLAB_IGNORED(rtc_gpio_hold_dis)
OLEDLAB_IGNORED(rtc_gpio_isolate)
OLEDLAB_IGNORED(rtc_gpio_deinit)
