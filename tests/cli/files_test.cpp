// What the commands do to files.
#include "support/harness.h"
#include "support/process.h"
#include "support/rig.h"

#include <QDir>
#include <QImage>
#include <QTemporaryDir>

namespace oledlab::test {

class CliFilesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_{
        QDir::current().filePath("files-XXXXXX")}; // On Windows, a relative path cannot change drives.

    QString path(const QString& name) const { return folder_.filePath(name); }

private slots:

    void init() {
        QDir(folder_.path()).mkpath("out");
        QImage image(4, 4, QImage::Format_RGB32);
        image.fill(Qt::white);
        image.save(path("dot.png"));
        writeBytes(
            path("p.json"),
            R"({"base": "ssd1306-128x64", "readings": [{"luminance": 90}, {"send": ["81 10"], "luminance": 20}]})");
        writeBytes(path("a.oled"),
                   "panel p.json\ncmd 8D 14 A1 C8\nscreen s\nimage 0 0 dot.png # kept\nend\nshow s\ncmd AF\n");
    }

    void noOutputReplacesAnInput() {
        const std::filesystem::path dot = QFileInfo(path("dot.png")).filesystemFilePath();
#ifdef Q_OS_WIN
        create_hard_link(dot, dot.parent_path() / "link.png");
#else
        create_symlink(dot, dot.parent_path() / "link.png");
#endif
        const QString script = path("a.oled");
        for (const QString& input : {script, path("dot.png"), path("link.png"), path("p.json")}) {
            const std::string before = readBytes(input);
            for (const QStringList& command : {QStringList{"render", script},
                                               {"info", script},
                                               {"check", script},
                                               {"check", script, "--fix"},
                                               {"export", script, "--format", "c"}}) {
                const Ran ran = runCli(command + QStringList{"-o", input});
                QCOMPARE(ran.status, 2);
                VERIFY_CONTAINS(ran.err, "this is the input file");
            }
            QCOMPARE(readBytes(input), before);
        }
        const std::string other = "panel ssd1306-128x64\n";
        QCOMPARE(runCli({"render", "-", "--expect", path("dot.png"), "-o", path("link.png")}, other).status, 2);
        QCOMPARE(runCli({"info", script, "--panel", "ssd1306-128x32", "-o", path("p.json")}).status, 2);
        QCOMPARE(runCli({"fit", path("p.json"), "-o", path("p.json")}).status, 2);
        QCOMPARE(runCli({"import", "-", "--panel", path("p.json"), "-o", path("p.json")}, "AE AF").status, 2);
    }

    void aScriptWrittenElsewhereFindsItsFiles() {
        const Bitmap picture = Rig(compilePath(path("a.oled"))).picture();
        for (const QStringList& command :
             {QStringList{"check", "--fix"},
              {"export", "--format", "raw"},
              {"check", "--fix", "--panel", QDir::current().relativeFilePath(path("p.json"))}}) {
            QCOMPARE(runCli(command + QStringList{path("a.oled"), "-o", path("out/b.oled")}).status, 0);
            VERIFY_CONTAINS(readBytes(path("out/b.oled")), "panel \"../p.json\"");
            QVERIFY(Rig(compilePath(path("out/b.oled"))).picture() == picture);
        }
        VERIFY_CONTAINS(readBytes(path("out/b.oled")), "image 0 0 \"../dot.png\" # kept");
    }

    void anImportFindsItsPanelFile() {
        QCOMPARE(runCli({"import", "-", "--panel", QDir::current().relativeFilePath(path("p.json")), "-o",
                         path("out/i.oled")},
                        "AE AF")
                     .status,
                 0);
        VERIFY_CONTAINS(readBytes(path("out/i.oled")), "panel \"../p.json\"");
    }

    void aMissingWakeGoesInsideTheInit() {
        for (const char* rest : {"", "pattern border\nwait 1s\n"})
            VERIFY_CONTAINS(
                runCli({"check", "-", "--fix", "-o", "-"},
                       std::string("panel ssd1306-128x64\ninit\n  reset\n  cmd 8D 14 A1 C8\n  clear\nend\n") + rest)
                    .out,
                "  clear\n  display on\nend\n");
    }

    void standardOutputIsAppendedTo() {
        NEEDS_UNIX();
        writeBytes(path("log"), "keep\n");
        runProgram("sh", {"-c", R"("$0"/oledlab-cli export "$1" --format c-array -o /dev/stdout >> "$2")",
                          QCoreApplication::applicationDirPath(), path("a.oled"), path("log")});
        QVERIFY(readBytes(path("log")).starts_with("keep\n/* SSD1306"));
    }
};

OLEDLAB_SUITE(CliFilesTest)

} // namespace oledlab::test

#include "files_test.moc"
