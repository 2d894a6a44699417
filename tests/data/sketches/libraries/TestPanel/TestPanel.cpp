#include "TestPanel.h"

#include <SPI.h>
#include <Wire.h>

namespace {

const uint8_t initBytes[] = {0xAE, 0xA8, 0x3F, 0xDA, 0x12, 0xA1, 0xC8, 0x20, 0x00, 0xD3, 0x00, 0x8D, 0x14, 0xAF};
const uint8_t firstParallelPin = 30;

void letRise(uint8_t pin, bool rises) {
    pinMode(pin, rises ? INPUT : OUTPUT);
}

} // namespace

bool TestPanel::begin(TestBus bus) {
    bus_ = bus;
    pinMode(resetPin, OUTPUT);
    delay(2);
    digitalWrite(resetPin, HIGH);
    delay(2);
    if (bus == HardwareI2c)
        Wire.begin();
    if (bus >= HardwareSpi) {
        digitalWrite(selectPin, HIGH);
        digitalWrite(clockPin, bus == Parallel8080);
        const uint8_t outputs[] = {selectPin, dcPin, clockPin, dataPin};
        for (const uint8_t pin : outputs)
            pinMode(pin, OUTPUT);
    }
    if (bus == HardwareSpi)
        SPI.begin();
    for (int each = 0; bus == Parallel8080 && each < 8; ++each)
        pinMode(firstParallelPin + each, OUTPUT);
    return send(false, initBytes, sizeof initBytes);
}

bool TestPanel::sendOnPins(uint8_t value) {
    bool isAcknowledged = false;
    for (int each = 0; each < 9; ++each) {
        letRise(dataPin, each == 8 || bitRead(value, 7 - each));
        letRise(clockPin, true);
        isAcknowledged = digitalRead(dataPin) == LOW;
        letRise(clockPin, false);
    }
    return isAcknowledged;
}

void TestPanel::sendByte(bool isData, uint8_t value) {
    if (bus_ == HardwareSpi) {
        SPI.transfer(value);
    } else if (bus_ == Parallel8080) {
        digitalWrite(clockPin, LOW);
        for (int each = 0; each < 8; ++each)
            digitalWrite(firstParallelPin + each, bitRead(value, each));
        digitalWrite(clockPin, HIGH);
    } else {
        if (bus_ == ThreeWireSpi) {
            digitalWrite(dataPin, isData);
            digitalWrite(clockPin, HIGH);
            digitalWrite(clockPin, LOW);
        }
        shiftOut(dataPin, clockPin, MSBFIRST, value);
    }
}

bool TestPanel::send(bool isData, const uint8_t* bytes, int count) {
    if (bus_ == HardwareI2c) {
        Wire.beginTransmission(0x3C);
        Wire.write(isData ? 0x40 : 0x00);
        Wire.write(bytes, count);
        return Wire.endTransmission() == 0;
    }
    if (bus_ == SoftwareI2c) {
        letRise(dataPin, false);
        letRise(clockPin, false);
        bool isAcknowledged = sendOnPins(0x3D << 1) && sendOnPins(isData ? 0x40 : 0x00);
        for (int each = 0; each < count && isAcknowledged; ++each)
            isAcknowledged = sendOnPins(bytes[each]);
        letRise(dataPin, false);
        letRise(clockPin, true);
        letRise(dataPin, true);
        return isAcknowledged;
    }
    digitalWrite(dcPin, isData && bus_ != ThreeWireSpi);
    digitalWrite(selectPin, LOW);
    for (int each = 0; each < count; ++each)
        sendByte(isData, bytes[each]);
    digitalWrite(selectPin, HIGH);
    return true;
}

void TestPanel::draw(uint8_t seed) {
    for (int at = 0; at < 1024; at += 16) {
        uint8_t bytes[16];
        for (int each = 0; each < 16; ++each)
            bytes[each] = seed + 7 * ((at + each) % 128) + 13 * (at / 128);
        send(true, bytes, sizeof bytes);
    }
}
