#pragma once

#include "panel/glass.h"

namespace oledlab {

/// Where a dot or a RAM cell comes from.
struct Origin {
    std::string text;
    std::uint32_t line = 0; ///< That last wrote it, or 0.
};

Origin originOfDot(const Panel& panel, const Controller& controller, int x, int y);
/// By place in RAM, counted in dots along the addresses under the remap in force.
Origin originOfRam(const Controller& controller, int x, int y);

} // namespace oledlab
