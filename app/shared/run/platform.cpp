#include "app/shared/run/platform.h"

#include "app/shared/files.h"
#include "base/input_error.h"

#include <QCryptographicHash>
#include <QDirIterator>
#include <QMap>
#include <QRegularExpression>
#include <QStandardPaths>

namespace oledlab {
namespace {

QByteArray contentOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

/// By their paths in a `hardware` folder.
QMap<QString, QByteArray> platformFiles() {
    const QDir root(":/arduino");
    QMap<QString, QByteArray> files;
    for (QDirIterator each(root.path(), QDir::Files, QDirIterator::Subdirectories); each.hasNext();) {
        const QString path = each.next();
        files[root.relativeFilePath(path)] = contentOf(path);
    }
    return files;
}

void writePlatform(const QMap<QString, QByteArray>& files, const QString& hardware) {
    for (const auto& [name, bytes] : files.asKeyValueRange())
        updateFile(hardware + "/" + name, bytes);
}

} // namespace

QString buildCacheFolder() {
    return QDir::cleanPath(QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation) + "/oledlab/builds");
}

QString unpackedPlatform() {
    const QMap<QString, QByteArray> files = platformFiles();
    QCryptographicHash hash(QCryptographicHash::Sha1);
    for (const auto& [name, bytes] : files.asKeyValueRange())
        hash.addData(name.toUtf8() + bytes);
    QString sketchbook = buildCacheFolder() + "/platform-" + hash.result().toHex().left(12);
    writePlatform(files, sketchbook + "/hardware");
    return sketchbook;
}

QString installPlatform(const QString& sketchbook, const QString& window) {
    if (window.contains(QRegularExpression("[\"{}\r\n]")))
        throw InputError(window.toStdString(), 0,
                         "the Arduino IDE cannot start a program whose path has a quotation "
                         "mark or a brace; move oledlab");
    QMap<QString, QByteArray> files = platformFiles();
    files["oledlab/host/platform.local.txt"] = "tools.oledlab.cmd=" + window.toUtf8() + "\n";
    const QDir hardware(sketchbook + "/hardware");
    writePlatform(files, hardware.path());
    // A source that an earlier version left would be built with the rest.
    for (QDirIterator each(hardware.filePath("oledlab/host/cores"), QDir::Files, QDirIterator::Subdirectories);
         each.hasNext();)
        if (const QString path = each.next(); !files.contains(hardware.relativeFilePath(path)))
            QFile::remove(path);
    return hardware.filePath("oledlab");
}

QString userSketchbook() {
    if (qEnvironmentVariableIsSet("ARDUINO_DIRECTORIES_USER"))
        return qEnvironmentVariable("ARDUINO_DIRECTORIES_USER");
    const QDir home = QDir::home();
    const QRegularExpression setting(R"(^(?:sketchbook\.path=|\s+user:)\s*["']?(.+?)["']?\s*$)",
                                     QRegularExpression::MultilineOption);
    QStringList folders;
    for (const char* file :
         {".arduinoIDE/arduino-cli.yaml", ".arduino15/arduino-cli.yaml", ".arduino15/preferences.txt",
          "AppData/Local/Arduino15/arduino-cli.yaml", "AppData/Local/Arduino15/preferences.txt"})
        folders << setting.match(QString::fromUtf8(contentOf(home.filePath(file)))).captured(1);
    const QString inDocuments = QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation) + "/Arduino";
    // Where the IDE makes it.
    QString usual = QSysInfo::kernelType() == "linux" ? home.filePath("Arduino") : inDocuments;
    folders << usual << home.filePath("Arduino") << inDocuments << home.filePath("sketchbook");
    for (const QString& folder : folders)
        if (!folder.isEmpty() && QFileInfo(folder).isDir())
            return folder;
    return usual;
}

void writeExampleSketch(const QString& path) {
    writeFile(path, contentOf(":/arduino/oledlab/host/libraries/oledlab/examples/Gauge/Gauge.ino").toStdString());
}

} // namespace oledlab
