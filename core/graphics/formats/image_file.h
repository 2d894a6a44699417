#pragma once

#include "base/asset_file.h"
#include "base/bitmap.h"

#include <chrono>
#include <memory>

namespace oledlab {

/// An image file, decoded. Its frames are all of one size, and only a GIF has more than one.
struct ImageFile {
    static constexpr std::size_t maxFileBytes = std::size_t{64} << 20;
    static constexpr std::int64_t maxPixels = 32'000'000; ///< In all its frames.
    static constexpr std::size_t maxFrames = 1000;

    std::int64_t pixelLimit = maxPixels; ///< For a still.
    std::string key;                     ///< Of its file.
    std::vector<Bitmap> frames;
    std::vector<std::chrono::milliseconds> delays;

    const Box& box() const { return frames[0].box; }
    std::size_t bytes() const { return frames.size() * frames[0].bytes(); }
};

/// PNG, JPEG, BMP, GIF, PPM or XBM, told apart by content. Throws ValueError.
std::shared_ptr<const ImageFile> loadImageFile(const AssetFile& file);

} // namespace oledlab
