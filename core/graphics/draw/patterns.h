#pragma once

#include "base/bitmap.h"
#include "chip/cell_format.h"

#include <string_view>
#include <vector>

namespace oledlab {

struct PatternArea {
    int width = 0;
    int height = 0;
    int period = 0; ///< The columns of RAM, round which a scroll wraps.
    Depth depth = Depth::Monochrome;

    bool hasColour() const { return depth >= Depth::Colour256; }
};

/// Red, green and blue from 0 to 1, in linear light as grey levels are.
using Tone = std::array<double, 3>;

struct Pattern {
    std::string_view name;
    std::string_view help;
    Tone (*tone)(int x, int y, const PatternArea& area);
    bool fillsPeriod = false; ///< Drawn off the glass too, so that it scrolls with no seam.

    /// Dark outside the area, and dithered on monochrome glass.
    Argb dot(int x, int y, const PatternArea& area) const;
};

const std::vector<Pattern>& patterns();

} // namespace oledlab
