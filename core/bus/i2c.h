#pragma once

#include "bus/event.h"

#include <algorithm>

namespace oledlab {

/// SSD1305 section 8.1.4: SA0 picks one of two addresses.
inline bool answersAt(const Bus& bus, Byte address) {
    return bus.i2cAddress != 0 ? address == bus.i2cAddress : address == 0x3C || address == 0x3D;
}

/// Strips the address and control bytes of a write transaction, and calls `run(kind, bytes)` with
/// each stretch of commands or data (SSD1305 section 8.1.4.2).
template <typename Run>
void unframeI2c(Bytes transaction, Run run) {
    constexpr Byte oneByteOnly = 0x80; // Co
    constexpr Byte isData = 0x40;      // D/C
    Bytes rest = transaction.subspan(std::min<std::size_t>(1, transaction.size()));
    while (rest.size() > 1) {
        const Byte control = rest[0];
        const std::size_t count = control & oneByteOnly ? 1 : rest.size() - 1;
        run(control & isData ? EventKind::Data : EventKind::Command, rest.subspan(1, count));
        rest = rest.subspan(1 + count);
    }
}

} // namespace oledlab
