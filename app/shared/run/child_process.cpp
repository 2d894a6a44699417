#include "app/shared/run/child_process.h"

#include "base/input_error.h"

#include <QCoreApplication>
#include <QStandardPaths>

#ifdef Q_OS_UNIX
#include <csignal>
#include <unistd.h>
#endif
#ifdef Q_OS_LINUX
#include <sys/personality.h>
#endif

namespace oledlab {

ChildProcess::~ChildProcess() {
    disconnect();
    keeper_.closeWriteChannel();
    keeper_.waitForFinished();
    kill();
    waitForFinished();
}

void ChildProcess::launch(const QString& program, const QStringList& arguments) {
#ifdef Q_OS_UNIX
    setChildProcessModifier([] {
        setpgid(0, 0);
#ifdef Q_OS_LINUX
        personality(ADDR_NO_RANDOMIZE); // A variable that was never set then holds the same in each run.
#endif
    });
#endif
    start(program, arguments);
    if (!waitForStarted())
        throw InputError(program.toStdString(), 0, "cannot start it: " + errorString().toStdString());
#ifdef Q_OS_UNIX
    // The keeper's input ends when oledlab does, even if oledlab is killed. Ctrl+C must not reach it.
    keeper_.setChildProcessModifier([] { setpgid(0, 0); });
    keeper_.start("/bin/sh", {"-c", "read _; kill -s KILL -- \"-$0\"", QString::number(processId())});
    keeper_.waitForStarted();
#endif
}

QString findProgram(const QString& name) {
    const QString beside = QStandardPaths::findExecutable(name, {QCoreApplication::applicationDirPath()});
    return beside.isEmpty() ? QStandardPaths::findExecutable(name) : beside;
}

} // namespace oledlab
