#pragma once

#include "panel/glass.h"

namespace oledlab {

/// Where a dot or a RAM cell comes from.
struct Origin {
    std::string text;
    std::uint32_t line = 0; ///< That last wrote it, or 0.
};

Origin originOfDot(const Panel& panel, const Controller& controller, int x, int y);
/// `row` is in dots, and `column` an address under the remap in force.
Origin originOfRam(const Controller& controller, int column, int row);

} // namespace oledlab
