#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

namespace oledlab {

struct DotPlace {
    int x = 0;
    int y = 0;
};

/// A rectangle of dots. Its right and bottom are just outside it.
struct Box {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    int right() const { return x + width; }
    int bottom() const { return y + height; }
    int area() const { return width * height; }
    bool isEmpty() const { return width <= 0 || height <= 0; }
    bool contains(int atX, int atY) const { return atX >= x && atX < right() && atY >= y && atY < bottom(); }
    Box transposed() const { return {y, x, height, width}; }
    Box movedBy(int across, int down) const { return {x + across, y + down, width, height}; }
    Box scaled(int by) const { return {x * by, y * by, width * by, height * by}; }
    Box shrunk(int by) const { return {x + by, y + by, width - 2 * by, height - 2 * by}; }

    /// The overlap.
    Box operator&(const Box& other) const {
        const int left = std::max(x, other.x);
        const int top = std::max(y, other.y);
        return {left, top, std::max(0, std::min(right(), other.right()) - left),
                std::max(0, std::min(bottom(), other.bottom()) - top)};
    }
    /// The smallest box that holds both.
    Box operator|(const Box& other) const {
        if (isEmpty() || other.isEmpty())
            return isEmpty() ? other : *this;
        const int left = std::min(x, other.x);
        const int top = std::min(y, other.y);
        return {left, top, std::max(right(), other.right()) - left, std::max(bottom(), other.bottom()) - top};
    }
    bool operator==(const Box&) const = default;

    template <typename Visit>
    void forEachDot(Visit visit) const {
        for (int row = y; row < bottom(); ++row)
            for (int column = x; column < right(); ++column)
                visit(column, row);
    }
};

/// A value for each dot of a box, row by row.
template <typename Value>
struct Raster {
    Box box;
    std::vector<Value> values;

    Raster() = default;
    explicit Raster(const Box& area, Value value = {})
        : box(area), values(area.isEmpty() ? 0 : static_cast<std::size_t>(area.width * area.height), value) {}

    Value& at(int x, int y) { return values[static_cast<std::size_t>((y - box.y) * box.width + x - box.x)]; }
    Value at(int x, int y) const { return values[static_cast<std::size_t>((y - box.y) * box.width + x - box.x)]; }
    Value* row(int y) { return values.data() + std::ptrdiff_t{y - box.y} * box.width; }
    const Value* row(int y) const { return values.data() + std::ptrdiff_t{y - box.y} * box.width; }
    std::size_t bytes() const { return values.size() * sizeof(Value); }
    bool operator==(const Raster&) const = default;
};

/// 0xAARRGGBB. An alpha of 0 is transparent.
using Argb = std::uint32_t;
using Bitmap = Raster<Argb>;
/// How much of each dot is covered, up to 255.
using Mask = Raster<std::uint8_t>;

inline constexpr Argb opaqueBlack = 0xFF000000;
inline constexpr Argb opaqueWhite = 0xFFFFFFFF;

inline Bitmap blackBitmap(int width, int height) {
    return Bitmap({0, 0, width, height}, opaqueBlack);
}

/// Red, green, blue and alpha are 0 to 3.
constexpr int channelOf(Argb colour, int channel) {
    return static_cast<int>(colour >> (channel == 3 ? 24 : 16 - 8 * channel) & 0xFF);
}

constexpr Argb argbOf(int red, int green, int blue, int alpha = 255) {
    return static_cast<Argb>(alpha) << 24 | static_cast<Argb>(red << 16 | green << 8 | blue);
}

/// From 0 to 255, by the weights of ITU-R BT.601.
constexpr int greyOf(Argb colour) {
    return (299 * channelOf(colour, 0) + 587 * channelOf(colour, 1) + 114 * channelOf(colour, 2) + 500) / 1000;
}

/// Neighbouring dots of a real picture are alike, and a wrong order of bits, bytes or rows breaks that.
inline std::int64_t roughness(const Bitmap& bitmap) {
    std::int64_t sum = 0;
    bitmap.box.forEachDot([&](int x, int y) {
        for (const Argb other : {bitmap.at(std::max(x - 1, 0), y), bitmap.at(x, std::max(y - 1, 0))})
            for (int channel = 0; channel < 3; ++channel)
                sum += std::abs(channelOf(bitmap.at(x, y), channel) - channelOf(other, channel));
    });
    return sum;
}

} // namespace oledlab
