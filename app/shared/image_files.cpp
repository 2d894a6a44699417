#include "app/shared/image_files.h"

#include "app/shared/files.h"
#include "base/input_error.h"
#include "graphics/formats/still_files.h"

#include <QFileInfo>

namespace oledlab {

QImage toQImage(const Bitmap& image) {
    QImage result(image.box.width, image.box.height, QImage::Format_RGB32);
    std::memcpy(result.bits(), image.values.data(), image.values.size() * sizeof image.values[0]);
    return result;
}

void saveImage(const Bitmap& image, const QString& path) {
    const QByteArray format = path == "-" ? "png" : QFileInfo(path).suffix().toLower().toUtf8();
    if (format != "png" && format != "ppm")
        throw InputError(path.toStdString(), 0,
                         "the name does not say which kind of picture to write; end it with .png, .ppm or .gif");
    writeFile(path, format == "png" ? encodePng(image) : encodePpm(image));
}

} // namespace oledlab
