#pragma once

namespace oledlab::test {

/// An Arduino.h that runs a sketch on the host, and prints what it sends as raw statements.
inline constexpr const char* recordingArduino = R"(#pragma once
#include <stdint.h>
#include <stdio.h>
enum { LOW, HIGH, OUTPUT, MSBFIRST, SPI_MODE0 };
inline int pins[16];
inline void pinMode(int, int) {}
inline void digitalWrite(int pin, int level) { if (pin == 8 && !level) puts("reset"); pins[pin] = level; }
inline void delay(unsigned long ms) { printf("wait %lums\n", ms); }
inline void delayMicroseconds(unsigned) {}
struct SPISettings { SPISettings(unsigned long, int, int) {} };
inline struct Spi {
    void begin() {} void beginTransaction(SPISettings) {} void endTransaction() {}
    void transfer(int value) { if (!pins[10]) printf("%s %02X\n", pins[9] ? "data" : "cmd", value); }
} SPI;
inline struct I2c {
    void begin() {} void setClock(unsigned long) {} void endTransmission() { puts(""); }
    void beginTransmission(int address) { printf("i2c %02X", address); }
    void write(int value) { printf(" %02X", value); }
} Wire;
void setup();
int main() { setup(); }
)";

} // namespace oledlab::test
