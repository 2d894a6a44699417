#pragma once

#include "panel/glass.h"

#include <functional>
#include <ostream>

/// The library's own files, since it cannot use Qt's. These throw InputError.
namespace oledlab::capi {

Image readPng(const std::string& path);
void writePng(const Image& image, const std::string& path);
/// Replaces a file whole or not at all.
void replaceFile(const std::string& path, const std::function<void(std::ostream&)>& write);

/// Red, green and blue for each pixel.
std::vector<Byte> rgbBytes(const Image& image);

} // namespace oledlab::capi
