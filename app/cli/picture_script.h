#pragma once

#include "command.h"

/// An image file in place of a script.
namespace oledlab::cli {

bool isImageFile(const std::string& path);

/// A script that starts the panel and shows each frame of the image. `options` are those of an `image` statement.
/// With no size among them, the image `keepsSize` or else is shrunk to the glass.
Program programForImage(const Input& input, const std::string& options, bool keepsSize);

} // namespace oledlab::cli
