#include "graphics/draw/patterns.h"

#include "graphics/draw/dither.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace oledlab {
namespace {

Tone grey(double level) {
    return {level, level, level};
}

Tone litIf(bool lit) {
    return grey(lit ? 1 : 0);
}

Tone ramp(int x, int y, const PatternArea& area) {
    const double level = x / std::max(1.0, area.width - 1.0);
    const int band = area.hasColour() ? 4 * y / area.height : 3;
    return {band == 0 || band == 3 ? level : 0, band == 1 || band == 3 ? level : 0, band >= 2 ? level : 0};
}

/// White, yellow, cyan, green, magenta, red, blue and black.
Tone bars(int x, int /*y*/, const PatternArea& area) {
    const int bar = 7 - 8 * x / area.width;
    return area.hasColour() ? Tone{1.0 * (bar >> 1 & 1), 1.0 * (bar >> 2 & 1), 1.0 * (bar & 1)} : grey(bar / 7.0);
}

/// A stripe that shares its rows with bars of rising length shows droop; the dark rows between the
/// bars show ghosts; the hole in the stripe shows leakage.
Tone crosstalk(int x, int y, const PatternArea& area) {
    const int stripe = area.width / 8;
    const int band = 8 * y / area.height;
    if (x < stripe)
        return litIf(band != 4 || x < stripe / 4 || x >= stripe - stripe / 4);
    const int start = stripe + 4;
    return litIf(band % 2 == 1 && x >= start && x < start + (area.width - start) * (band + 1) / 8);
}

/// An outline on the outermost dots, a filled top-left corner and a letter F.
Tone border(int x, int y, const PatternArea& area) {
    if (x == 0 || y == 0 || x == area.width - 1 || y == area.height - 1)
        return grey(1);
    const int unit = std::max(1, std::min(area.width, area.height) / 8);
    if (x + y <= 2 * unit)
        return area.hasColour() ? Tone{1, 0, 0} : grey(1);
    const int across = x - (area.width - 3 * unit) / 2;
    const int down = y - (area.height - 5 * unit) / 2;
    constexpr std::array strokes{3, 1, 2, 1, 1};
    return litIf(across >= 0 && down >= 0 && down < 5 * unit &&
                 across < unit * strokes[static_cast<std::size_t>(down / unit)]);
}

/// Drawn on a grid of 14 rows.
constexpr std::array<std::string_view, 14> wordmark{
    "............##......................##..##..............##........",
    "............##......................##..##..............##........",
    "............##......................##..##..............##........",
    "............##......................##..##..............##........",
    "...####.....##.....####........####.##..##.....####.##..##.####...",
    ".########...##...########....#########..##...#########..#########.",
    ".##....##...##...##....##....##....###..##...##....###..###....##.",
    "##......##..##..##......##..##......##..##..##......##..##......##",
    "##......##..##..##########..##......##..##..##......##..##......##",
    "##......##..##..##########..##......##..##..##......##..##......##",
    "##......##..##..##..........##......##..##..##......##..##......##",
    ".##....##...##...##....##....##....###..##...##....###..###....##.",
    ".########...##...########....#########..##...#########..#########.",
    "...####.....##.....####........####.##..##.....####.##..##.####...",
};

bool inWordmark(int x, int y, const PatternArea& area) {
    const auto width = static_cast<int>(wordmark[0].size());
    const auto height = static_cast<int>(wordmark.size());
    // Small glass gets every other dot of it.
    const int step = area.width < width || area.height / 2 < height ? 2 : 1;
    const int column = (x - (area.width - width / step) / 2) * step;
    const int row = (y - (area.height / 2 - height / step) * 5 / 8) * step;
    return column >= 0 && column < width && row >= 0 && row < height &&
           wordmark[static_cast<std::size_t>(row)][static_cast<std::size_t>(column)] == '#';
}

/// The name in the top half, and waves in the bottom half.
Tone logoTone(int x, int y, const PatternArea& area) {
    if (y < area.height / 2)
        return litIf(inWordmark(x, y, area));

    const double turn = 2 * std::numbers::pi / area.period;
    const double swing = area.height / 4.0 - 2;
    const auto wave = [&](double column, int cycles, double phase) {
        return area.height * 0.75 + swing * (0.65 * std::sin(turn * cycles * column + phase) +
                                             0.35 * std::sin(turn * (cycles + 3) * column));
    };
    Tone tone{};
    for (int channel = 0; channel < (area.hasColour() ? 3 : 1); ++channel) {
        const double phase = 2.1 * channel;
        const double height = wave(x, 2, phase);
        const double slope = wave(x + 1, 2, phase) - height;
        const double below = y - height;
        const double distance = std::abs(below) / std::sqrt(1 + slope * slope);
        const double depth = (area.height - y) / (area.height - height);
        if (area.depth != Depth::Monochrome)
            tone[static_cast<std::size_t>(channel)] =
                std::max(std::clamp(1.4 - distance, 0.0, 1.0), below > 0 ? 0.4 * depth * depth : 0);
        else if (distance < 0.75)
            tone.fill(1);
        else if (below > 2)
            tone.fill(0.4 * depth);
    }
    return tone;
}

} // namespace

Argb Pattern::dot(int x, int y, const PatternArea& area) const {
    if (y < 0 || y >= area.height || (!fillsPeriod && (x < 0 || x >= area.width)))
        return {};
    const Tone light = tone(x, y, area);
    const auto level = [&](double value) {
        if (area.depth == Depth::Monochrome)
            return value > bayerShare(x, y) ? 255 : 0;
        const int bits = area.hasColour() ? 6 : bitsOf(area.depth, 0);
        return widenTo8(static_cast<int>(std::lround(((1 << bits) - 1) * std::clamp(value, 0.0, 1.0))), bits);
    };
    return argbOf(level(light[0]), level(light[1]), level(light[2]));
}

const std::vector<Pattern>& patterns() {
    static const std::vector<Pattern> all{
        {"checkerboard", "Every other dot: the picture that datasheets rate brightness on.",
         [](int x, int y, const PatternArea&) { return litIf((x + y) % 2 == 0); }},
        {"fill", "Every dot lit: the highest current.", [](int, int, const PatternArea&) { return grey(1); }},
        {"ramp", "Dark to full from left to right: red, green, blue and white, or greys, or a dither.", ramp},
        {"bars", "Colour bars, white to black by way of yellow, cyan, green, magenta, red and blue.", bars},
        {"crosstalk", "Bars of rising length beside a stripe: shows droop, ghosts and leakage.", crosstalk},
        {"border", "The outermost dots, a mark at the top left and a letter F: shows offsets and mirrors.", border},
        {"logo", "The name above waves that scroll with no seam.", logoTone, true},
    };
    return all;
}

} // namespace oledlab
