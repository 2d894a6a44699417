#pragma once

#include "support/harness.h"
#include "support/process.h"
#include "support/rig.h"

#include <QCoreApplication>
#include <QDir>
#include <QProcess>
#include <QTemporaryDir>

namespace oledlab::test {

inline QString testSketch(const QString& name) {
    return sourcePath("tests/data/sketches/" + name);
}

/// What TestPanel draws: each byte of RAM is `seed + 7 * column + 13 * page`, with its lowest bit at the top.
inline Bitmap testPicture(int seed) {
    Bitmap picture = Rig::started("ssd1306-128x64").picture();
    picture.box.forEachDot([&](int x, int y) {
        if ((seed + 7 * x + 13 * (y / 8)) >> y % 8 & 1)
            picture.row(y)[x] = opaqueWhite;
    });
    return picture;
}

/// A folder for a test's files. Builds are kept beside the test, and the user's own sketchbook is out of sight.
struct Workshop {
    Workshop() {
        qputenv("XDG_CACHE_HOME", QDir(QCoreApplication::applicationDirPath()).absoluteFilePath("../cache").toUtf8());
        qputenv("ARDUINO_DIRECTORIES_USER", testSketch("").toUtf8());
    }

    QString path(const QString& name) const { return folder.filePath(name); }
    QString write(const QString& name, const std::string& bytes) const {
        QDir().mkpath(QFileInfo(path(name)).path());
        writeBytes(path(name), bytes);
        return path(name);
    }
    QStringList arguments(const QString& file, const QString& options) const {
        return QStringList{"run", file, "--panel", "ssd1306-128x64", "-o", path("out.oled")} +
               QProcess::splitCommand(options);
    }
    Ran run(const QString& file, const QString& options) const { return runCli(arguments(file, options)); }
    std::string script() const { return readBytes(path("out.oled")); }
    Bitmap picture() const { return Rig(script()).picture(); }

    QTemporaryDir folder;
};

} // namespace oledlab::test
