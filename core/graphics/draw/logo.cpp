#include "graphics/draw/logo.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace oledlab {
namespace {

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

} // namespace

Tone logoTone(int x, int y, const PatternArea& area) {
    if (y < area.height / 2) {
        const double lit = inWordmark(x, y, area) ? 1 : 0;
        return {lit, lit, lit};
    }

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

} // namespace oledlab
