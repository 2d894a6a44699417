#pragma once

#include "panel/glass.h"

namespace oledlab {

/// Where the glass lies in an image, in pixels.
struct Viewport {
    int width = 0;
    int height = 0;
    double left = 0; ///< Of the first dot's cell.
    double top = 0;
    double pitchX = 1;
    double pitchY = 1;
    bool showUnlitDots = false; ///< As room light shows them.
    bool glows = true;          ///< Under a raised exposure, the glow would hide the dots beside a lit one.

    /// The glass alone, `scale` pixels a dot.
    static Viewport whole(const Panel& panel, int scale) {
        return {panel.width * scale, panel.height * scale, 0, 0, 1.0 * scale, 1.0 * scale};
    }
};

/// Of linear light from 0 to 1.
Byte srgbOf(double linear);

/// Draws dots with their gaps, stripes and glow in linear light, and encodes the result to sRGB.
Bitmap paintGlass(const Panel& panel, const DotMap<float>& light, const Viewport& viewport);

/// The glass through the light model, `scale` pixels a dot.
Bitmap litImage(const Panel& panel, const Controller& controller, int scale);

/// As a camera with a longer exposure would see it.
DotMap<float> exposed(DotMap<float> light, float factor);

Bitmap enlarged(const Bitmap& image, int scale);

} // namespace oledlab
