#include "app/shared/files.h"

#include "base/file_writer.h"
#include "base/input_error.h"
#include "base/line_reader.h"
#include "graphics/formats/still_files.h"

#include <QDir>
#include <iostream>

namespace oledlab {

std::filesystem::path toPath(const QString& path) {
    return pathFromUtf8(path.toStdString());
}

QString unusedImagePath(const QString& folder) {
    QString path;
    for (int number = 1; path.isEmpty() || QFileInfo::exists(path); ++number)
        path = QDir(folder).filePath(QString("pasted-%1.png").arg(number));
    return path;
}

void writeFile(const QString& path, const std::function<void(std::ostream&)>& write) {
    if (path == "-") {
        write(std::cout);
        if (!std::cout.flush())
            throw InputError("standard output", 0, "cannot write it");
        return;
    }
    replaceFile(toPath(path), write);
}

void writeFile(const QString& path, std::string_view bytes) {
    writeFile(path, [&](std::ostream& out) { out << bytes; });
}

void updateFile(const QString& path, const QByteArray& bytes) {
    QFile file(path);
    if (file.open(QIODevice::ReadOnly) && file.readAll() == bytes)
        return;
    file.close();
    QDir().mkpath(QFileInfo(path).path());
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush())
        throw InputError(path.toStdString(), 0, "cannot write it: " + file.errorString().toStdString());
}

void saveImage(const Bitmap& image, const QString& path) {
    const QByteArray format = path == "-" ? "png" : QFileInfo(path).suffix().toLower().toUtf8();
    if (format != "png" && format != "ppm")
        throw InputError(path.toStdString(), 0,
                         "the name does not say which kind of picture to write; end it with .png, .ppm or .gif");
    writeFile(path, format == "png" ? encodePng(image) : encodePpm(image));
}

} // namespace oledlab
