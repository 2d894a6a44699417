#pragma once

#include "panel/glass.h"

/// A render beside the picture that it should equal.
namespace oledlab {

/// Where they differ, or nothing.
std::string describeDifference(const Image& got, const Image& expected);

/// Equal pixels are dim grey. A pixel is red where the render is brighter than the reference, blue where it
/// is darker, and yellow where only one of the two reaches.
Image differenceImage(const Image& got, const Image& expected);

} // namespace oledlab
