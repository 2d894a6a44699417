// As on the WiFi Kit 32 and the WiFi LoRa 32 of version 2.
#pragma once

#include <stdint.h>

// The board has these before the sketch begins, so a sketch may have made a macro of any of them by now.
#ifndef SDA_OLED
static const uint8_t SDA_OLED = 4;
#endif
#ifndef SCL_OLED
static const uint8_t SCL_OLED = 15;
#endif
#ifndef RST_OLED
static const uint8_t RST_OLED = 16;
#endif
#ifndef Vext
static const uint8_t Vext = 21;
#endif
