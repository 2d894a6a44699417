#pragma once

#include "base/bitmap.h"
#include "chip/cell_format.h"

namespace oledlab {

enum class Dither : std::uint8_t { None, FloydSteinberg, Atkinson, Ordered };

/// Leaves only colours that the depth has, as `render --ideal` gives them, and each dot opaque or transparent.
/// A picture that is already so comes back unchanged. On monochrome, `threshold` is the grey that is half lit.
Bitmap reduced(Bitmap bitmap, Depth depth, Dither dither = Dither::None, int threshold = 128);

/// The same for one colour of ink. On monochrome, it is lit if any channel is at half or more.
Argb reducedColour(Argb colour, Depth depth);

/// A channel's level, as those two give it.
int shadeOfLevel(Depth depth, int channel, int level);

/// Bayer's 8x8 matrix, from 0 to 1.
float bayerShare(int x, int y);

} // namespace oledlab
