#include "panel/shades.h"

#include "panel/light.h"
#include "panel/painter.h"

namespace oledlab {

Shades::Shades(const Panel& panel, const Registers& registers)
    : depth_(panel.chip->depth(registers)), bits_(panel.chip->ram.bitsPerDot) {
    const LightModel model(panel);
    const int highest = (1 << bits_) - 1;
    for (int channel = 0; channel < 3; ++channel) {
        const auto light = [&](int level) {
            return model.greyLight(registers, panel.chip->ram.hasColour() ? channel : 0, static_cast<Byte>(level));
        };
        const double dark = light(0), range = bits_ > 1 ? light(highest) - dark : 0;
        for (int level = 0; level <= highest; ++level)
            seen_[static_cast<std::size_t>(channel)].push_back(
                srgbOf(range > 0 ? (light(level) - dark) / range : 1.0 * level / highest));
    }
}

Argb Shades::seen(Argb levels) const {
    const auto shade = [&](int channel) {
        return seen_[static_cast<std::size_t>(channel)]
                    [static_cast<std::size_t>(channelOf(levels, channel) >> (8 - bits_))];
    };
    return argbOf(shade(0), shade(1), shade(2));
}

Bitmap Shades::seen(Bitmap levels) const {
    for (Argb& dot : levels.values)
        dot = seen(dot);
    return levels;
}

Argb Shades::levelsFor(Argb colour) const {
    const auto nearest = [&](int channel) {
        const int wanted = depth_ < Depth::Colour256 ? greyOf(colour) : channelOf(colour, channel);
        const auto miss = [&](int level) {
            return std::abs(seen_[static_cast<std::size_t>(channel)][static_cast<std::size_t>(level)] - wanted);
        };
        int best = 0;
        for (int code = 1; code < 1 << bitsOf(depth_, channel); ++code)
            if (const int level = levelOf(depth_, channel, code); miss(level) < miss(best))
                best = level;
        return widenTo8(best, bits_);
    };
    return argbOf(nearest(0), nearest(1), nearest(2));
}

} // namespace oledlab
