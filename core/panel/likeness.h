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

/// How many dots along the edges speak for these being the picture's own, less those where something runs off one edge
/// and on at the other.
int edgeEvidence(const Bitmap& picture);

} // namespace oledlab
