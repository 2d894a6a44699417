#pragma once

#include "base/bitmap.h"

#include <string_view>

namespace oledlab {

/// One of Open Iconic, which was drawn on a grid of 8.
struct Icon {
    std::string_view name;
    std::string_view small; ///< At 8 dots, as rows in hex.
    std::string_view large; ///< At 16.
    std::string_view keywords;

    /// Whether a search for this finds it.
    bool matches(std::string_view word) const;
    /// With its top left at x, y.
    Mask mask(int x, int y, bool isLarge, int scale = 1) const;
};

const std::vector<Icon>& icons();

} // namespace oledlab
