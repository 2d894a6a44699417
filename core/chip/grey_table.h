#pragma once

#include "chip/chip.h"

namespace oledlab {

/// The pulse widths of a grey table, from its lowest level up.
using GreyTable = std::vector<int>;

/// Makes tables that keep to a chip's datasheet: widths rise, and stay within a limit.
struct GreyLimits {
    /// `command` loads the chip's table.
    GreyLimits(const Chip& chip, const Command& command);

    GreyTable tableOf(const Registers& registers) const;
    /// As near to `top * (level / highest level) ^ gamma` as a rising table can be.
    GreyTable gammaTable(double gamma, int top) const;
    /// Sets one width, and pushes the others aside as far as they must go.
    GreyTable withWidth(GreyTable table, int index, int width) const;
    /// The gamma, to a hundredth, whose table is nearest.
    double nearestGamma(const GreyTable& table) const;

    int entries;
    int highestLevel;
    int step; ///< The levels from one entry to the next, and so the least rise in width.
    int widest;
};

} // namespace oledlab
