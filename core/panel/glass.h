#pragma once

#include "chip/scan.h"
#include "panel/panel.h"

namespace oledlab {

/// Pixels as 0xFFRRGGBB in sRGB, row by row.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<std::uint32_t> pixels;

    Image() = default;
    Image(int w, int h)
        : width(w), height(h), pixels(static_cast<std::size_t>(w) * static_cast<std::size_t>(h), rgb(0, 0, 0)) {}

    static constexpr std::uint32_t rgb(std::uint32_t red, std::uint32_t green, std::uint32_t blue) {
        return 0xFF000000 | red << 16 | green << 8 | blue;
    }
    std::uint32_t* row(int y) { return pixels.data() + std::ptrdiff_t{y} * width; }
    const std::uint32_t* row(int y) const { return pixels.data() + std::ptrdiff_t{y} * width; }
    bool operator==(const Image&) const = default;
};

/// A value for each sub-pixel of the glass.
template <typename Value>
struct DotMap {
    int width = 0;
    int height = 0;
    int planes = 0;
    std::vector<Value> values;

    DotMap() = default;
    DotMap(int w, int h, int planeCount)
        : width(w), height(h), planes(planeCount),
          values(static_cast<std::size_t>(std::ptrdiff_t{w} * h * planeCount)) {}

    Value* row(int plane, int y) { return values.data() + (std::ptrdiff_t{plane} * height + y) * width; }
    const Value* row(int plane, int y) const { return values.data() + (std::ptrdiff_t{plane} * height + y) * width; }
    bool operator==(const DotMap&) const = default;
};

/// The chip's outputs, carried through the panel's wiring.
struct Glass {
    Glass(const Panel& panel, const Controller& controller);

    bool powered;
    std::vector<ScannedRow> rows; ///< From the top.
    DotMap<Byte> shades;          ///< All dark without power.
};

bool isPowered(const Panel& panel, const Registers& registers);

/// A 6-bit grey level in 8 bits.
inline std::uint32_t widen6(Byte level) {
    return static_cast<std::uint32_t>(level << 2 | level >> 4);
}

/// One pixel a dot with no light model.
Image idealImage(const Panel& panel, const Controller& controller);

/// Why the glass is dark whatever RAM holds, or nothing.
std::string whyDark(const Panel& panel, const Controller& controller);

} // namespace oledlab
