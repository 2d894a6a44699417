#pragma once

#include "Arduino.h"

class IPAddress : public Printable {
public:
    IPAddress(uint32_t address = 0) { memcpy(bytes_, &address, sizeof bytes_); }
    IPAddress(uint8_t a, uint8_t b, uint8_t c, uint8_t d) : bytes_{a, b, c, d} {}
    IPAddress(const uint8_t* bytes) : IPAddress(bytes[0], bytes[1], bytes[2], bytes[3]) {}
    IPAddress(int address) : IPAddress(static_cast<uint32_t>(address)) {}

    operator uint32_t() const { return bytes_[0] | bytes_[1] << 8 | bytes_[2] << 16 | uint32_t{bytes_[3]} << 24; }
    uint8_t operator[](int at) const { return bytes_[at]; }
    uint8_t& operator[](int at) { return bytes_[at]; }
    bool fromString(const String& text) {
        return sscanf(text.c_str(), "%hhu.%hhu.%hhu.%hhu", bytes_, bytes_ + 1, bytes_ + 2, bytes_ + 3) == 4;
    }
    bool isSet() const { return *this != 0U; }
    String toString() const { return String(bytes_[0]) + '.' + bytes_[1] + '.' + bytes_[2] + '.' + bytes_[3]; }
    size_t printTo(Print& out) const override { return out.print(toString()); }

private:
    uint8_t bytes_[4]{};
};
