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
        QCOMPARE(
            compiledArray(
                "panel ssd1309-128x64\ninit\nreset\ni2c 3C 00 AE 81\ncmd 10 8D\nclear\ndisplay on\nend\ninverse on"),
            "AE 81 10 8D AF ");
    }

    void colourArraysHaveCounts() {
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

    void rawGivesTheSamePicture() {
        const QString example = sourcePath("resources/examples/nhd-1.5-128128g.oled");
        QVERIFY(Rig(runCli({"export", example, "--format", "raw"}).out).controller ==
                Rig(compilePath(example)).controller);
    }
};

OLEDLAB_SUITE(ExportTest)

} // namespace oledlab::test

#include "export_test.moc"
