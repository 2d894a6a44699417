#include "app/shared/run/child_process.h"

#include "base/input_error.h"

#include <QCoreApplication>
#include <QStandardPaths>

#ifdef Q_OS_WIN
#include <windows.h>
#else
#include <unistd.h>
#endif
#ifdef Q_OS_LINUX
#include <sys/personality.h>
#endif

namespace oledlab {

ChildProcess::~ChildProcess() {
    disconnect();
    keeper_.reset();
    kill();
    waitForFinished();
}

void ChildProcess::startOrThrow(const QString& program, const QStringList& arguments) {
    start(program, arguments);
    if (!waitForStarted())
        throw InputError(program.toStdString(), 0, "cannot start it: " + errorString().toStdString());
}

#ifdef Q_OS_WIN

void ChildProcess::launch(const QString& program, const QStringList& arguments) {
    // Windows ends all of a job when its last handle closes. The child must join before it starts any of its own.
    keeper_.reset(CreateJobObjectW(nullptr, nullptr), CloseHandle);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    SetInformationJobObject(keeper_.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
    const PROCESS_INFORMATION* child = nullptr;
    setCreateProcessArgumentsModifier([&child](CreateProcessArguments* creation) {
        creation->flags |= CREATE_SUSPENDED;
        child = creation->processInformation;
    });
    startOrThrow(program, arguments);
    AssignProcessToJobObject(keeper_.get(), child->hProcess);
    ResumeThread(child->hThread);
}

#else

void ChildProcess::launch(const QString& program, const QStringList& arguments) {
    setChildProcessModifier([] {
        setpgid(0, 0);
#ifdef Q_OS_LINUX
        personality(ADDR_NO_RANDOMIZE); // A variable that was never set then holds the same in each run.
#endif
    });
    startOrThrow(program, arguments);
    // The shell's input ends when oledlab does, even if oledlab is killed. Ctrl+C must not reach it.
    const std::shared_ptr<QProcess> shell(new QProcess, [](QProcess* ended) {
        ended->closeWriteChannel();
        ended->waitForFinished();
        delete ended;
    });
    shell->setChildProcessModifier([] { setpgid(0, 0); });
    shell->start("/bin/sh", {"-c", "read _; kill -s KILL -- \"-$0\"", QString::number(processId())});
    shell->waitForStarted();
    keeper_ = shell;
}

#endif

QString findProgram(const QString& name) {
    const QString beside = QStandardPaths::findExecutable(name, {QCoreApplication::applicationDirPath()});
    return beside.isEmpty() ? QStandardPaths::findExecutable(name) : beside;
}

} // namespace oledlab
