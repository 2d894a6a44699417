// An SSD1306 driver for every bus that a board can make, written for these tests.
#pragma once

#include <Arduino.h>

enum TestBus { HardwareI2c, SoftwareI2c, HardwareSpi, SoftwareSpi, ThreeWireSpi, Parallel8080 };

class TestPanel {
public:
    static const uint8_t dcPin = 9, selectPin = 10, resetPin = 8, clockPin = 6, dataPin = 5;

    /// False if the panel does not acknowledge.
    bool begin(TestBus bus);
    bool send(bool isData, const uint8_t* bytes, int count);
    /// Each byte of RAM is `seed + 7 * column + 13 * page`.
    void draw(uint8_t seed);

private:
    bool sendOnPins(uint8_t value);
    void sendByte(bool isData, uint8_t value);

    TestBus bus_ = HardwareI2c;
};
