// oledlab's serial bridge: turns an Arduino-compatible board into a link from USB to SPI or I2C.
// Upload it as it is; the host chooses the bus, the clock and the pins. MIT licence.
//
// The panels take 3.3 V. On a 5 V board, such as an Uno, put a level shifter in every signal.
// The protocol is described in docs/serial-protocol.md.

#include <Arduino.h>
#include <SPI.h>
#include <Wire.h>

const uint32_t baud = 500000; // Exact at 8 and 16 MHz. If you change it, tell the host the same.
const uint8_t protocolVersion = 1;
const uint8_t longestI2c = 32; // Wire drops what does not fit its buffer, and reports success.
const uint8_t noPin = 0xFF;
const uint8_t frameOverhead = 6;

enum Request : uint8_t { Hello = 1, Configure, HoldReset, SpiCommand, SpiData, I2cWrite };
enum Status : uint8_t { Done = 0x80, Damaged, Nack, Stuck, NotConfigured, Refused };
enum Mode : uint8_t { Unset, SpiMode, I2cMode };

uint8_t frame[61]; // The COBS byte, sequence, request, length, payload and CRC.
uint8_t received = 0;
bool overflowed = false;

int lastSequence = -1;
uint8_t lastStatus = Done;

uint8_t mode = Unset;
uint32_t clockHz = 0;
uint8_t selectPin = noPin, dataCommandPin = noPin, resetPin = noPin;

// CRC-16/CCITT-FALSE, a byte at a time. Over bytes that end in their own CRC it gives 0.
uint16_t crcOf(const uint8_t* bytes, uint8_t count) {
    uint16_t crc = 0xFFFF;
    while (count--) {
        uint16_t top = (crc >> 8) ^ *bytes++;
        top ^= top >> 4;
        crc = (crc << 8) ^ (top << 12) ^ (top << 5) ^ top;
    }
    return crc;
}

void reply(uint8_t sequence, uint8_t status, bool greets) {
    uint8_t bytes[10] = {0, 0, sequence, status, uint8_t(greets ? 2 : 0), protocolVersion, longestI2c};
    uint8_t count = 5 + bytes[4];
    const uint16_t crc = crcOf(bytes + 2, count - 2);
    bytes[count++] = crc >> 8;
    bytes[count++] = crc;
    bytes[count++] = 0;
    for (uint8_t zero = 1, at = 2; at < count; ++at) { // COBS: each zero inside becomes the distance to the next.
        if (bytes[at] == 0) {
            bytes[zero] = at - zero;
            zero = at;
        }
    }
    Serial.write(bytes, count);
}

void setPin(uint8_t pin, bool high) {
    if (pin != noPin)
        digitalWrite(pin, high ? HIGH : LOW);
}

// Frees the pin that a signal had.
void movePin(uint8_t& pin, uint8_t wanted) {
    if (pin != noPin && pin != wanted && pin != SS) // SPI on an AVR stops unless SS is an output.
        pinMode(pin, INPUT);
    pin = wanted;
}

void raisePin(uint8_t pin) {
    if (pin == noPin)
        return;
    digitalWrite(pin, HIGH); // Some cores keep a level that is set first, and others need it after.
    pinMode(pin, OUTPUT);
    digitalWrite(pin, HIGH);
}

bool isFreePin(uint8_t pin, uint8_t wantedMode) {
#ifdef NUM_DIGITAL_PINS
    if (pin != noPin && pin >= NUM_DIGITAL_PINS)
        return false;
#endif
    return pin == noPin ||
           (wantedMode == SpiMode ? pin != SCK && pin != MOSI && pin != MISO : pin != SDA && pin != SCL);
}

uint8_t configure(const uint8_t* payload, uint8_t length) {
    const uint8_t wanted = payload[0];
    if (length != 8 || (wanted != SpiMode && wanted != I2cMode))
        return Refused;
    for (uint8_t at = 5; at < 8; ++at)
        if (!isFreePin(payload[at], wanted))
            return Refused;
    if (mode == SpiMode)
        SPI.end();
    mode = wanted;
    for (uint8_t at = 1; at < 5; ++at)
        clockHz = clockHz << 8 | payload[at];
    movePin(selectPin, payload[5]);
    movePin(dataCommandPin, payload[6]);
    movePin(resetPin, payload[7]);
    raisePin(selectPin);
    raisePin(dataCommandPin);
    raisePin(resetPin);

    if (mode == SpiMode) {
        SPI.begin();
        return Done;
    }
    Wire.begin();
    Wire.setClock(clockHz);
#ifdef ARDUINO_ARCH_AVR
    digitalWrite(SDA, LOW); // Wire turns on pull-ups to the board's supply, which may be 5 V.
    digitalWrite(SCL, LOW);
#endif
#if defined(ARDUINO_ARCH_AVR) || defined(WIRE_HAS_TIMEOUT)
    Wire.setWireTimeout(25000, true);
#endif
    return Done;
}

uint8_t writeSpi(bool isData, const uint8_t* bytes, uint8_t count) {
    SPI.beginTransaction(SPISettings(clockHz, MSBFIRST, SPI_MODE0));
    setPin(dataCommandPin, isData);
    setPin(selectPin, false);
    while (count--)
        SPI.transfer(*bytes++);
    setPin(selectPin, true);
    SPI.endTransaction();
    return Done;
}

uint8_t writeI2c(const uint8_t* payload, uint8_t length) {
    if (length == 0 || length - 1 > longestI2c)
        return Refused;
    Wire.beginTransmission(payload[0]);
    Wire.write(payload + 1, length - 1);
    const uint8_t result = Wire.endTransmission();
    return result == 0 ? Done : result == 2 || result == 3 ? Nack : Stuck;
}

uint8_t carryOut(uint8_t request, const uint8_t* payload, uint8_t length) {
    if (request == Hello)
        return Done;
    if (request == Configure)
        return configure(payload, length);
    if (mode == Unset)
        return NotConfigured;
    if (request == HoldReset && length == 1) {
        setPin(resetPin, payload[0] == 0);
        return Done;
    }
    if ((request == SpiCommand || request == SpiData) && mode == SpiMode)
        return writeSpi(request == SpiData, payload, length);
    return request == I2cWrite && mode == I2cMode ? writeI2c(payload, length) : uint8_t(Refused);
}

// Undoes COBS in place, and checks the length and the CRC.
bool unpackFrame() {
    unsigned at = 0;
    while (at < received) {
        const uint8_t distance = frame[at];
        frame[at] = 0;
        at += distance;
    }
    return !overflowed && at == received && received >= frameOverhead && frame[3] == received - frameOverhead &&
           crcOf(frame + 1, received - 1) == 0;
}

void answerFrame() {
    if (!unpackFrame()) {
        reply(0, Damaged, false);
        return;
    }
    // The host repeats a request whose reply was lost, and the panel must not get it twice.
    if (frame[1] != lastSequence || frame[2] == Hello)
        lastStatus = carryOut(frame[2], frame + 4, frame[3]);
    lastSequence = frame[1];
    reply(frame[1], lastStatus, frame[2] == Hello);
}

void setup() {
    Serial.begin(baud);
}

void loop() {
    for (int next = Serial.read(); next >= 0; next = Serial.read()) {
        if (next == 0) {
            if (received != 0)
                answerFrame();
            received = 0;
            overflowed = false;
        } else if (received < sizeof frame) {
            frame[received++] = next;
        } else {
            overflowed = true;
        }
    }
}
