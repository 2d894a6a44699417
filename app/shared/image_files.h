#pragma once

#include "panel/glass.h"

#include <QImage>

namespace oledlab {

inline constexpr int maxImageSide = 8448;

QImage toQImage(const Image& image);

/// These throw InputError. The extension picks PNG or PPM; "-" is a PNG on standard output.
void saveImage(const Image& image, const QString& path);
Image loadImage(const QString& path);

} // namespace oledlab
