#pragma once

#include "panel/panel.h"

namespace oledlab {

/// A script's colours are grey levels, and a monitor's are sRGB. This goes from one to the other, by the light of
/// each level under the grey table in force.
class Shades {
public:
    Shades(const Panel& panel, const Registers& registers);

    /// How a script's colour looks.
    Argb seen(Argb levels) const;
    Bitmap seen(Bitmap levels) const;
    /// The colour of the depth in force that looks most like this one.
    Argb levelsFor(Argb colour) const;

private:
    Depth depth_;
    int bits_;                             ///< Of a level in RAM.
    std::array<std::vector<int>, 3> seen_; ///< By channel and level.
};

} // namespace oledlab
