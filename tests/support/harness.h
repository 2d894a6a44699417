#pragma once

#include <QTest>

#include <functional>
#include <memory>

/// Ends a NAME_test.cpp, whose class is `Suite`.
#define OLEDLAB_SUITE(Suite)                                                                                           \
    const bool registered##Suite = oledlab::test::addSuite(__FILE__, [] { return std::make_unique<Suite>(); });

/// Fails unless `text` holds `part`; both are std::string or literals.
#define VERIFY_CONTAINS(text, part)                                                                                    \
    QVERIFY2(std::string(text).find(part) != std::string::npos, std::string(text).c_str())

/// Starts a test that runs compilers, a shell or other programs of Debian's.
#ifdef Q_OS_WIN
#define NEEDS_UNIX() QSKIP("This test needs programs or links that only a Unix system has.")
#else
#define NEEDS_UNIX() void()
#endif

namespace oledlab::test {

bool addSuite(const char* file, std::function<std::unique_ptr<QObject>()> make);
int runSuites(QStringList arguments);

/// Runs a RapidCheck property and prints any counter-example. The seed is fixed, unless RC_PARAMS sets one.
/// Use as `QVERIFY(holds([] { RC_ASSERT(...); }))`.
bool holds(const std::function<void()>& property, int cases = 100);

/// From `lowest` to `highest`, inclusive, whatever the size of the case. Only inside holds().
int anyInt(int lowest, int highest);

template <typename Items>
auto anyOf(const Items& items) {
    return items[static_cast<std::size_t>(anyInt(0, static_cast<int>(items.size()) - 1))];
}

template <typename Container>
Container anyBytes(int count) {
    Container bytes(static_cast<std::size_t>(count), 0);
    for (auto& byte : bytes)
        byte = static_cast<typename Container::value_type>(anyInt(0, 255));
    return bytes;
}

/// A path from the top of the source tree.
QString sourcePath(const QString& relative);
/// The files that match, as in "tests/data/recordings/*.oled".
QStringList sourceFiles(const QString& pattern);
/// One row a file, in the column "path".
void addFileRows(const QString& pattern);

std::string readBytes(const QString& path);
void writeBytes(const QString& path, const std::string& bytes);

} // namespace oledlab::test
