#include "support/harness.h"
#include "support/process.h"
#include "support/rig.h"

#include <QImageReader>
#include <QTemporaryDir>

namespace oledlab::test {

class RenderTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const QString recording_ = sourcePath("tests/data/recordings/newhaven-ssd1305-128x32-spi");
    const std::string dot_ = initScript("ssd1305-128x64") + "clear\ndata 01\n";

    QImage rendered(const std::string& script, const QStringList& options, const QString& name = "out.png") {
        QFile::remove(folder_.filePath(name));
        runCli(QStringList{"render", "-", "-o", folder_.filePath(name)} + options, script);
        return QImage(folder_.filePath(name)).convertToFormat(QImage::Format_RGB32);
    }

private slots:
    void idealPicturesAsPngAndPpm() {
        const QImage drawn = QImage(recording_ + ".png").convertToFormat(QImage::Format_RGB32);
        QCOMPARE(rendered(readBytes(recording_ + ".oled"), {"--ideal"}), drawn);
        QCOMPARE(rendered(readBytes(recording_ + ".oled"), {"--ideal", "--scale", "3"}, "out.PPM"),
                 drawn.scaled(384, 96));
        QVERIFY(readBytes(folder_.filePath("out.PPM")).starts_with("P6"));
    }

    void agedGlassAndARaisedExposure() {
        const std::string script = initScript("ssd1306-128x64") + "screen s\nrect 0 0 64 32 fill\nend\nshow s\n";
        const auto dot = [&](const QStringList& options, int x, int y) {
            const Ran ran = runCli(QStringList{"render", "-", "--scale", "1", "-o", "-"} + options, script);
            return QImage::fromData(QByteArray::fromStdString(ran.out)).pixelColor(x, y).value();
        };
        // Half the light is 0.73 of the sRGB code.
        QVERIFY(std::abs(dot({"--aged", "10000h"}, 20, 9) - 0.73 * dot({}, 20, 9)) < 4);
        QVERIFY(std::abs(dot({"--aged", "10000h", "--flat"}, 20, 9) -
                         0.73 * dot({"--aged", "10000h", "--flat"}, 99, 9)) < 4);
        QVERIFY(dot({"--exposure", "100"}, 20, 60) > dot({}, 20, 60) + 5);
        VERIFY_CONTAINS(runCli({"render", "-", "-o", "-", "--aged", "5000h"}, script).err, "estimate");
        VERIFY_CONTAINS(runCli({"render", "-", "-o", "-"}, initScript("nhd-1.5-128128g") + "contrast 0 0 0").err,
                        "too weak to light the picture");
    }

    void expectSaysWhere() {
        QCOMPARE(runCli({"render", recording_ + ".oled", "--ideal", "--expect", recording_ + ".png"}).status, 0);
        const Ran changed = runCli({"render", "-", "--ideal", "--expect", recording_ + ".png"},
                                   readBytes(recording_ + ".oled") + "inverse on");
        QCOMPARE(changed.status, 1);
        VERIFY_CONTAINS(changed.err, "4096 of 4096 pixels differ, within x 0-127 and y 0-31");
        QCOMPARE(runCli({"render", recording_ + ".oled", "--expect", recording_ + ".png"}).status, 1);
    }

    void afterLetsTheChipRunOn() {
        // 550 kHz / (79 x 64) is 108.8 frames in a second, so 36 steps.
        QCOMPARE(rendered(dot_ + "scroll-horizontal right frames=3\nscroll start", {"--ideal", "--after", "1s"})
                     .pixel(36, 0),
                 qRgb(255, 255, 255));
    }

    void contrastAndDimModeShow() {
        const auto level = [&](const char* statements) { return qRed(rendered(dot_ + statements, {}).pixel(4, 4)); };
        const int rated = level("");
        QVERIFY(level("contrast 0xFF") > rated + 2);
        QVERIFY(level("contrast 0x40") < rated - 40);
        QCOMPARE(level("dim-mode contrast=0x40\ndisplay dim"), level("contrast 0x40"));
    }

    void gifPlaysTheStream() {
        rendered(dot_ + "wait 400ms\ninverse on\nwait 200ms", {"--ideal"}, "out.gif");
        QImageReader gif(folder_.filePath("out.gif"));
        QCOMPARE(gif.imageCount(), 2);
        QCOMPARE(gif.loopCount(), -1);
        QCOMPARE(gif.read().pixel(0, 0), qRgb(255, 255, 255));
        QCOMPARE(gif.read().pixel(0, 0), qRgb(0, 0, 0));

        const std::string colour = readBytes(sourcePath("resources/examples/nhd-1.5-128128g.oled"));
        QCOMPARE(rendered(colour, {"--after", "200ms", "--scale", "2"}, "colour.gif").size(), QSize(256, 256));
        QCOMPARE(runCli({"render", "-", "-o", folder_.filePath("long.gif"), "--after", "1h"}, colour).status, 2);
        VERIFY_CONTAINS(
            runCli({"render", "-", "-o", folder_.filePath("big.gif"), "--after", "100s", "--scale", "8"}, colour).err,
            "million pixels");
    }

    void aMissingImageIsAnErrorAndTheRestIsDrawn() {
        const std::string script = dot_ + "screen a\nimage 0 0 \"nowhere.png\"\nrect 5 5 9 9\nend\nshow a";
        const Ran ran = runCli({"render", "-", "--ideal", "-o", folder_.filePath("rest.png")}, script);
        QCOMPARE(ran.status, 2);
        VERIFY_CONTAINS(ran.err, "nowhere.png");
        QCOMPARE(QImage(folder_.filePath("rest.png")).pixel(5, 5), qRgb(255, 255, 255));
        VERIFY_CONTAINS(runCli({"check", "-"}, script).out, "[asset]");
        QCOMPARE(runCli({"export", "-", "--format", "c"}, script).status, 2);
    }

    void anExportedWaveformRendersAsItsScript() {
        for (const char* bus : {"spi", "i2c", "6800", "8080"}) {
            const std::string waveform = runCli({"export", recording_ + ".oled", "--format", "vcd", "--bus", bus}).out;
            QVERIFY2(runCli({"render", "-", "--panel", "nhd-2.23-12832", "--ideal", "--expect", recording_ + ".png"},
                            waveform)
                             .status == 0,
                     bus);
        }
    }

    void aWriteThatFailsOrIsKilledLeavesTheOldFile() {
        NEEDS_UNIX();
        // The shell's limit on file size kills the writer part of the way; with that signal ignored, the write fails as
        // on a full disk.
        const QString old = folder_.filePath("whole.oled");
        const QString command = R"(ulimit -f 8; exec "$0" export "$1" --format raw -o "$2")";
        for (const auto& [prefix, status] : {std::pair{"", -1}, {"trap '' XFSZ; ", 2}}) {
            writeBytes(old, "kept");
            const Ran ran =
                runProgram("sh", {"-c", prefix + command, QCoreApplication::applicationDirPath() + "/oledlab-cli",
                                  sourcePath("resources/examples/nhd-1.5-128128g.oled"), old});
            QCOMPARE(ran.status, status);
            QCOMPARE(readBytes(old), "kept");
        }
    }

    void aDarkPictureSaysWhy() {
        VERIFY_CONTAINS(
            runCli({"render", "-", "-o", folder_.filePath("dark.png")}, "panel ssd1306-128x64\ndisplay on").err,
            "charge-pump on");
    }

    void badInputIsStatus2AndLeavesTheOldFile() {
        const QString old = folder_.filePath("old.png");
        writeBytes(old, "kept");
        const Ran bad = runCli({"render", "-", "-o", old}, "panel ssd1306-128x64\ncontrast 999");
        QCOMPARE(bad.status, 2);
        VERIFY_CONTAINS(bad.err, "<stdin>:2:10: error:");
        QCOMPARE(readBytes(old), "kept");
        for (const QStringList& arguments : QList<QStringList>{{},
                                                               {"rendr"},
                                                               {"render", "-"},
                                                               {"render", "nothing.oled", "-o", old},
                                                               {"render", "-", "-o", "x.jpg"},
                                                               {"render", "-", "-o", "/no/such/x.png"},
                                                               {"render", "-", "-o", old, "--scale", "0"},
                                                               {"render", "-", "-o", old, "--after", "soon"},
                                                               {"render", "-", "--expect", old},
                                                               {"render", old, "-o", old}}) {
            const Ran ran = runCli(arguments, dot_);
            QVERIFY2(ran.status == 2 && !ran.err.empty(), qPrintable(arguments.join(' ')));
        }
    }

    void eachFrameOfAGifHasItsTime() {
        const auto delays = [&](const std::string& shows) {
            rendered(dot_ + "value n 0\nscreen s\ntext 0 0 \"{n}\"\nend\n" + shows, {"--ideal"}, "frames.gif");
            QList<int> times;
            for (QImageReader gif(folder_.filePath("frames.gif")); !gif.read().isNull();)
                times << gif.nextImageDelay();
            return times;
        };
        QCOMPARE(delays("show s\nwait 100ms\nshow s n=1\nwait 70ms\nshow s n=2\nwait 1s"), QList<int>({100, 70, 1000}));
        QCOMPARE(delays("show s\nwait 1s\nshow s n=1\nwait 500ms\nshow s n=2"), QList<int>({1000, 500, 500}));
    }
};

OLEDLAB_SUITE(RenderTest)

} // namespace oledlab::test

#include "render_test.moc"
