#pragma once

#include "graphics/draw/placed_image.h"

namespace oledlab {

/// One thing on a screen, ready to be drawn at any depth: an image, or a mask with its ink.
struct Figure {
    Box bounds;                       ///< All of it, on the glass or off.
    std::shared_ptr<const Mask> mask; ///< The part on the glass. An image has none.
    Argb ink = opaqueWhite;
    bool inverts = false;
    std::optional<PlacedImage> image;

    void drawOn(Bitmap& canvas, Depth depth) const;
    /// Whether it draws at a dot. An image counts as solid.
    bool covers(int x, int y) const {
        return image ? bounds.contains(x, y) : mask && mask->box.contains(x, y) && mask->at(x, y) != 0;
    }
};

// Shapes are cut to `glass`, so one of any size costs no more than the glass does. They are worked out in whole
// numbers, so that exported code can give the same dots on any processor.

/// The outline lies inside the box; a thickness of 0 fills it. A circle is a square with all the radius it can take.
Figure boxFigure(const Box& box, int radius, int thickness, const Box& glass);
Figure ellipseFigure(const Box& box, int thickness, const Box& glass);
/// The part of a circle between two angles, in degrees clockwise from the top. A thickness of 0 makes a slice.
Figure arcFigure(DotPlace centre, int radius, int from, int to, int thickness, const Box& glass);
/// The sine of an angle in degrees, times 1024. Exported code has a table of it.
int sine1024(int degrees);
/// The last corner is joined to the first.
Figure polygonFigure(const std::vector<DotPlace>& corners, int thickness, bool isFilled, const Box& glass);
Figure lineFigure(int x1, int y1, int x2, int y2, int thickness, const Box& glass);
/// An outline, and inside it a bar that grows to the right or, in a tall box, upwards.
Figure barFigure(const Box& box, int radius, int percent, const Box& glass);
Figure maskFigure(const Mask& mask, const Box& glass);

} // namespace oledlab
