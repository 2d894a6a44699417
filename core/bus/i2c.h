#pragma once

#include "bus/event.h"

#include <algorithm>
#include <array>
#include <vector>

/// Addresses and control bytes (SSD1305 section 8.1.4), which are the same on every chip that has I2C.
namespace oledlab {

/// SA0 picks one of two addresses. Boards print them with the write bit, as 78 and 7A.
inline constexpr std::array<Byte, 2> panelAddresses{0x3C, 0x3D};

constexpr bool isPanelAddress(std::int64_t address) {
    return address == panelAddresses[0] || address == panelAddresses[1];
}

constexpr bool isShiftedPanelAddress(std::int64_t address) {
    return address % 2 == 0 && isPanelAddress(address / 2);
}

inline bool answersAt(const Bus& bus, Byte address) {
    return bus.i2cAddress != 0 ? address == bus.i2cAddress : isPanelAddress(address);
}

/// Where to send on this bus.
inline Byte addressOn(const Bus& bus) {
    return bus.i2cAddress != 0 ? bus.i2cAddress : panelAddresses[0];
}

/// The byte that takes the place of D/C.
struct ControlByte {
    static constexpr Byte oneByteBit = 0x80; ///< Co: another control byte comes after the next byte.
    static constexpr Byte dataBit = 0x40;

    Byte value = 0;

    /// For all the rest of a transaction.
    static ControlByte before(EventKind kind) { return {kind == EventKind::Data ? dataBit : Byte{0}}; }
    EventKind kind() const { return value & dataBit ? EventKind::Data : EventKind::Command; }
    bool coversOneByte() const { return (value & oneByteBit) != 0; }
    bool hasStrayBits() const { return (value & ~(oneByteBit | dataBit)) != 0; }
};

/// One write transaction: the address, a control byte and the bytes.
inline std::vector<Byte> frameI2c(Byte address, EventKind kind, Bytes bytes) {
    std::vector<Byte> transaction(2 + bytes.size(), address);
    transaction[1] = ControlByte::before(kind).value;
    std::copy(bytes.begin(), bytes.end(), transaction.begin() + 2);
    return transaction;
}

/// Strips the address and control bytes of a write transaction, and calls `run(kind, bytes)` with
/// each stretch of commands or data.
template <typename Run>
void unframeI2c(Bytes transaction, Run run) {
    Bytes rest = transaction.subspan(std::min<std::size_t>(1, transaction.size()));
    while (rest.size() > 1) {
        const ControlByte control{rest[0]};
        const std::size_t count = control.coversOneByte() ? 1 : rest.size() - 1;
        run(control.kind(), rest.subspan(1, count));
        rest = rest.subspan(1 + count);
    }
}

} // namespace oledlab
