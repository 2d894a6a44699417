#pragma once

#include "base/bitmap.h"
#include "chip/cell_format.h"

#include <optional>
#include <string>

/// Two pictures that hold the same thing, laid out in different ways.
namespace oledlab {

/// What has been done to one picture to give another, in this order.
struct Rearrangement {
    bool transposed = false;
    bool mirrored = false; ///< Left and right.
    bool flipped = false;
    int right = 0;
    int down = 0;
    bool wraps = true; ///< What leaves at one edge comes back at the other.
    bool exchangesRedAndBlue = false;
    bool exchangesBytes = false; ///< Of each 65k pixel.
    bool inverted = false;

    bool isMirrorImage() const { return (mirrored != flipped) != transposed; }
    /// How much there is to undo; 0 for the same picture. A move counts least, since undoing a mirror may cause one.
    int weight() const;
    /// "mirrored left to right, and rolled 8 rows up"
    std::string text() const;
};

/// The simplest way in which `glass` comes from `picture`, which is of the same size. Colours are compared as finely as
/// `depth` shows them.
std::optional<Rearrangement> rearrangementOf(const Bitmap& picture, const Bitmap& glass, Depth depth);

/// What the dots along a picture's edges say of whether it is rolled.
struct EdgeEvidence {
    explicit EdgeEvidence(const Bitmap& picture);

    int own = 0; ///< Places where opposite edges have nothing to do with each other, or both have a frame.
    int cut = 0; ///< Places where something runs off one edge, and on at the other.
};

} // namespace oledlab
