#pragma once

#include "base/asset_file.h"
#include "base/bitmap.h"

#include <array>
#include <chrono>
#include <memory>

namespace oledlab {

/// An image file, decoded. Its frames are all of one size, and only a GIF has more than one.
struct ImageFile {
    static constexpr std::size_t maxFileBytes = std::size_t{64} << 20;
    static constexpr std::int64_t maxPixels = 32'000'000; ///< In all its frames.
    static constexpr std::size_t maxFrames = 1000;
    static constexpr std::array endings{".png", ".jpg", ".jpeg", ".bmp", ".gif", ".pbm", ".pgm", ".ppm", ".xbm"};

    std::int64_t pixelLimit = maxPixels; ///< For a still.
    std::string guess;                   ///< What had to be assumed, in words that follow the file's name.
    std::vector<Bitmap> frames;
    std::vector<std::chrono::milliseconds> delays;

    const Box& box() const { return frames[0].box; }
    std::size_t bytes() const { return frames.size() * frames[0].bytes(); }
};

/// How the values of a C array make dots. The order is that of the choices of an image's `layout`.
enum class ArrayOrder : std::uint8_t {
    Auto,
    Xbm,
    Gfx,
    Pages,
    Grey4,
    Grey8,
    Rgb332,
    Rgb565,
    Rgb565LowFirst,
    Rgb666,
    Rgb888
};
inline const std::vector<std::string> arrayOrderNames{"auto",   "xbm",    "gfx",       "pages",  "grey4", "grey8",
                                                      "rgb332", "rgb565", "rgb565-le", "rgb666", "rgb888"};

/// What a user has said about a C file. The rest is worked out from the file.
struct ArrayChoice {
    std::string name{};
    ArrayOrder layout = ArrayOrder::Auto;
    int width = 0;
};

struct ImageSource {
    AssetFile file;
    ArrayChoice choice{};

    /// For a cache.
    std::string key() const;
};

/// What is worth keeping of a picture that is too large to keep.
struct ImageOutline {
    Box box;
    std::size_t frames = 0;
    std::string guess;

    std::size_t bytes() const { return guess.size(); }
};

/// PNG, JPEG, BMP, GIF, PPM or a C array, told apart by content. These throw ValueError.
std::shared_ptr<const ImageFile> loadImageFile(const ImageSource& source);
std::shared_ptr<const ImageOutline> outlineOf(const ImageSource& source);

} // namespace oledlab
