#pragma once

#include "app/shared/run/compiler_messages.h"
#include "base/progress.h"
#include "run/boards.h"

#include <QTemporaryDir>

#include <memory>

namespace oledlab {

/// What to run, as the user has given it. What is empty is worked out.
struct RunPlan {
    QString file;
    std::string board{}, mcu{}, clock{}, pins{};
    bool emulates = false; ///< A sketch is built for its AVR, and not for this computer.
    QStringList libraries{};
};

enum class FirmwareKind : quint8 {
    None,
    Sketch,
    Image,
    Upload, ///< A sketch that the Arduino IDE has built for this computer.
};

/// By its name.
FirmwareKind firmwareKindOf(const QString& path);

/// What a plan comes to once it is built.
struct Runnable {
    QString source;  ///< The file that messages name.
    QString program; ///< A program for this computer, or an image.
    Board board;
    bool isEmulated = false;
    std::string pins;
    std::vector<std::string> notes{}; ///< What was assumed.
    SourcePaths paths{};
    std::shared_ptr<QTemporaryDir> folder{}; ///< It holds `program`, so that another build cannot change it.
};

/// The files that a run is made from, as far as they can be read.
QStringList sourcesOf(const RunPlan& plan);

/// Builds a sketch with arduino-builder or arduino-cli, or reads an image. It runs none of the user's code.
/// Throws InputError with the compiler's errors, or with what is missing.
Runnable prepareRun(const RunPlan& plan, const Progress& progress = {});

} // namespace oledlab
