#include "graphics/draw/dither.h"

#include <cmath>

namespace oledlab {
namespace {

/// For each 8-bit value, the levels of a channel that lie at or below it, and at or above it.
struct Levels {
    Levels(Depth depth, int channel) {
        for (int level = 0, last = 0; level < 1 << bitsOf(depth, channel); ++level) {
            const int value = shadeOfLevel(depth, channel, level);
            for (int between = last + 1; between < value; ++between)
                around[static_cast<std::size_t>(between)] = {last, value};
            around[static_cast<std::size_t>(value)] = {value, value};
            last = value;
        }
    }

    /// The upper level is taken from `share` of the way to it.
    int pick(float value, float share = 0.5F) const {
        const auto [below, above] = around[static_cast<std::size_t>(std::lround(std::clamp(value, 0.0F, 255.0F)))];
        return value - static_cast<float>(below) >= share * static_cast<float>(above - below) ? above : below;
    }

    std::array<std::pair<int, int>, 256> around{};
};

const Levels& levelsOf(Depth depth, int channel) {
    static const std::vector<Levels> all = [] {
        std::vector<Levels> each;
        for (const Depth shades :
             {Depth::Monochrome, Depth::Grey16, Depth::Colour256, Depth::Colour65k, Depth::Colour262k})
            each.insert(each.end(), {{shades, 0}, {shades, 1}, {shades, 2}});
        return each;
    }();
    return all[3 * static_cast<std::size_t>(depth) + static_cast<std::size_t>(channel)];
}

struct Spread {
    int right;
    int down;
    float share;
};

std::vector<Spread> spreadOf(Dither dither) {
    if (dither == Dither::FloydSteinberg)
        return {{1, 0, 7 / 16.0F}, {-1, 1, 3 / 16.0F}, {0, 1, 5 / 16.0F}, {1, 1, 1 / 16.0F}};
    if (dither == Dither::Atkinson)
        return {{1, 0, 0.125F}, {2, 0, 0.125F}, {-1, 1, 0.125F}, {0, 1, 0.125F}, {1, 1, 0.125F}, {0, 2, 0.125F}};
    return {};
}

/// Moves `threshold` to the middle, and leaves black and white where they are.
float aboutThreshold(int grey, int threshold) {
    if (grey < threshold)
        return static_cast<float>(grey * 127) / static_cast<float>(std::max(1, threshold - 1));
    return 255 - static_cast<float>((255 - grey) * 127) / static_cast<float>(std::max(1, 255 - threshold));
}

} // namespace

Bitmap reduced(Bitmap bitmap, Depth depth, Dither dither, int threshold) {
    const bool isGrey = depth < Depth::Colour256;
    const std::vector<Spread> spreads = spreadOf(dither);
    for (Argb& colour : bitmap.values)
        colour = channelOf(colour, 3) < 128 ? 0 : colour | opaqueBlack;
    for (int channel = 0; channel < (isGrey ? 1 : 3); ++channel) {
        const Levels& levels = levelsOf(depth, channel);
        const int shift = 16 - 8 * channel;
        Raster<float> errors(bitmap.box);
        bitmap.box.forEachDot([&](int x, int y) {
            Argb& colour = bitmap.at(x, y);
            if (colour == 0)
                return;
            const int given = isGrey ? greyOf(colour) : channelOf(colour, channel);
            const float wanted = errors.at(x, y) + (depth == Depth::Monochrome ? aboutThreshold(given, threshold)
                                                                               : static_cast<float>(given));
            const int level = levels.pick(wanted, dither == Dither::Ordered ? bayerShare(x, y) : 0.5F);
            colour =
                isGrey ? argbOf(level, level, level) : (colour & ~(0xFFU << shift)) | static_cast<Argb>(level) << shift;
            for (const Spread& spread : spreads)
                if (errors.box.contains(x + spread.right, y + spread.down))
                    errors.at(x + spread.right, y + spread.down) += (wanted - static_cast<float>(level)) * spread.share;
        });
    }
    return bitmap;
}

Argb reducedColour(Argb colour, Depth depth) {
    if (depth == Depth::Monochrome)
        return (colour & 0x808080) != 0 ? opaqueWhite : opaqueBlack;
    const auto level = [&](int channel) {
        return levelsOf(depth, channel)
            .pick(static_cast<float>(depth == Depth::Grey16 ? greyOf(colour) : channelOf(colour, channel)));
    };
    return argbOf(level(0), level(1), level(2));
}

int shadeOfLevel(Depth depth, int channel, int level) {
    return widenTo8(levelOf(depth, channel, level), depth < Depth::Colour256 ? bitsOf(depth, channel) : 6);
}

float bayerShare(int x, int y) {
    int rank = 0;
    for (int bit = 0; bit < 3; ++bit)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return (static_cast<float>(rank) + 0.5F) / 64;
}

} // namespace oledlab
