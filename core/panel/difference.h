#pragma once

#include "base/bitmap.h"

#include <string>

/// A render beside the picture that it should equal.
namespace oledlab {

/// Where they differ, or nothing.
std::string describeDifference(const Bitmap& got, const Bitmap& expected);

/// Equal pixels are dim grey. A pixel is red where the render is brighter than the reference, blue where it
/// is darker, and yellow where only one of the two reaches.
Bitmap differenceImage(const Bitmap& got, const Bitmap& expected);

} // namespace oledlab
