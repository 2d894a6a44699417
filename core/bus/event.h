#pragma once

#include <chrono>
#include <cstdint>
#include <span>

namespace oledlab {

using Byte = std::uint8_t;
using Bytes = std::span<const Byte>;
using Duration = std::chrono::nanoseconds;

/// One transfer on a parallel bus of up to 18 lines.
using Word = std::uint32_t;

/// A place in a Stream, between two bytes of its events.
using Position = std::uint32_t;

enum class BusKind : Byte { Unstated, Spi, Spi3Wire, I2c, Parallel6800, Parallel8080 };

struct Bus {
    BusKind kind = BusKind::Unstated;
    Byte i2cAddress = 0;       ///< 0 answers at both 3C and 3D.
    std::uint32_t clockHz = 0; ///< 0 makes transfers take no time.

    bool isSpi() const { return kind == BusKind::Spi || kind == BusKind::Spi3Wire; }
    int clocksPerTransfer() const;
    Duration transferTime() const;
    bool operator==(const Bus&) const = default;
};

enum class EventKind : Byte {
    Command,    ///< Bytes with D/C low.
    Data,       ///< Bytes with D/C high.
    Words,      ///< Wide transfers with D/C high, three bytes each, high byte first.
    I2c,        ///< One write transaction: the 7-bit address, then every byte.
    ReadStatus, ///< One placeholder byte for each read with D/C low.
    ReadData,   ///< One placeholder byte for each read with D/C high.
    Reset,
    Wait,
    BusChange,
};

/// A view of one event in a Stream.
struct Event {
    static constexpr std::size_t bytesPerWord = 3;

    EventKind kind = EventKind::Command;
    Bytes bytes;
    Position begin = 0;
    std::uint32_t line = 0; ///< Of the source, from 1; 0 where there is none.

    Position end() const { return begin + static_cast<Position>(bytes.size()); }
    Position positionOf(const Byte& byte) const { return begin + static_cast<Position>(&byte - bytes.data()); }

    std::size_t transfers() const;
    Event firstTransfers(std::size_t count) const;
    Duration durationOn(const Bus& bus) const;

    Word word(std::size_t index) const;
    Duration wait() const;
    Bus bus() const;
};

} // namespace oledlab
