#pragma once

#include "graphics/draw/patterns.h"

namespace oledlab {

/// The name in the top half, and waves in the bottom half.
Tone logoTone(int x, int y, const PatternArea& area);

} // namespace oledlab
