#include "support/harness.h"
#include "support/process.h"
#include "support/rig.h"

#include <QTemporaryDir>

namespace oledlab::test {

class ExportTest : public QObject {
    Q_OBJECT

    /// The bytes of an exported array, as a C compiler reads them.
    static std::string compiledArray(const std::string& script) {
        const QTemporaryDir folder;
        const std::string source = runCli({"export", "-", "--format", "c-array", "--name", "boot"}, script).out +
                                   "#include <stdio.h>\nint main(void) { for (unsigned i = 0; i < sizeof boot; ++i) "
                                   "printf(\"%02X \", boot[i]); }\n";
        const Ran compiled = runProgram(
            "cc", {"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-x", "c", "-", "-o", folder.filePath("a")},
            source);
        return compiled.status == 0 ? runProgram(folder.filePath("a"), {}).out : compiled.err;
    }

private slots:
    void monochromeArraysAreFlatAndTakeTheInitBlock() {
        NEEDS_UNIX();
        QCOMPARE(
            compiledArray(
                "panel ssd1309-128x64\ninit\nreset\ni2c 3C 00 AE 81\ncmd 10 8D\nclear\ndisplay on\nend\ninverse on"),
            "AE 81 10 8D AF ");
    }

    void colourArraysHaveCounts() {
        NEEDS_UNIX();
        QCOMPARE(compiledArray("panel nhd-1.5-128128g\ncmd AE C1\ndata 01 02 03\nwait 1ms\ncmd AF"),
                 "AE 00 C1 03 01 02 03 AF 00 ");
    }

    void whatAnArrayCannotSayIsReported() {
        const Ran ran = runCli({"export", "-", "--format", "c-array"}, "panel ssd1309-128x64\ncmd AF\nwait 100ms");
        VERIFY_CONTAINS(ran.err, "<stdin>:3: note:");
        VERIFY_CONTAINS(ran.out, "wait 100ms");
    }

    void namesMustBeIdentifiers() {
        for (const char* name : {"a[]; int b", "2x", "int"})
            QCOMPARE(
                runCli({"export", "-", "--format", "c-array", "--name", name}, "panel ssd1309-128x64\ncmd AF").status,
                2);
    }

    void binaryGoesOutAndComesBack() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("init.bin");
        runCli({"export", "-", "--format", "bin", "-o", path}, "panel nhd-1.5-128128g\ncmd AE C7\ndata 0A");
        QCOMPARE(readBytes(path), std::string("\xAE\x00\xC7\x01\x0A", 5));
        VERIFY_CONTAINS(runCli({"import", path, "--panel", "nhd-1.5-128128g"}).out,
                        "display off\n  master-current 11\n");
    }

    void theBusAndFunctionsAreOptions() {
        const std::string script = "panel ssd1309-128x64\ncmd AF";
        VERIFY_CONTAINS(runCli({"export", "-", "--format", "arduino", "--bus", "i2c"}, script).out, "Wire.begin()");
        VERIFY_CONTAINS(runCli({"export", "-", "--format", "c-calls", "--command-function", "put"}, script).out,
                        "put(0xAF);");
    }

    void importAsksForWhatItLacks() {
        const std::string source = "char a_init[] = {0xAE, 0x81, 9};\nchar b_init[] = {0xA8, HEIGHT - 1, 0xAF};";
        QStringList arguments{"import", "-", "--panel", "ssd1306-128x32"};
        const Ran unchosen = runCli(arguments, source);
        QCOMPARE(unchosen.status, 2);
        VERIFY_CONTAINS(unchosen.err, "a_init  <stdin>:1");
        const Ran undefined = runCli(arguments << "--symbol"
                                               << "b_init",
                                     source);
        QCOMPARE(undefined.status, 2);
        VERIFY_CONTAINS(undefined.err, "<stdin>:2: error: 'HEIGHT' is not known");
        VERIFY_CONTAINS(runCli(arguments << "--define"
                                         << "HEIGHT=32",
                               source)
                            .out,
                        "init\n  multiplex 32\n  display on\nend\n");
    }

    void rawGivesTheSamePicture() {
        const QString example = sourcePath("resources/examples/nhd-1.5-128128g.oled");
        QVERIFY(Rig(runCli({"export", example, "--format", "raw"}).out).controller ==
                Rig(compilePath(example)).controller);
    }

    void anImageNeedsNoScript() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("my logo.PBM");
        // 130 dots across, which is wider than the usual glass. White is 0 here.
        writeBytes(path, "P1 130 1 0 1 0 " + std::string(127, '1'));
        const Ran plain = runCli({"export", path});
        VERIFY_CONTAINS(plain.out, "#define OLED_IMAGE_MY_LOGO_WIDTH 130");
        VERIFY_CONTAINS(plain.out, "0xA0, 0x00");
        VERIFY_CONTAINS(plain.out, "#ifndef OLED_BITMAPS_MY_LOGO_H");
        QVERIFY(plain.out.find("oled_screen") == std::string::npos);
        VERIFY_CONTAINS(runCli({"export", path, "--format", "bitmaps-xbm", "--image", "invert crop-width=8"}).out,
                        "0xFA,");
        VERIFY_CONTAINS(runCli({"export", path, "--format", "screens-c", "--panel", "ssd1331-96x64"}).out,
                        "oled_draw_my_logo");
        VERIFY_CONTAINS(runCli({"export", path, "--image", "dither=nice"}).err, "--image: error");
        QCOMPARE(runCli({"export", path, "-o", path}).status, 2);
        QCOMPARE(runCli({"export", "-"}, "panel ssd1306-128x64").status, 2);
    }
};

OLEDLAB_SUITE(ExportTest)

} // namespace oledlab::test

#include "export_test.moc"
