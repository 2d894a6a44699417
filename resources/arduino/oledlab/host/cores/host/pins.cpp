#include "Arduino.h"
#include "board/board.h"
#include "board/pin_i2c.h"

using namespace oledlab::board;

namespace {

// About what each call takes on the real board.
#ifdef OLEDLAB_AVR
constexpr uint64_t writeTime = 4 * microsecond;
#else
constexpr uint64_t writeTime = 400;
#endif
constexpr uint64_t readTime = 4 * microsecond, conversionTime = 110 * microsecond;

#ifdef ESP32
constexpr int converterBits = 12;
#else
constexpr int converterBits = 10;
#endif
constexpr int halfScale = 1 << (converterBits - 1);

struct Pin {
    uint8_t mode = INPUT;
    bool written = false, isLow = false; ///< As the panel sees it.
    bool isKnownDigital = false, isKnownAnalogue = false, isPending = false;
    int outside = released;
    void (*handler)() = nullptr;
    int trigger = CHANGE;

    bool pullsLow() const { return (mode == OUTPUT || mode == OUTPUT_OPEN_DRAIN) && !written; }
    bool reading() const {
        if (mode == OUTPUT || pullsLow())
            return written;
        return outside >= 0 ? outside >= halfScale : (outside == pressed) == (mode == INPUT_PULLDOWN);
    }
};

Pin pins[pinCount];
PinI2c pinI2c;
bool areInterruptsOn = true;
int readingBits = converterBits;

void showLevel(uint8_t pin) {
    pass(writeTime);
    if (pins[pin].isLow == pins[pin].pullsLow())
        return;
    pins[pin].isLow = !pins[pin].isLow;
    report(Report::Level, pin, !pins[pin].isLow);
    if (const PinI2c::Transaction* write = pinI2c.change(pin, !pins[pin].isLow, now())) {
        report(Report::PinI2c, write->sda, write->scl);
        report(Report::I2c, 0, write->hertz, write->bytes, write->size, write->start);
        if (pinI2c.hasOverflowed())
            note(overlongI2cNote);
    }
}

void noteInput(uint8_t pin, bool& isKnown, bool isAnalogue) {
    if (!isKnown)
        report(Report::Input, pin, isAnalogue);
    isKnown = true;
}

uint8_t pinOfInterrupt(uint8_t interrupt) {
#if defined(OLEDLAB_LEONARDO)
    constexpr uint8_t wired[] = {3, 2, 0, 1, 7};
#else
    constexpr uint8_t wired[] = {2, 3, 21, 20, 19, 18};
#endif
#ifdef OLEDLAB_AVR
    constexpr bool isNumbered = true;
#else
    constexpr bool isNumbered = false;
#endif
    return isNumbered && interrupt < sizeof wired ? wired[interrupt] : interrupt % pinCount;
}

} // namespace

void oledlab::board::drivePin(int pin, int value) {
    Pin& driven = pins[pin % pinCount];
    const bool before = driven.reading();
    driven.outside = value;
    if (driven.reading() != before && (driven.trigger == CHANGE || (driven.trigger == RISING) != before))
        driven.isPending = driven.handler != nullptr;
    if (areInterruptsOn)
        interrupts();
}

bool oledlab::board::isOutput(int pin) {
    return pins[pin].mode == OUTPUT || pins[pin].mode == OUTPUT_OPEN_DRAIN;
}

bool oledlab::board::isWrittenHigh(int pin) {
    return pins[pin].written;
}

void pinMode(uint8_t pin, uint8_t mode) {
    if (pin >= pinCount) // Libraries give -1 for a pin that is not wired.
        return pass(writeTime);
    pins[pin].mode = mode;
#ifdef OLEDLAB_AVR
    if (pin > A7 && pin >= NUM_DIGITAL_PINS)
        note("The sketch uses a pin that the board '" OLEDLAB_BOARD "' lacks. Choose its own board with --board.");
    if (mode != OUTPUT) // One bit is both the pull-up and the level.
        pins[pin].written = mode == INPUT_PULLUP;
#endif
    showLevel(pin);
}

void digitalWrite(uint8_t pin, uint8_t level) {
    if (pin >= pinCount)
        return pass(writeTime);
    pins[pin].written = level != LOW;
    showLevel(pin);
}

int digitalRead(uint8_t pin) {
    sleep(readTime);
    if (pin >= pinCount)
        return LOW;
    if (pins[pin].mode != OUTPUT)
        noteInput(pin, pins[pin].isKnownDigital, false);
    return pins[pin].reading() && !pinI2c.holdsLow(pin);
}

int analogRead(uint8_t pin) {
#if defined(OLEDLAB_AVR) || defined(ESP8266)
    pin = pin < A0 ? pin + A0 : pin;
#endif
    pin %= pinCount;
    sleep(conversionTime);
    noteInput(pin, pins[pin].isKnownAnalogue, true);
    const int outside = pins[pin].outside;
    return (outside == released  ? halfScale
            : outside == pressed ? 0
                                 : outside)
               << 16 >>
           (16 + converterBits - readingBits);
}

void analogReadResolution(int bits) {
    readingBits = constrain(bits, 1, 16);
}

void analogReference(uint8_t) {}

void analogWrite(uint8_t, int) {
    pass(writeTime);
}

unsigned long pulseIn(uint8_t pin, uint8_t level, unsigned long timeout) {
    constexpr uint64_t step = 20 * microsecond;
    const uint64_t end = now() + timeout * microsecond;
    const auto waitFor = [&](bool isInPulse) {
        while (now() < end && (digitalRead(pin) == level) != isInPulse)
            sleep(step);
        return now();
    };
    waitFor(false);
    const uint64_t start = waitFor(true);
    return waitFor(false) < end ? (now() - start) / microsecond : 0;
}

void shiftOut(uint8_t dataPin, uint8_t clockPin, uint8_t order, uint8_t value) {
    for (int each = 0; each < 8; ++each) {
        digitalWrite(dataPin, bitRead(value, order == LSBFIRST ? each : 7 - each));
        digitalWrite(clockPin, HIGH);
        digitalWrite(clockPin, LOW);
    }
}

uint8_t shiftIn(uint8_t dataPin, uint8_t clockPin, uint8_t order) {
    uint8_t value = 0;
    for (int each = 0; each < 8; ++each) {
        digitalWrite(clockPin, HIGH);
        value |= digitalRead(dataPin) << (order == LSBFIRST ? each : 7 - each);
        digitalWrite(clockPin, LOW);
    }
    return value;
}

void attachInterrupt(uint8_t interrupt, void (*handler)(), int mode) {
    const uint8_t pin = pinOfInterrupt(interrupt);
    pins[pin].handler = handler;
    pins[pin].trigger = mode;
    noteInput(pin, pins[pin].isKnownDigital, false);
}

void detachInterrupt(uint8_t interrupt) {
    pins[pinOfInterrupt(interrupt)].handler = nullptr;
}

void interrupts() {
    for (Pin& pin : pins) {
        areInterruptsOn = false;
        if (pin.isPending && pin.handler) {
            pin.isPending = false;
            pin.handler();
        }
    }
    areInterruptsOn = true;
}

void noInterrupts() {
    areInterruptsOn = false;
}
