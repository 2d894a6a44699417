#pragma once

#include "panel/glass.h"

#include <string>

/// A render beside the picture that it should equal.
namespace oledlab {

/// Where they differ, or nothing.
std::string describeDifference(const Bitmap& got, const Bitmap& expected);

/// Equal pixels are dim grey. A pixel is red where the render is brighter than the reference, blue where it
/// is darker, and yellow where only one of the two reaches.
Bitmap differenceImage(const Bitmap& got, const Bitmap& expected);

/// How the light of each dot has changed between two looks of the same size.
struct LightChange {
    Bitmap picture;     ///< Orange where it is brighter, and blue where it is dimmer.
    double largest = 0; ///< As a share of the rated light. It has the full colour.
};
LightChange lightChange(const DotMap<float>& before, const DotMap<float>& after);

} // namespace oledlab
