#pragma once

#include "chip/ram.h"

#include <functional>

namespace oledlab {

int cellsIn(const RamArea& area);

/// Rectangles that cover every cell for which `isStale(row, segment)` holds. Fresh cells are taken in
/// where that costs less than another rectangle, whose commands are worth `overhead` cells.
std::vector<RamArea> coverCells(const Chip& chip, int overhead, const std::function<bool(int, int)>& isStale);

} // namespace oledlab
