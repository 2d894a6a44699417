#include "support/harness.h"

#include <QDir>

#include <iostream>

namespace oledlab::test {
namespace {

std::map<QString, std::function<std::unique_ptr<QObject>()>>& suites() {
    static std::map<QString, std::function<std::unique_ptr<QObject>()>> all;
    return all;
}

} // namespace

bool addSuite(const char* file, std::function<std::unique_ptr<QObject>()> make) {
    return suites().emplace(QFileInfo(file).baseName(), std::move(make)).second;
}

int runSuites(QStringList arguments) {
    const QString wanted = arguments.size() > 1 ? arguments.takeAt(1) : QString();
    int ran = 0;
    int failed = 0;
    for (const auto& [name, make] : suites()) {
        if (wanted.isEmpty() || wanted == name) {
            ++ran;
            failed += QTest::qExec(make().get(), arguments);
        }
    }
    if (ran == 0)
        std::cerr << "no suite is called " << wanted.toStdString() << '\n';
    return ran == 0 || failed > 0 ? 1 : 0;
}

QString sourcePath(const QString& relative) {
    return QDir(OLEDLAB_SOURCE_DIR).filePath(relative);
}

QStringList sourceFiles(const QString& pattern) {
    const QFileInfo place(sourcePath(pattern));
    QStringList paths;
    for (const QFileInfo& file : place.dir().entryInfoList({place.fileName()}, QDir::Files, QDir::Name))
        paths << file.filePath();
    return paths;
}

void addFileRows(const QString& pattern) {
    QTest::addColumn<QString>("path");
    const QStringList paths = sourceFiles(pattern);
    QVERIFY(!paths.isEmpty());
    for (const QString& path : paths)
        QTest::newRow(qPrintable(QFileInfo(path).completeBaseName())) << path;
}

std::string readBytes(const QString& path) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw std::runtime_error("cannot read " + path.toStdString());
    return file.readAll().toStdString();
}

void writeBytes(const QString& path, const std::string& bytes) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(QByteArray::fromStdString(bytes)) < 0)
        throw std::runtime_error("cannot write " + path.toStdString());
}

} // namespace oledlab::test
