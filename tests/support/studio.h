#pragma once

#include "support/harness.h"
#include "support/rig.h"

#include <QImage>
#include <QTemporaryDir>

namespace oledlab::test {

/// A folder for a script's files.
struct Studio {
    /// After the panel's rated init.
    Program compile(const std::string& panel, const std::string& statements) const {
        return compileText(initScript(panel) + statements, {.folder = pathFromUtf8(folder.path().toStdString())});
    }
    Program show(const std::string& elements, const std::string& panel = "ssd1306-128x64") const {
        return compile(panel, "screen s\n" + elements + "\nend\nshow s\n");
    }
    /// The top left of the glass, as "#./.#".
    std::string art(const std::string& elements, int width, int height) const {
        const Bitmap image = Rig(show(elements)).picture();
        std::string rows;
        Box{0, 0, width, height}.forEachDot([&](int x, int y) {
            rows += std::string(x == 0 && y > 0 ? "/" : "") + (image.row(y)[x] == opaqueWhite ? '#' : '.');
        });
        return rows;
    }
    QString path(const QString& name) const { return folder.filePath(name); }

    QTemporaryDir folder;
};

inline std::string problemsOf(const Program& program) {
    std::string text;
    for (const Diagnostic& problem : program.problems)
        text += problem.text() + "\n";
    return text;
}

} // namespace oledlab::test
