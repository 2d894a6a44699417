#pragma once

#include "run/boards.h"

#include <QMap>
#include <QStringList>

namespace oledlab {

/// A sketch's sources, as a builder wants them: in a folder of their own, in UTF-8, and with each #include in the
/// letter case of its file. Their lines keep their numbers. The user's own files are only read.
struct Sketch {
    struct Source {
        QString original;
        QByteArray text;
    };

    /// `path` is a .ino, a sketch's folder, or a .cpp that has setup() and loop(). The headers of the platform and the
    /// libraries are looked for in `includeFolders`. Throws InputError.
    static Sketch read(const QString& path, const QStringList& includeFolders);

    QStringList originals() const;
    /// By what it includes and calls. With no sign of another, it is the Uno.
    const Board& likeliestBoard() const;

    static constexpr const char* mainName = "sketch.ino";

    QString mainFile;
    QMap<QString, Source> sources; ///< By their paths in the builder's folder.
    QStringList outside;           ///< Those that are included from where they are.
};

/// The file that stands for a sketch: `path` itself, if it is a .ino or a .cpp with setup(), or the .ino that a folder
/// is named after. Empty for anything else.
QString sketchFileAt(const QString& path);

} // namespace oledlab
