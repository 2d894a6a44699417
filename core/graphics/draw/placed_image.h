#pragma once

#include "graphics/draw/dither.h"
#include "graphics/formats/image_file.h"

#include <optional>

namespace oledlab {

enum class ImageFit : std::uint8_t { Contain, Cover, Stretch, None };

/// A part of a picture, and how it is to be brought to the glass.
struct PlacedImage {
    static constexpr int maxSide = 1024;

    std::size_t frame = 0;
    Box crop; ///< Inside the picture, and not empty.
    int width = 0;
    int height = 0;
    ImageFit fit = ImageFit::Contain;
    Dither dither = Dither::None;
    int threshold = 128;
    bool inverted = false;
    bool gamma = false; ///< Turns sRGB into linear light, which is what grey levels and dithers give.
    std::optional<Argb> transparent;
    int quarterTurns = 0; ///< Clockwise. The crop is turned, and then flipped.
    bool flipsAcross = false;
    bool flipsDown = false;

    /// The size of the crop once it is turned, from 0, 0.
    Box turnedCrop() const {
        return quarterTurns % 2 == 0 ? Box{0, 0, crop.width, crop.height} : Box{0, 0, crop.height, crop.width};
    }

    /// Fills in a width or height of 0 from the crop's shape. With neither, it is shrunk only if it passes `glass`.
    void settleSize(const Box& glass);
    /// Takes the pixels that it needs, and keeps no more than its own size. Throws ValueError.
    void sample(const ImageSource& source);
    /// `width` by `height` dots from 0, 0. It is cached, so moving an image costs nothing.
    std::shared_ptr<const Bitmap> dots(Depth depth) const;

private:
    std::string key_;
    std::shared_ptr<const Bitmap> sampled_;
};

} // namespace oledlab
