// The Arduino language, for a sketch that runs on this computer in virtual time.
#pragma once

#include "binary.h"
#include "board/prelude.h"
#include "board/profile.h"
#include "pgmspace.h"

#define Arduino_h

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define OUTPUT_OPEN_DRAIN 4
#define WAKEUP_PULLUP INPUT_PULLUP
#define INPUT_PULLDOWN_16 INPUT_PULLDOWN
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define DEFAULT 1
#define EXTERNAL 0
#define INTERNAL 3
#define NOT_A_PIN 0
#define NOT_AN_INTERRUPT (-1)

#define PI 3.1415926535897932384626433832795
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.718281828459045235360287471352

#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(value) ((value) * (value))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(number) (1UL << (number))
#define _BV(number) (1 << (number))
#define bitRead(value, number) (((value) >> (number)) & 1)
#define bitSet(value, number) ((value) |= bit(number))
#define bitClear(value, number) ((value) &= ~bit(number))
#define bitToggle(value, number) ((value) ^= bit(number))
#define bitWrite(value, number, level) ((level) ? bitSet(value, number) : bitClear(value, number))
#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define microsecondsToClockCycles(time) ((time)*clockCyclesPerMicrosecond())

#ifdef OLEDLAB_AVR
// As there, it gives a whole number, which prints with no decimals.
#define round(value) lround(value)
// attachInterrupt() takes a small number as one of the chip's own interrupts.
#define digitalPinToInterrupt(pin) (128 + (pin))
#define cli() noInterrupts()
#define sei() interrupts()
#else
#define digitalPinToInterrupt(pin) (pin)
#endif

typedef uint8_t byte;
typedef bool boolean;
typedef uint16_t word;
typedef enum { LSBFIRST, MSBFIRST } BitOrder;

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned microseconds);
void yield(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
void analogReadResolution(int bits);
void analogReference(uint8_t source);
void analogWrite(uint8_t pin, int value);
void shiftOut(uint8_t dataPin, uint8_t clockPin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t dataPin, uint8_t clockPin, uint8_t order);
void attachInterrupt(uint8_t interrupt, void (*handler)(void), int mode);
void detachInterrupt(uint8_t interrupt);
void interrupts(void);
void noInterrupts(void);

char* itoa(int value, char* text, int base);
char* utoa(unsigned value, char* text, int base);
char* ltoa(long value, char* text, int base);
char* ultoa(unsigned long value, char* text, int base);
char* dtostrf(double value, signed char width, unsigned char decimals, char* text);
char* strupr(char* text);
char* strlwr(char* text);
#if defined(_WIN32) || (defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 38)
#define OLEDLAB_LACKS_STRLCPY
size_t strlcpy(char* to, const char* from, size_t size);
size_t strlcat(char* to, const char* from, size_t size);
#endif

#ifdef __cplusplus
}

extern "C++" {

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout = 1000000);
inline void tone(uint8_t, unsigned, unsigned long = 0) {}
inline void noTone(uint8_t) {}

long random(long end);
long random(long first, long end);
void randomSeed(unsigned long seed);
long map(long value, long fromLow, long fromHigh, long toLow, long toHigh);
inline uint16_t makeWord(uint16_t value) {
    return value;
}
inline uint16_t makeWord(uint8_t high, uint8_t low) {
    return high << 8 | low;
}
#define word(...) makeWord(__VA_ARGS__)

// These are macros on an AVR, and so take any two types.
template <typename A, typename B>
constexpr auto min(A first, B second) {
    return first < second ? first : second;
}
template <typename A, typename B>
constexpr auto max(A first, B second) {
    return first > second ? first : second;
}
inline unsigned abs(unsigned value) {
    return value;
}
inline unsigned long abs(unsigned long value) {
    return value;
}

inline bool isAlpha(int letter) {
    return isalpha(letter);
}
inline bool isAlphaNumeric(int letter) {
    return isalnum(letter);
}
inline bool isAscii(int letter) {
    return letter >= 0 && letter < 128;
}
inline bool isControl(int letter) {
    return iscntrl(letter);
}
inline bool isDigit(int letter) {
    return isdigit(letter);
}
inline bool isGraph(int letter) {
    return isgraph(letter);
}
inline bool isHexadecimalDigit(int letter) {
    return isxdigit(letter);
}
inline bool isLowerCase(int letter) {
    return islower(letter);
}
inline bool isPrintable(int letter) {
    return isprint(letter);
}
inline bool isPunct(int letter) {
    return ispunct(letter);
}
inline bool isSpace(int letter) {
    return isspace(letter);
}
inline bool isUpperCase(int letter) {
    return isupper(letter);
}
inline bool isWhitespace(int letter) {
    return isblank(letter);
}
inline int toLowerCase(int letter) {
    return tolower(letter);
}
inline int toUpperCase(int letter) {
    return toupper(letter);
}

#include "HardwareSerial.h"

#ifndef OLEDLAB_AVR
#include <large_boards.h>
#endif
}
#endif
