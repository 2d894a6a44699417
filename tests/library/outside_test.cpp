// What a firmware project does: it uses the installed files, from a folder of its own.
#include "support/harness.h"
#include "support/process.h"

#include <QDir>
#include <QImage>
#include <QTemporaryDir>

namespace oledlab::test {

class OutsideTest : public QObject {
    Q_OBJECT

    static std::string failureOf(const QString& program, const QStringList& arguments) {
        const Ran ran = runProgram(program, arguments);
        return ran.status == 0 ? "" : "failed: " + ran.out + ran.err;
    }

    static QImage drawn(const std::function<bool(int, int)>& isLit) {
        QImage image(128, 64, QImage::Format_RGB32);
        for (int y = 0; y < 64; ++y)
            for (int x = 0; x < 128; ++x)
                image.setPixel(x, y, isLit(x, y) ? qRgb(255, 255, 255) : qRgb(0, 0, 0));
        return image;
    }

    QTemporaryDir folder_;
    const QString lib_ = folder_.filePath("prefix/" OLEDLAB_LIBDIR);
    const QString examples_ = folder_.filePath("prefix/share/oledlab/adapters/examples");
    const QStringList strictC_{"-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror"};

private slots:
    void initTestCase() {
        NEEDS_UNIX();
        QDir::setCurrent(folder_.path());
        QCOMPARE(failureOf(OLEDLAB_CMAKE, {"--install", OLEDLAB_BUILD_DIR, "--component", "library", "--prefix",
                                           folder_.filePath("prefix")}),
                 "");
        QVERIFY(drawn([](int x, int y) { return x < 96 && y >= 24 && y < 40; }).save("bar.png"));
        QVERIFY(drawn([](int x, int y) { return x < 95 && y >= 24 && y < 40; }).save("shorter.png"));
        QVERIFY(drawn([](int x, int y) { return (x / 8 + y / 8) % 2 == 0; }).save("squares.png"));
    }

    void cleanupTestCase() { QDir::setCurrent(QDir::rootPath()); }

    void theLibraryExportsOnlyItsOwnFunctionsAndNeedsNoQt() {
        const Ran symbols = runProgram("nm", {"-D", "--defined-only", "--just-symbols", lib_ + "/liboledlab.so"});
        VERIFY_CONTAINS(symbols.out, "oledlab_create\n");
        for (const QString& name : QString::fromStdString(symbols.out).split('\n', Qt::SkipEmptyParts))
            QVERIFY2(name.startsWith("oledlab_"), qPrintable(name));
        const Ran needs = runProgram("ldd", {lib_ + "/liboledlab.so"});
        VERIFY_CONTAINS(needs.out, "libc.so");
        QCOMPARE(needs.out.find("Qt"), std::string::npos);
    }

    void aScreenTestBuildsWithCMake() {
        QCOMPARE(failureOf(OLEDLAB_CMAKE, {"-S", examples_, "-B", "out", "-GNinja",
                                           "-DCMAKE_PREFIX_PATH=" + folder_.filePath("prefix")}),
                 "");
        QCOMPARE(failureOf(OLEDLAB_CMAKE, {"--build", "out"}), "");
        QCOMPARE(failureOf("out/screen_test", {"bar.png"}), "");
        VERIFY_CONTAINS(failureOf("out/screen_test", {"shorter.png"}), "16 of 8192 pixels differ, within x 95-95");
        QCOMPARE(QImage("difference.png").size(), QSize(128, 64));
    }

    void aScreenTestBuildsWithPkgConfig() {
        const Ran flags = runProgram("pkg-config", {"--cflags", "--libs", lib_ + "/pkgconfig/oledlab.pc"});
        QCOMPARE(failureOf("cc", strictC_ + QStringList{examples_ + "/screen_test.c", "-ostest", "-Wl,-rpath," + lib_} +
                                     QString::fromStdString(flags.out).simplified().split(' ')),
                 "");
        QCOMPARE(failureOf("./stest", {"bar.png"}), "");
    }

    void theHeaderNeedsNoOperatingSystem() {
        writeBytes("board.c", "#include <oledlab_wire.h>\n"
                              "void draw(oledlab_wire* wire) { oledlab_wire_wait_us(wire, 5); }\n");
        QCOMPARE(failureOf("cc", strictC_ + QStringList{"-ffreestanding", "-Iprefix/include", "-c", "board.c"}), "");
        QCOMPARE(runProgram("nm", {"--undefined-only", "board.o"}).out, "");
    }

    void aPrintedScriptIsComparedByRender() {
        QCOMPARE(failureOf("cc", strictC_ + QStringList{"-Iprefix/include", "-DOLEDLAB_WIRE_BUFFER=7",
                                                        examples_ + "/wire_demo.c", "-odemo"}),
                 "");
        const std::string script = runProgram("./demo", {"-"}).out;
        VERIFY_CONTAINS(script, "\nwait 1500us\n");
        const auto render = [&](const QStringList& options) {
            return runCli(QStringList{"render", "-", "--ideal"} + options, script).status;
        };
        QCOMPARE(render({"--expect", "squares.png", "--diff", "diff.png"}), 0);
        QVERIFY(!QFile::exists("diff.png"));
        QCOMPARE(render({"--expect", "bar.png", "--diff", "diff.png"}), 1);
        const QImage diff("diff.png");
        QVERIFY(qRed(diff.pixel(0, 0)) == 255 && qBlue(diff.pixel(0, 24)) == 255 && qGray(diff.pixel(8, 24)) == 85);

        const std::string reference = readBytes("bar.png");
        QCOMPARE(render({"--expect", "bar.png", "--diff", "./bar.png"}), 2);
        QCOMPARE(readBytes("bar.png"), reference);
        QCOMPARE(render({"--expect", "squares.png", "--diff", "diff.jpg"}), 2);
        QCOMPARE(render({"-o", "out.png", "--diff", "diff.png"}), 2);
    }
};

OLEDLAB_SUITE(OutsideTest)

} // namespace oledlab::test

#include "outside_test.moc"
