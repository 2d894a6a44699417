#pragma once

#include "bus/event.h"

#include <vector>

namespace oledlab {

/// One change to a stream, at a position of the stream as it was compiled. A fix is made of these, so
/// it can be tried on the model before any text is touched.
struct Edit {
    enum class Kind : Byte {
        Insert,      ///< A whole command, before the byte.
        InsertClear, ///< What `clear` sends, before the byte.
        AddControl,  ///< Control byte 00, after the address of an I2C transaction.
        SetBits,
        Remove,
        SendLow, ///< With D/C low.
        SendHigh,
    };

    Position position = 0;
    Kind kind = Kind::SetBits;
    Byte mask = 0xFF;
    Byte bits = 0;
    std::vector<Byte> command{};

    static Edit set(Position at, int value) { return {at, Kind::SetBits, 0xFF, static_cast<Byte>(value)}; }
    static Edit insert(Position at, std::vector<Byte> bytes) { return {at, Kind::Insert, 0, 0, std::move(bytes)}; }

    bool inserts() const { return kind == Kind::Insert || kind == Kind::InsertClear; }
    Byte appliedTo(Byte byte) const { return static_cast<Byte>((byte & ~mask) | bits); }
    bool operator==(const Edit&) const = default;
};

using Edits = std::vector<Edit>;

} // namespace oledlab
