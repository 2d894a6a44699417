#include "support/process.h"

#include <QCoreApplication>
#include <QProcess>

namespace oledlab::test {

Ran runProgram(const QString& program, const QStringList& arguments, const std::string& input) {
    QProcess process;
    process.start(program, arguments);
    process.write(QByteArray::fromStdString(input));
    process.closeWriteChannel();
    if (!process.waitForFinished(300'000))
        return {-1, {}, (program + ": " + process.errorString()).toStdString()};
    return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
            process.readAllStandardOutput().toStdString(), process.readAllStandardError().toStdString()};
}

Ran runCli(const QStringList& arguments, const std::string& input) {
    return runProgram(QCoreApplication::applicationDirPath() + "/oledlab-cli", arguments, input);
}

} // namespace oledlab::test
