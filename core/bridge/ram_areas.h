#pragma once

#include "base/bitmap.h"

#include <functional>

namespace oledlab {

/// Rectangles that cover every cell for which `isStale(column, row)` holds. Fresh cells are taken in
/// where that costs less than another rectangle, whose commands are worth `overhead` cells.
std::vector<Box> coverCells(const Box& cells, int overhead, const std::function<bool(int, int)>& isStale);

} // namespace oledlab
