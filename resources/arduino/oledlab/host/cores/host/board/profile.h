// What differs between the boards of boards.txt. __AVR__ is never defined, since libraries would then write ports.
#pragma once

#include <stdint.h>

#if defined(ESP32)
#define OLEDLAB_BOARD "esp32"
#define OLEDLAB_WIRE_BUFFER 128
#define I2C_BUFFER_LENGTH OLEDLAB_WIRE_BUFFER
#define CONFIG_IDF_TARGET_ESP32 1
#define NUM_DIGITAL_PINS 49
#define LED_BUILTIN 2
static const uint8_t SDA = 21, SCL = 22, SS = 5, MOSI = 23, MISO = 19, SCK = 18;
static const uint8_t A0 = 36, A3 = 39, A4 = 32, A5 = 33, A6 = 34, A7 = 35;
#elif defined(ESP8266)
#define OLEDLAB_BOARD "esp8266"
#define OLEDLAB_WIRE_BUFFER 128
#define NUM_DIGITAL_PINS 17
#define LED_BUILTIN 2
static const uint8_t SDA = 4, SCL = 5, SS = 15, MOSI = 13, MISO = 12, SCK = 14, A0 = 17, BUILTIN_LED = 2;
static const uint8_t D0 = 16, D1 = 5, D2 = 4, D3 = 0, D4 = 2, D5 = 14, D6 = 12, D7 = 13, D8 = 15, D9 = 3, D10 = 1;
#elif defined(OLEDLAB_PICO)
#define OLEDLAB_BOARD "pico"
#define OLEDLAB_WIRE_BUFFER 256
#define WIRE_BUFFER_SIZE OLEDLAB_WIRE_BUFFER
#define NUM_DIGITAL_PINS 30
#define LED_BUILTIN 25
static const uint8_t SDA = 4, SCL = 5, SS = 17, MOSI = 19, MISO = 16, SCK = 18, A0 = 26, A1 = 27, A2 = 28, A3 = 29;
#else
#define OLEDLAB_AVR
#define OLEDLAB_WIRE_BUFFER 32
#define LED_BUILTIN 13
#if defined(OLEDLAB_MEGA)
#define OLEDLAB_BOARD "mega"
#define NUM_DIGITAL_PINS 70
static const uint8_t SDA = 20, SCL = 21, SS = 53, MOSI = 51, MISO = 50, SCK = 52, A0 = 54;
static const uint8_t A8 = 62, A9 = 63, A10 = 64, A11 = 65, A12 = 66, A13 = 67, A14 = 68, A15 = 69;
#elif defined(OLEDLAB_LEONARDO)
#define OLEDLAB_BOARD "leonardo"
#define NUM_DIGITAL_PINS 30
static const uint8_t SDA = 2, SCL = 3, SS = 17, MOSI = 16, MISO = 14, SCK = 15, A0 = 18;
static const uint8_t A8 = 26, A9 = 27, A10 = 28, A11 = 29;
#else
#define OLEDLAB_BOARD "uno"
#define NUM_DIGITAL_PINS 20
static const uint8_t SDA = 18, SCL = 19, SS = 10, MOSI = 11, MISO = 12, SCK = 13, A0 = 14;
#endif
enum { A1 = A0 + 1, A2, A3, A4, A5, A6, A7 };
#endif

#if defined(OLEDLAB_AVR) || defined(ESP8266)
#define BUFFER_LENGTH OLEDLAB_WIRE_BUFFER
#endif
