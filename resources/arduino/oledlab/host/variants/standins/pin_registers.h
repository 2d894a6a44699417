// The ESPs' registers with a bit for each pin, which fast drivers and OneWire use in place of digitalWrite().
#pragma once

#include "board/board.h"

#include <Arduino.h>

namespace oledlab::board {

/// It holds the pins' levels or their directions. Some registers only set bits, and some only clear them.
template <int first, bool isDirection, int onlyTo = -1>
struct PinRegister {
    operator uint32_t() const {
        uint32_t bits = 0;
        for (int each = 0; each < 32; ++each)
            bits |= uint32_t{isDirection ? isOutput(first + each) : isWrittenHigh(first + each)} << each;
        return bits;
    }
    void operator=(uint32_t bits) const {
        const uint32_t before = *this, after = onlyTo < 0 ? bits : onlyTo == HIGH ? before | bits : before & ~bits;
        for (int each = 0; each < 32; ++each) {
            if (bitRead(before ^ after, each) && isDirection)
                pinMode(first + each, bitRead(after, each) ? OUTPUT : INPUT);
            else if (bitRead(before ^ after, each))
                digitalWrite(first + each, bitRead(after, each));
        }
    }
    void operator|=(uint32_t bits) const { *this = *this | bits; }
    void operator&=(uint32_t bits) const { *this = *this & bits; }
    void operator^=(uint32_t bits) const { *this = *this ^ bits; }
};

/// Only the pins that are picked out are read, since each that is read becomes a button.
struct InputRegister {
    int first;

    template <typename Mask>
    uint32_t operator&(Mask mask) const {
        uint32_t bits = 0;
        for (int each = 0; each < 32 && first + each < NUM_DIGITAL_PINS; ++each)
            if (bitRead(static_cast<uint32_t>(mask), each) && digitalRead(first + each) == HIGH)
                bits |= 1U << each;
        return bits;
    }
    template <typename Count>
    InputRegister operator>>(Count count) const {
        return {first + static_cast<int>(count)};
    }
    operator uint32_t() const { return *this & UINT32_MAX; }
};

} // namespace oledlab::board

#ifdef ESP32
inline struct gpio_dev_t {
    template <bool isDirection, int onlyTo = -1>
    using Lower = oledlab::board::PinRegister<0, isDirection, onlyTo>;
    template <bool isDirection, int onlyTo = -1>
    struct Upper {
        oledlab::board::PinRegister<32, isDirection, onlyTo> val;
    };

    Lower<false> out;
    Lower<false, HIGH> out_w1ts;
    Lower<false, LOW> out_w1tc;
    Lower<true> enable;
    Lower<true, HIGH> enable_w1ts;
    Lower<true, LOW> enable_w1tc;
    Upper<false> out1;
    Upper<false, HIGH> out1_w1ts;
    Upper<false, LOW> out1_w1tc;
    Upper<true, HIGH> enable1_w1ts;
    Upper<true, LOW> enable1_w1tc;
    oledlab::board::InputRegister in{0};
    struct {
        oledlab::board::InputRegister val{32};
    } in1;
} GPIO;
#else
#define GPO (oledlab::board::PinRegister<0, false>())
#define GPOS (oledlab::board::PinRegister<0, false, HIGH>())
#define GPOC (oledlab::board::PinRegister<0, false, LOW>())
#define GPE (oledlab::board::PinRegister<0, true>())
#define GPES (oledlab::board::PinRegister<0, true, HIGH>())
#define GPEC (oledlab::board::PinRegister<0, true, LOW>())
#define GPI (oledlab::board::InputRegister{0})
#define GP16O (oledlab::board::PinRegister<16, false>())
#define GP16E (oledlab::board::PinRegister<16, true>())
#define GP16I (oledlab::board::InputRegister{16})
// Pin 16 has no other function here.
#define GP16FFS(function)
inline uint32_t GPC16;
#endif
