#pragma once

#include "chip/registers.h"

#include <optional>

namespace oledlab {

/// How SSD1351 pixels travel (tables 8-8 and 8-9).
enum class PixelFormat : Byte { Bytes65k, Bytes262k, Word65k, Words262k, Words262kFormat2, Word262k };

/// Three 6-bit grey levels in the order they are sent.
using Pixel = std::array<Byte, 3>;

PixelFormat pixelFormat(const Registers& registers, const Bus& bus);
double transfersPerPixel(PixelFormat format);

inline bool travelsAsBytes(PixelFormat format) {
    return format == PixelFormat::Bytes65k || format == PixelFormat::Bytes262k;
}

/// Not in the datasheet; this reading lets five bits reach both GS0 and GS63.
inline Byte widen5(int level) {
    return static_cast<Byte>(level << 1 | level >> 4);
}

/// Holds the bits between transfers and whole pixels, in either direction.
class PixelLatch {
public:
    std::optional<Pixel> receive(PixelFormat format, Word transfer);

    /// The next transfer out; `nextPixel()` is called when more bits are needed.
    template <typename Source>
    Word send(PixelFormat format, Source nextPixel) {
        const int width = payloadBits(format);
        if (held_ < width)
            load(format, nextPixel());
        return spread(take(width), width);
    }

    bool isEmpty() const { return held_ == 0; }
    bool operator==(const PixelLatch&) const = default;

private:
    int payloadBits(PixelFormat format) const;
    static Word spread(Word payload, int width);
    void load(PixelFormat format, const Pixel& pixel);
    void put(Word payload, int width);
    Word take(int width);

    Word bits_ = 0;
    int held_ = 0;
};

} // namespace oledlab
