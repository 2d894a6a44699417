#pragma once

#include "Arduino.h"

#define TwoWire_h
#define WIRE_HAS_END 1

/// Each instance reaches the panel, which is the only device.
class TwoWire : public Stream {
public:
    constexpr explicit TwoWire(int = 0) {}

    bool begin() { return hasBegun_ = true; }
    bool begin(int) { return begin(); }
    bool begin(int, int, uint32_t hertz = 0) { return setClock(hertz) && begin(); }
    bool end() { return !(hasBegun_ = false); }
    bool setClock(uint32_t hertz);
    uint32_t getClock() const { return hertz_; }
    bool setPins(int, int) { return true; }
    bool setSDA(int) { return true; }
    bool setSCL(int) { return true; }
    void pins(int, int) {}
    void setTimeOut(int) {}
    void setWireTimeout(uint32_t = 0, bool = false) {}
    void setClockStretchLimit(uint32_t) {}
    void onReceive(void (*)(int)) {}
    void onRequest(void (*)()) {}

    void beginTransmission(int address);
    uint8_t endTransmission(bool sendsStop = true);
    uint8_t requestFrom(int address, int count, int sendsStop = true);

    size_t write(uint8_t value) override;
    size_t write(const uint8_t* bytes, size_t size) override;
    using Print::write;
    int available() override;
    int read() override { return available() > 0 ? (--unread_, 0) : -1; }
    int peek() override { return available() > 0 ? 0 : -1; }

private:
    bool hasBegun_ = false;
    uint32_t hertz_ = 100000;
    uint8_t bytes_[1 + OLEDLAB_WIRE_BUFFER]{}; ///< The address comes first.
    size_t size_ = 1;
    int unread_ = 0;
};

extern TwoWire Wire, Wire1;
