#include "app/gui/run/upload.h"

#include "app/shared/files.h"
#include "app/shared/run/platform.h"
#include "base/input_error.h"
#include "base/line_reader.h"

#include <QCoreApplication>
#include <QDir>
#include <QProcess>

namespace oledlab {

void showUpload(const QString& built) {
    const QDir uploads(buildCacheFolder() + "/uploads");
    const QString copy = uploads.filePath(QFileInfo(built).fileName());
    std::ifstream program = openInput(toPath(built));
    uploads.mkpath(".");
    writeFile(copy, [&](std::ostream& out) { out << program.rdbuf(); });
    if (!claimUpload(copy)->isLocked())
        return;
    // The IDE waits for as long as anything holds its pipes.
    QProcess window;
    window.setProgram(QCoreApplication::applicationFilePath());
    window.setArguments({"--run", copy});
    window.setStandardInputFile(QProcess::nullDevice());
    window.setStandardOutputFile(QProcess::nullDevice());
    window.setStandardErrorFile(QProcess::nullDevice());
    if (!window.startDetached())
        throw InputError(window.program().toStdString(), 0, "cannot start it: " + window.errorString().toStdString());
}

std::unique_ptr<QLockFile> claimUpload(const QString& copy) {
    auto claim = std::make_unique<QLockFile>(copy + ".lock");
    claim->setStaleLockTime(0);
    claim->tryLock();
    return claim;
}

} // namespace oledlab
