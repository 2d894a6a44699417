#pragma once

#include "base/bitmap.h"

#include <QString>

#include <filesystem>
#include <functional>
#include <ostream>

namespace oledlab {

std::filesystem::path toPath(const QString& path);

/// "pasted-N.png" in the folder, with the first N that is free.
QString unusedImagePath(const QString& folder);

/// Replaces a file whole or not at all; "-" is standard output. Throws InputError with the cause.
void writeFile(const QString& path, const std::function<void(std::ostream&)>& write);
void writeFile(const QString& path, std::string_view bytes);
/// For a file that can be made again. Makes its folder, and leaves it alone if it has these bytes already.
void updateFile(const QString& path, const QByteArray& bytes);

/// Throws InputError. The extension picks PNG or PPM; "-" is a PNG on standard output.
void saveImage(const Bitmap& image, const QString& path);

} // namespace oledlab
