// An export holds what the glass shows, or says where it does not.
#include "support/exchange.h"
#include "support/harness.h"
#include "support/process.h"

#include <QImage>
#include <QTemporaryDir>
#include <random>

namespace oledlab::test {

class TruthTest : public QObject {
    Q_OBJECT

    const std::string start_ = "panel ssd1306-128x64\ninit\ndisplay on\nend\n";
    QTemporaryDir folder_;

    static std::string linesSaying(const std::string& script, std::string_view format, const char* words) {
        std::string lines;
        for (const Diagnostic& note : exported(script, format).omissions)
            if (note.message.find(words) != std::string::npos)
                lines += (lines.empty() ? "" : " ") + std::to_string(note.line);
        return lines;
    }

    std::string run(const std::string& code) const {
        const Ran built =
            runProgram("cc", {"-std=c99", "-x", "c", "-", "-o", folder_.filePath("a")}, "#include <stdio.h>\n" + code);
        return built.status == 0 ? runProgram(folder_.filePath("a"), {}).out : built.err;
    }

private slots:

    void everyInitFormatNotesASettingOutsideTheInit() {
        const std::string script = "panel ssd1306-128x64\nvcomh 0\ninit\ndisplay on\nend\ncolumns 0 9\ncontrast "
                                   "0x7F\ncmd 27 00 00 00 07 00 FF 2F\n";
        for (const ExportFormat& format : exportFormats())
            if (format.group <= ExportGroup::Driver)
                QCOMPARE(linesSaying(script, format.name, "leaves out a setting"), "2 7 8");
    }

    void aScrollOrAFadeIsNotForTheInit() {
        const std::string script = start_ + "scroll start\ncontrast 1\nwait 1s\ncontrast 2\ninverse on\n";
        QCOMPARE(linesSaying(script, "c-array", "after it has drawn"), "5");
        QCOMPARE(linesSaying(script, "c-array", "timed series"), "6 8");
        QCOMPARE(linesSaying(script, "c-array", "move it"), "9");
    }

    void droppedScreensGetANote() {
        const std::string splash = "panel ssd1306-128x64\nscreen a\nend\ninit\ndisplay on\nshow a\nend\n";
        QCOMPARE(linesSaying(splash, "c", "leaves out"), "");
        QCOMPARE(linesSaying(start_ + "clear\n", "c", "written to RAM"), "5");
        const std::string script =
            start_ + "screen under\nend\nscreen a base=under\nend\nscreen spare\nend\nshow a\ncontrast 1\n";
        QCOMPARE(linesSaying(script, "c-array", "leaves out 3 screens"), "5");
        QCOMPARE(linesSaying(script, "c", "leaves out"), "9");
    }

    void patternsStayOutOfFirmware() {
        const std::string screen = "screen a\nend\nshow a\n";
        for (const char* format : {"c", "arduino"}) {
            QCOMPARE(exported(start_ + "pattern logo\nwait 5s\n" + screen, format).text,
                     exported(start_ + screen, format).text);
            QCOMPARE(exported("panel ssd1306-128x64\ninit\npattern logo\ndisplay on\nend\n", format).text,
                     exported(start_, format).text);
            QCOMPARE(linesSaying(start_ + "pattern logo\n" + screen, format, "test pattern"), "5");
        }
    }

    void anotherDevicesBytesAreNeverSent() {
        const std::string other = "i2c 3C 40 01\ni2c 3D 40 5A\ni2c 3C 40 02\ni2c 3D 00 5A\n";
        const std::string script = "panel ssd1306-128x64\nbus i2c address=3C\ninit\ndisplay on\n" + other +
                                   "end\nscreen a\nend\nshow a\n" + other;
        for (const char* format : {"c", "arduino", "c-calls", "u8x8", "micropython", "rust", "c-array"})
            QVERIFY2(exported(script, format).text.find("0x5A") == std::string::npos, format);
        VERIFY_CONTAINS(exported(script, "c-calls").text, "oled_data(0x02)");
    }

    void theArraysOwnLoopSendsIt() {
        NEEDS_UNIX();
        for (const auto& [script, sent] : {std::pair{"panel ssd1306-128x64\ncmd AE 81 20", "AE 81 20"},
                                           {"panel nhd-1.5-128128g\ncmd AE C7\ndata 08\ncmd AF", "AE C7 [08] AF"}}) {
            const QString code = QString::fromStdString(exported(script, "c-array").text);
            QString loop;
            for (const QString& line : code.split('\n'))
                loop += line.startsWith(" *     ") ? line.mid(2) : "";
            QCOMPARE(
                traceOf("panel ssd1306-128x64\n" + run(code.toStdString() +
                                                       "#define send_command(x) printf(\"cmd %02X\\n\", x)\n#define "
                                                       "send_data(x) printf(\"data %02X\\n\", x)\nint main(void) {" +
                                                       loop.toStdString() + "}")),
                sent);
        }
    }

    void aClearIsALoop() {
        const std::string script = "panel sh1107-128x128\ninit\nclear\nend\n";
        for (const char* format : {"c", "c-calls", "micropython"}) {
            VERIFY_CONTAINS(exported(script, format).text, "Fill 16 pages, of 128 columns each");
            QVERIFY(exported(script, format).text.find("0xB1") == std::string::npos);
        }
    }

    void theSizeIsTheCompilers() {
        NEEDS_UNIX();
        const std::string script = initScript("ssd1305-128x64") + "\n";
        const std::string whole = "panel ssd1305-128x64\ninit\nreset\nwait 1ms\ncontrast 1\nclear\naddressing "
                                  "horizontal\nclear\nend\nscreen a\ntext 0 0 hi\nend\nshow a\n";
        for (const auto& [text, format, tables] : {std::tuple{script, "c-array", "sizeof oled_init"},
                                                   {script, "adafruit", "sizeof oled_init"},
                                                   {whole, "c", "sizeof oled_init_table + sizeof oled_records_a"},
                                                   {whole, "bitmaps-rgb565-words", "sizeof oled_screen_a"}}) {
            const std::string code = exported(text, format).text;
            VERIFY_CONTAINS(code, "take " + run(code + "int main(void) { printf(\"%d\", (int)(" + tables + ")); }") +
                                      " bytes of flash");
        }
    }

    void aBackslashInAPathIsNoPartOfTheName() {
        const std::string path = sourcePath("docs/images/guide.png").replace('/', '\\').toStdString();
        VERIFY_CONTAINS(exported("panel ssd1306-128x64\nscreen a\nimage 0 0 \"" + path + "\"\nend\n", "bitmaps").text,
                        "oled_image_guide[");
    }

    void wordsAreRgb565() {
        NEEDS_UNIX();
        const std::string code =
            exported("panel nhd-1.5-128128g\nscreen a background=FF8008\nend\n", "bitmaps-rgb565-words").text;
        QCOMPARE(
            run(code + "int main(void) { const uint16_t *at = oled_screen_a; printf(\"%04X\", at[128 * 128 - 1]); }"),
            "FC01");
    }

    void aFullPictureCompilesForAnAvr() {
        NEEDS_UNIX();
        QImage noise(128, 128, QImage::Format_RGB32);
        std::generate_n(reinterpret_cast<QRgb*>(noise.bits()), 128 * 128, std::mt19937(1));
        noise.save(folder_.filePath("noise.png"));
        const std::string script = "panel nhd-1.5-128128g\ninit\nremap depth=262k\nend\nscreen a\nimage 0 0 \"" +
                                   folder_.filePath("noise.png").toStdString() + "\"\nend\nshow a\n";
        for (const char* format : {"c", "bitmaps", "bitmaps-rgb565", "bitmaps-rgb565-words"}) {
            const Ran built =
                runProgram("avr-gcc", {"-mmcu=atmega2560", "-x", "c++", "-c", "-", "-o", folder_.filePath("a.o")},
                           "#include <avr/pgmspace.h>\n" + exported(script, format).text);
            QVERIFY2(built.status == 0, built.err.c_str());
        }
    }

    void olderZephyrTreesHaveTheirName() {
        VERIFY_CONTAINS(exported(start_, "zephyr-dt-fb").text, "compatible = \"solomon,ssd1306fb\";");
    }
};

OLEDLAB_SUITE(TruthTest)

} // namespace oledlab::test

#include "truth_test.moc"
