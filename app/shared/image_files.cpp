#include "app/shared/image_files.h"

#include "app/shared/files.h"
#include "base/input_error.h"

#include <QBuffer>
#include <QFileInfo>
#include <QImageReader>

namespace oledlab {

QImage toQImage(const Image& image) {
    QImage result(image.width, image.height, QImage::Format_RGB32);
    std::memcpy(result.bits(), image.pixels.data(), image.pixels.size() * sizeof image.pixels[0]);
    return result;
}

void saveImage(const Image& image, const QString& path) {
    const QByteArray format = path == "-" ? "png" : QFileInfo(path).suffix().toLower().toUtf8();
    if (format != "png" && format != "ppm")
        throw InputError(path.toStdString(), 0,
                         "the name does not say which kind of picture to write; end it with .png, .ppm or .gif");
    QBuffer encoded;
    if (!toQImage(image).save(&encoded, format.constData()))
        throw InputError(path.toStdString(), 0, "the picture could not be encoded; try a smaller scale");
    writeFile(path, encoded.data().toStdString());
}

Image loadImage(const QString& path) {
    QImageReader reader(path);
    reader.setDecideFormatFromContent(true);
    if (const QSize size = reader.size(); std::max(size.width(), size.height()) > maxImageSide)
        throw InputError(path.toStdString(), 0,
                         "this picture is over the limit of " + std::to_string(maxImageSide) + " pixels a side");
    const QImage read = reader.read().convertToFormat(QImage::Format_RGB32);
    if (read.isNull())
        throw InputError(path.toStdString(), 0,
                         "cannot read it as a picture: " + reader.errorString().toStdString() +
                             "; name a PNG or PPM file");
    Image image(read.width(), read.height());
    std::memcpy(image.pixels.data(), read.constBits(), image.pixels.size() * sizeof image.pixels[0]);
    return image;
}

} // namespace oledlab
