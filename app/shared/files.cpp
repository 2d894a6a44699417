#include "app/shared/files.h"

#include "base/input_error.h"
#include "base/line_reader.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

#include <iostream>

namespace oledlab {
namespace {

class DeviceBuffer : public std::streambuf {
public:
    explicit DeviceBuffer(QIODevice& device) : device_(device) {}

protected:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        return std::max<qint64>(0, device_.write(bytes, count));
    }
    int_type overflow(int_type byte) override {
        return device_.putChar(traits_type::to_char_type(byte)) ? traits_type::not_eof(byte) : traits_type::eof();
    }

private:
    QIODevice& device_;
};

} // namespace

std::filesystem::path toPath(const QString& path) {
    return pathFromUtf8(path.toStdString());
}

void writeFile(const QString& path, const std::function<void(std::ostream&)>& write) {
    if (path == "-") {
        write(std::cout);
        if (!std::cout.flush())
            throw InputError("standard output", 0, "cannot write it");
        return;
    }
    const QFileInfo info(path);
    const auto failure = [&](const QString& cause) {
        return InputError(path.toStdString(), 0, "cannot write it: " + cause.toStdString());
    };
    if (!info.dir().exists())
        throw failure("its folder does not exist; create it first");

    // A device or a pipe must be written to, not replaced.
    QFile direct(path);
    QSaveFile replacement(path);
    const bool special = info.exists() && !info.isFile();
    QFileDevice& file = special ? static_cast<QFileDevice&>(direct) : replacement;
    if (!file.open(QIODevice::WriteOnly))
        throw failure(file.errorString() + "; choose another place");
    DeviceBuffer buffer(file);
    std::ostream out(&buffer);
    write(out);
    if (!out || !file.flush() || !(special || replacement.commit()))
        throw failure(file.errorString() + "; any earlier file is as it was");
}

void writeFile(const QString& path, std::string_view bytes) {
    writeFile(path, [&](std::ostream& out) { out << bytes; });
}

} // namespace oledlab
