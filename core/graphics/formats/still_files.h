#pragma once

#include "base/bitmap.h"

#include <filesystem>
#include <string>

/// Renders on their way to and from files.
namespace oledlab {

/// These give a file's bytes.
std::string encodePng(const Bitmap& image);
std::string encodePpm(const Bitmap& image);
/// Red, green and blue for each pixel.
std::string rgbBytes(const Bitmap& image);

/// A picture to compare a render with, in any format that images may have, and opaque. Throws InputError.
Bitmap readReference(const std::filesystem::path& path);

} // namespace oledlab
