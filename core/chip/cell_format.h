#pragma once

#include "bus/event.h"

#include <array>
#include <optional>

namespace oledlab {

/// The shades that a picture can have.
enum class Depth : Byte { Monochrome, Grey16, Colour256, Colour65k, Colour262k };

/// Red, green and blue are 0 to 2.
constexpr int bitsOf(Depth depth, int channel) {
    switch (depth) {
    case Depth::Monochrome: return 1;
    case Depth::Grey16: return 4;
    case Depth::Colour256: return channel == 2 ? 2 : 3;
    case Depth::Colour65k: return channel == 1 ? 6 : 5;
    default: return 6;
    }
}

/// Not in the datasheets; this reading lets five bits reach both GS0 and GS63.
constexpr Byte widen5(int level) {
    return static_cast<Byte>(level << 1 | level >> 4);
}

/// The level that RAM keeps for a channel's bits. Colour chips keep six bits at every depth.
constexpr Byte levelOf(Depth depth, int channel, int value) {
    if (depth == Depth::Colour256) { // SSD1331 figure 11: the top bit fills out the field.
        const int bits = bitsOf(depth, channel), spare = bitsOf(Depth::Colour65k, channel) - bits;
        return levelOf(Depth::Colour65k, channel, value << spare | (value >> (bits - 1)) * ((1 << spare) - 1));
    }
    return depth == Depth::Colour65k && channel != 1 ? widen5(value) : static_cast<Byte>(value);
}

/// A level of so many bits in eight, as `render --ideal` shows it.
constexpr int widenTo8(int level, int bits) {
    return bits == 6 ? level << 2 | level >> 4 : level * 255 / ((1 << bits) - 1);
}

/// What one address of RAM holds, in the order sent: a page's byte, two or four greys, or three colours.
using Cell = std::array<Byte, 4>;

/// How a cell travels (SSD1351 tables 8-8 and 8-9, SSD1331 section 7.5).
enum class CellFormat : Byte {
    Page,
    TwoGreys,
    FourGreys,
    Byte256,
    Bytes65k,
    ThreeBytes65k,
    Bytes262k,
    Word65k,
    Words262k,
    Words262kFormat2,
    Word262k,
};

struct CellShape {
    Depth depth;
    int fields;
    std::array<int, 4> fieldBits; ///< On the wire.
    int transferBits;

    /// The level for a field as it came, and the reverse.
    constexpr Byte decode(int field, int sent) const {
        if (depth < Depth::Colour256)
            return static_cast<Byte>(sent);
        return levelOf(depth, field, sent >> (bitsIn(field) - bitsOf(depth, field)));
    }
    constexpr Word encode(int field, Byte level) const {
        return depth < Depth::Colour256 ? level : level >> (6 - bitsIn(field));
    }
    /// Whether a cell comes through unchanged.
    bool canSay(const Cell& cell) const {
        for (int field = 0; field < fields; ++field)
            if (const Byte level = cell[static_cast<std::size_t>(field)];
                decode(field, static_cast<int>(encode(field, level))) != level)
                return false;
        return true;
    }
    constexpr int bitsIn(int field) const { return fieldBits[static_cast<std::size_t>(field)]; }
    constexpr int bits() const { return fieldBits[0] + fieldBits[1] + fieldBits[2] + fieldBits[3]; }
};

constexpr CellShape shapeOf(CellFormat format) {
    switch (format) {
    case CellFormat::Page: return {Depth::Monochrome, 1, {8}, 8};
    case CellFormat::TwoGreys: return {Depth::Grey16, 2, {4, 4}, 8};
    case CellFormat::FourGreys: return {Depth::Grey16, 4, {4, 4, 4, 4}, 8};
    case CellFormat::Byte256: return {Depth::Colour256, 3, {3, 3, 2}, 8};
    case CellFormat::Bytes65k: return {Depth::Colour65k, 3, {5, 6, 5}, 8};
    case CellFormat::ThreeBytes65k: return {Depth::Colour65k, 3, {6, 6, 6}, 6};
    case CellFormat::Bytes262k: return {Depth::Colour262k, 3, {6, 6, 6}, 6};
    case CellFormat::Word65k: return {Depth::Colour65k, 3, {5, 6, 5}, 16};
    case CellFormat::Words262k:
    case CellFormat::Words262kFormat2: return {Depth::Colour262k, 3, {6, 6, 6}, 12};
    default: return {Depth::Colour262k, 3, {6, 6, 6}, 18};
    }
}

constexpr double transfersPerCell(CellFormat format) {
    return format == CellFormat::Words262k ? 2 : 1.0 * shapeOf(format).bits() / shapeOf(format).transferBits;
}

constexpr bool travelsAsBytes(CellFormat format) {
    return shapeOf(format).transferBits <= 8;
}

/// Holds the bits between transfers and whole cells, in either direction.
class CellLatch {
public:
    std::optional<Cell> receive(CellFormat format, Word transfer);

    /// The next transfer out; `nextCell()` is called when more bits are needed.
    template <typename Source>
    Word send(CellFormat format, Source nextCell) {
        const int width = payloadBits(format);
        if (held_ < width)
            load(format, nextCell());
        return spread(take(width), width);
    }

    bool isEmpty() const { return held_ == 0; }
    bool operator==(const CellLatch&) const = default;

private:
    int payloadBits(CellFormat format) const;
    static Word spread(Word payload, int width);
    void load(CellFormat format, const Cell& cell);
    void put(Word payload, int width);
    Word take(int width);

    Word bits_ = 0;
    int held_ = 0;
};

} // namespace oledlab
