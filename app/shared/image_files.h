#pragma once

#include "base/bitmap.h"

#include <QImage>

namespace oledlab {

QImage toQImage(const Bitmap& image);

/// Throws InputError. The extension picks PNG or PPM; "-" is a PNG on standard output.
void saveImage(const Bitmap& image, const QString& path);

} // namespace oledlab
