#pragma once

#include "Arduino.h"
#include "board/board.h"

/// Each run starts with it erased.
class EEPROMClass {
public:
#if defined(OLEDLAB_UNO) || defined(OLEDLAB_LEONARDO)
    static constexpr int size = 1024;
#else
    static constexpr int size = 4096;
#endif

    constexpr EEPROMClass() {
        for (uint8_t& each : bytes_)
            each = 0xFF;
    }

    bool begin(size_t) {
        return true;
    }
    bool commit() {
        return true;
    }
    uint8_t* begin() {
        return bytes_;
    }
    uint8_t* end() {
        return bytes_ + size;
    }
    uint16_t length() const {
        return size;
    }

    uint8_t& operator[](int address) {
        return bytes_[static_cast<unsigned>(address) % size];
    }
    uint8_t read(int address) {
        return (*this)[address];
    }
    void write(int address, uint8_t value) {
        (*this)[address] = value;
    }
    void update(int address, uint8_t value) {
        write(address, value);
    }

    template <typename Value>
    Value& get(int address, Value& value) {
        for (size_t each = 0; each < sizeof value; ++each)
            ((uint8_t*)&value)[each] = read(address++);
        return value;
    }
    template <typename Value>
    const Value& put(int address, const Value& value) {
        noteOverlap(address, sizeof value);
        for (size_t each = 0; each < sizeof value; ++each)
            write(address++, ((const uint8_t*)&value)[each]);
        return value;
    }

private:
    void noteOverlap(int address, size_t length) {
        for (size_t each = 0; each < length; ++each) {
            uint16_t& owner = putAt_[(address + each) % size];
            if (owner != 0 && owner != address + 1)
                oledlab::board::note(
                    "Two values overlap in EEPROM. An int, a long and a double are larger here than on "
                    "the board, so use sizeof or types such as int16_t.");
            owner = static_cast<uint16_t>(address + 1);
        }
    }

    uint8_t bytes_[size]{};
    uint16_t putAt_[size]{}; ///< One more than the address of the value that holds each byte.
};

inline EEPROMClass EEPROM;
