// Finds I2C that a program makes on two of its pins, and gives the panel's acknowledge. oledlab-avr uses it too.
#pragma once

#include "report.h"

namespace oledlab::board {

class PinI2c {
public:
    struct Transaction {
        uint8_t sda, scl;
        uint64_t start;
        uint32_t hertz;
        uint16_t size;
        uint8_t bytes[16384]; ///< The 7-bit address comes first.
    };

    /// Call it for each change of any pin. Gives a write that has just ended.
    const Transaction* change(uint8_t pin, bool isHigh, uint64_t now) {
        isLow_[pin] = !isHigh;
        // A START is a fall of SDA and then of SCL, so any two falls in a row are worth following.
        if (!isFound_ && !isHigh && lastFallen_ >= 0)
            follow(static_cast<uint8_t>(lastFallen_), pin, now);
        lastFallen_ = isHigh ? -1 : pin;
        for (int each = 0; each < pairCount_; ++each) {
            Pair& pair = pairs_[each];
            if (pin == pair.scl && pair.isOpen)
                clock(pair, isHigh, now);
            else if (pin == pair.sda && !isLow_[pair.scl] && startOrStop(pair, isHigh, now))
                return &transaction_;
        }
        return nullptr;
    }

    bool holdsLow(uint8_t pin) const {
        for (int each = 0; each < pairCount_; ++each)
            if (pairs_[each].sda == pin && pairs_[each].acknowledges)
                return true;
        return false;
    }

    /// True once, for a write that has passed what a Transaction holds.
    bool hasOverflowed() {
        const bool has = hasOverflowed_;
        hasOverflowed_ = false;
        return has;
    }

private:
    static constexpr int mostPairs = 8;

    struct Pair {
        uint8_t sda, scl;
        uint64_t start;
        bool isOpen, acknowledges;
        int bitCount, byteCount;
        uint8_t bits, firstByte;
    };

    void follow(uint8_t sda, uint8_t scl, uint64_t now) {
        for (int each = 0; each < pairCount_; ++each)
            if (pairs_[each].sda == sda && pairs_[each].scl == scl)
                return;
        pairs_[pairCount_ < mostPairs ? pairCount_++ : replaced_++ % mostPairs] = {sda, scl, now, true, false,
                                                                                   0,   0,   0,   0};
    }

    bool isKept(const Pair& pair) const {
        return !(pair.firstByte & 1) && (isFound_ || answersOnI2c(pair.firstByte >> 1));
    }

    void clock(Pair& pair, bool isRising, uint64_t now) {
        if (!isRising) {
            pair.acknowledges = pair.bitCount == 8 && answersOnI2c(pair.firstByte >> 1);
            return;
        }
        if (pair.bitCount == 8) {
            pair.bitCount = 0;
            return;
        }
        pair.bits = static_cast<uint8_t>(pair.bits << 1 | !isLow_[pair.sda]);
        if (++pair.bitCount < 8)
            return;
        if (pair.byteCount == 0)
            pair.firstByte = pair.bits;
        if (!isKept(pair)) {
            pair.isOpen = false;
        } else if (pair.byteCount == sizeof transaction_.bytes) {
            hasOverflowed_ = true;
        } else {
            transaction_.bytes[pair.byteCount] = pair.byteCount == 0 ? pair.bits >> 1 : pair.bits;
            ++pair.byteCount;
            transaction_.hertz = static_cast<uint32_t>(9'000'000'000ULL * pair.byteCount / (now - pair.start + 1));
        }
    }

    /// Until the bus is known, only whole bytes to the panel show that two pins are one.
    bool startOrStop(Pair& pair, bool isStop, uint64_t now) {
        const Pair ended = pair;
        pair = {ended.sda, ended.scl, now, !isStop, false, 0, 0, 0, 0};
        if (!ended.isOpen || ended.byteCount < (isFound_ ? 1 : 3) || (!isFound_ && ended.bitCount > 1))
            return false;
        pairs_[0] = pair;
        pairCount_ = 1;
        isFound_ = true;
        transaction_.sda = ended.sda;
        transaction_.scl = ended.scl;
        transaction_.start = ended.start;
        transaction_.size = static_cast<uint16_t>(ended.byteCount);
        return true;
    }

    bool isLow_[pinCount]{};
    Pair pairs_[mostPairs]{};
    int pairCount_ = 0;
    unsigned replaced_ = 0;
    int lastFallen_ = -1;
    bool isFound_ = false;
    bool hasOverflowed_ = false;
    Transaction transaction_{};
};

inline constexpr const char* overlongI2cNote = "An I2C write is longer than 16384 bytes, and the rest of it is lost.";

} // namespace oledlab::board
