#include "scenes.h"

#include "graphics/draw/patterns.h"
#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/rig.h"

#include <fmt/core.h>

#include <QRegularExpression>
#include <QTemporaryDir>

#include <QFileInfo>

namespace oledlab::test {
namespace {

const std::string colourFrame = "\ncolumns 0 127\nrows 0 127\nwrite-ram" + picture(32768);

} // namespace

class RulesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    /// An SSD1351 panel of another size, as a `panel` statement.
    std::string smallColourPanel(int width, int height, int firstColumn, int firstLine, bool descending = false) {
        Panel panel = findPanel("nhd-1.5-128128g");
        panel.width = width;
        panel.height = height;
        panel.wiring.firstColumn = firstColumn;
        panel.wiring.firstLine = firstLine;
        panel.wiring.segmentsDescend = descending;
        const QString path = folder_.filePath(QString("%1x%2-%3.json").arg(width).arg(height).arg(firstLine));
        writeBytes(path, printPanel(panel));
        return "panel \"" + path.toStdString() + "\"";
    }

private slots:
    void faultsRaiseTheirRuleAndAreRepaired_data() { addFileRows("tests/data/faults/*.oled"); }
    void faultsRaiseTheirRuleAndAreRepaired() {
        QFETCH(QString, path);
        const std::string script = readBytes(path);
        const std::string rule = script.substr(10, script.find('\n') - 10); // "# expect: RULE"
        const Program program = compileText(script);
        const Finding finding = findingOf(check(program), rule);
        QCOMPARE(finding.severity, rule == "colour-order" ? Severity::Warning : Severity::Error);
        if (rulesOf(check(program), Severity::Error).find(' ') == std::string::npos) // Two faults need two fixes.
            QVERIFY(Rig(applyFix(script, program, finding)).picture() == intendedPicture(path));
        QVERIFY(Rig(fixAll(script).text).picture() == intendedPicture(path));
    }

    void theWrongChipIsNamed() {
        const auto moved = [](const char* name, const char* panel) {
            Traffic traffic(compilePath(sourcePath("tests/data/recordings/%1.oled").arg(name)));
            traffic.panel = panel;
            return listed(findingsOf(traffic.script(Traffic::Style::Raw)));
        };
        for (const QString& path : sourceFiles("tests/data/recordings/*.oled")) {
            const std::string name = QFileInfo(path).completeBaseName().toStdString();
            const std::string panel = compilePath(path).panel.id;
            if (panel == "ssd1306-128x64")
                VERIFY_CONTAINS(moved(name.c_str(), "sh1106-128x64"), "this looks like a driver for the SSD1306");
            if (panel == "sh1106-128x64")
                VERIFY_CONTAINS(moved(name.c_str(), "ssd1306-128x64"), "this looks like a driver for the SH1106");
        }
    }

    // AD 8B and 33 are in the SH1106's datasheet alone. Only the column is wrong, and it happens to suit an SSD1305.
    void aDriverForTheRightChipIsNotGivenToAnother() {
        std::string script = "panel sh1106-128x64\nreset\ncmd AD 8B 33 A1 C8\n";
        for (const char page : std::string_view("01234567"))
            script += std::string("cmd B") + page + " 00 10\ndata" + QString(" 0F").repeated(128).toStdString() + "\n";
        const std::string findings = listed(findingsOf(script + "cmd AF"));
        VERIFY_CONTAINS(findings, "2 columns left of the glass");
        QVERIFY2(findings.find("looks like a driver") == std::string::npos, findings.c_str());
    }

    void verticalAddressingIsNoMirrorInOurOwnPictures() {
        for (const auto& [panel, mode] :
             {std::pair{"sh1107-128x64", "addressing vertical"}, {"ssd1331-96x64", "cmd A0 73"}})
            QCOMPARE(findingOf(findingsOf(initScript(panel) + mode + "\npattern border"), "orientation").rule, "");
    }

    void goodRecordingsRaiseNoAlarm_data() { addFileRows("tests/data/recordings/*.oled"); }
    void goodRecordingsRaiseNoAlarm() {
        QFETCH(QString, path);
        const Findings findings = check(compilePath(path));
        QVERIFY2(!hasErrors(findings), listed(findings).c_str());
        for (const char* rule : {"column-window", "row-window", "com-pins"})
            QCOMPARE(findingOf(findings, rule).severity, Severity::Note);
        QVERIFY(Rig(fixAll(readBytes(path)).text).picture() == intendedPicture(path));
    }

    void examplesAreClean_data() { addFileRows("resources/examples/*.oled"); }
    void examplesAreClean() {
        QFETCH(QString, path);
        const Findings findings = check(compilePath(path));
        QCOMPARE(rulesOf(findings, Severity::Error) + rulesOf(findings, Severity::Warning), "");
    }

    void everyPatternSuitsEveryPanel() {
        for (const Panel& panel : builtInPanels()) {
            for (const Pattern& pattern : patterns()) {
                const Findings findings = findingsOf(initScript(panel.id) + "pattern " + std::string(pattern.name));
                QVERIFY2(!hasErrors(findings), (panel.id + " " + std::string(pattern.name) + listed(findings)).c_str());
            }
        }
    }

    /// Public reports whose fix was confirmed on hardware: the stream as reported, and with that fix.
    void confirmedReports_data() {
        QTest::addColumn<std::string>("script");
        QTest::addColumn<std::string>("cured");
        QTest::addColumn<QString>("rules");
        QTest::addColumn<bool>("fixGivesSamePicture");
        const auto report = [](const char* source, const std::string& script, const char* from, const char* to,
                               const char* rules, bool fixable = true) {
            QTest::newRow(source) << script << replaced(script, from, to) << rules << fixable;
        };
        const std::string u8g2 = "panel nhd-2.23-12832\nreset\ncmd A8 3F D3 20 20 00 A1 C8 AF" + pages(4, "10 02");
        const std::string windowed = "cmd 20 00 21 00 7F 22 00 03" + picture(512);
        const std::string fromFour = "reset\ncmd A1 C8 AF 20 00 21 04 83 22 00 07" + picture(1024);
        report("olikraus/u8g2#363", u8g2, "10 02", "10 04", "column-window");
        report("olikraus/u8g2#722", newhaven + pages(4, "10 02"), "10 02", "10 04", "column-window");
        report("olikraus/u8glib#420", "panel ssd1305-128x64 first-column=2\nreset\ncmd A1 C8 AF" + pages(8, "10 00"),
               "10 00", "10 02", "column-window");
        report("rm-hull/luma.oled#309", newhaven + "cmd DA 02 21 00 7F 20 00 22 00 03" + picture(512), "DA 02 21 00 7F",
               "DA 12 21 04 83", "com-pins column-window");
        report("adafruit/Adafruit_Python_SSD1306#19", newhaven + windowed, "21 00 7F", "21 04 83", "column-window");
        report("adafruit/Adafruit_CircuitPython_SSD1305#16",
               "panel dd-12832we-1b\nreset\ncmd A8 1F A1 C8 AF 20 00 21 04 83 22 00 03" + picture(512), "21 04 83",
               "21 00 7F", "column-window");
        report("adafruit/Adafruit_CircuitPython_SSD1305#18", "panel ssd1305-128x64\n" + fromFour, "21 04 83",
               "21 00 7F", "column-window");
        report("esphome/esphome#1902", newhaven + "cmd 81 80\n" + windowed, "21 00 7F", "21 04 83", "column-window");
        report("olikraus/u8glib#282",
               "panel nhd-2.23-12832 segments=ascending lines=ascending first-column=0\nreset\ncmd A8 1F A1 C8 AF" +
                   pages(4, "10 04"),
               "A1 C8", "A0 C0", "orientation", false);
        report("Arduboy forum 5478", "panel ssd1309-128x64\nreset\ncmd D5 F0 8D 14 A1 C8 AF 20 00" + picture(1024),
               "8D 14 A1", "E3 E3 A1", "foreign-command");
        report("olikraus/u8g2#243", ssd1309Start + pages(8, "10 02"), "10 02", "10 00", "column-window");
        report("olikraus/u8g2#2585", ssd1309Start + "cmd A0 C0" + pages(8, "10 02"), "10 02", "10 00", "column-window");
        const std::string unreset = "panel ssd1309-128x64\ncmd A1 C8 AF" + pages(8, "10 00");
        report("tbnobody/OpenDTU#2654", unreset, "cmd A1", "reset\ncmd A1", "no-reset", false);
        report("ghmicro.com, Milk-V Duo 5", "bus i2c 1MHz\n" + unreset, "1MHz", "400kHz\nreset", "no-reset bus-timing",
               false);
        report("CCS forum 219840", unreset, "cmd A1", "wait 100ms\nreset\nwait 100ms\ncmd A1", "no-reset", false);
        report("MabezDev/ssd1351#1",
               "panel nhd-1.5-128128g\nreset\ncmd FD \ncmd B1\ncmd A2 \ncmd 00\ncmd A0 \ncmd 74\ncmd 15 \ncmd 00 "
               "7F\ncmd 75 "
               "\ncmd 00 7F\ncmd AF 5C" +
                   framedPicture(),
               " \ncmd", "\ndata", "argument-dc locked");
        const std::string blueFirst = replaced(colourStart, "74", "70") + colourFrame;
        report("rm-hull/luma.oled#340", blueFirst, "A0\ndata 70", "A0\ndata 74", "colour-order");
        report("Maschine2501/NR1-UI#10", blueFirst + "cmd A0\ndata 70" + colourFrame, "A0\ndata 70", "A0\ndata 74",
               "colour-order");
        report("rdagger/micropython-ssd1351#6",
               smallColourPanel(128, 96, 0, 0) + colourInit + "cmd CA\ndata 7F\ncmd A1\ndata 00\nrows 0 95\nwrite-ram" +
                   picture(24576),
               "A1\ndata 00", "A1\ndata 60", "row-window");
        report("rm-hull/luma.oled#192",
               smallColourPanel(96, 96, 16, 32, true) + colourInit + "rows 0 95\ncolumns 0 95\nwrite-ram" +
                   picture(18432),
               "74\nrows 0 95\ncolumns 0 95", "76\nrows 0 95\ncolumns 16 111", "orientation column-window");
        report("lexus2k/lcdgfx#71",
               smallColourPanel(96, 96, 16, 16) + colourInit + "rows 0 95\ncolumns 0 95\nwrite-ram" + picture(18432),
               "rows 0 95\ncolumns 0 95", "rows 16 111\ncolumns 16 111", "column-window row-window");
        report("notro/fbtft#39", colourStart + "cmd B3\ndata F1" + colourFrame, "B3\ndata F1", "B3\ndata F0",
               "frame-rate", false);
        // Both were cured at 16 MHz or more, which works but is still beyond the datasheet.
        report("adafruit/circuitpython#2059", "bus spi 24MHz\n" + colourStart + colourFrame, "24MHz", "4MHz",
               "bus-timing", false);
        report("sumotoy/SSD_13XX#2", "bus spi 30MHz\n" + colourStart + colourFrame, "30MHz", "4MHz", "bus-timing",
               false);
        report("deeplyembeddedWP/SSD1306-OLED-display-driver-for-BeagleBone#3",
               "panel ssd1306-128x32\nreset\ncmd 8D 14 A8 1F A1 C8 DA 12 AF\n" + windowed, "DA 12 AF", "DA 02 AF",
               "com-pins");
        const std::string snow = "panel ssd1306-128x64\nreset\ncmd 8D 14 A1 C8\ncmd AF\ncmd B0 10 00" + picture(40);
        report("AndrewFromMelbourne/libSSD1306#2", snow, "cmd AF", "clear\ncmd AF", "unwritten-ram");
        report("olikraus/u8g2#1017", "panel ssd1309-128x64\nreset\ncmd A1 C8\ncmd AF\nwait 1s" + pages(8, "10 00"),
               "cmd AF", "clear\ncmd AF", "unwritten-ram", false);
    }
    void confirmedReports() {
        QFETCH(std::string, script);
        QFETCH(std::string, cured);
        QFETCH(QString, rules);
        QFETCH(bool, fixGivesSamePicture);
        const Findings before = findingsOf(script), after = findingsOf(cured);
        for (const QString& rule : rules.split(' ')) {
            QVERIFY2(!findingOf(before, rule.toStdString()).rule.empty(), listed(before).c_str());
            QVERIFY2(findingOf(after, rule.toStdString()).rule.empty(), listed(after).c_str());
        }
        if (fixGivesSamePicture) {
            QVERIFY2(!hasErrors(after), listed(after).c_str());
            QVERIFY(Rig(script).picture() != Rig(cured).picture());
            QVERIFY(Rig(fixAll(script).text).picture() == Rig(cured).picture());
        }
    }

    void eachRuleSaysWhatIsWrong_data() {
        QTest::addColumn<std::string>("script");
        QTest::addColumn<QString>("expected");
        const auto says = [](const char* name, const std::string& script, const char* expected) {
            QTest::newRow(name) << script << expected;
        };
        const std::string colour = colourStart + "clear\n", mono = ssd1306Start;
        says("shift", newhaven + pages(4, "10 02"),
             "error: The picture is 2 columns left of the glass: pages start at column 2, and this panel starts at 4 "
             "under A1h. Send 04 10*first-column=2*(4 times) ?column-window");
        std::string tiles = newhaven + "clear\n";
        for (int column = 2; column < 130; column += 8)
            tiles += fmt::format("cmd B0 1{:X} 0{:X}{}", column >> 4, column & 15, picture(8));
        says("tiles", tiles, "error: The picture is 2 columns left*column-window");
        says("no window", newhaven + "cmd 20 00" + picture(512),
             "error: The picture is skewed*Send 21 04 83*column-window");
        says("other panel", "panel ssd1306-128x32\nreset\ncmd 8D 14 A1 C8 AF 20 00" + picture(1024),
             "would work on ssd1306-128x64");
        says("too tall", newhaven + pages(8, "10 04"), "error: The picture is taller*row-window");
        says("rolled", mono + "cmd 48" + pages(8, "10 00"), "error: The picture is 8 rows too high*Send 40*row-window");
        says("short window", mono + "cmd 20 00 22 00 03" + picture(1024), "error:*Send 22 00 07*row-window");
        says("vertical", mono + "cmd 20 01" + pages(8, "10 00"), "error:*Send 20 02*addressing-mode");
        says("overrun", mono + "cmd B0 00 10" + picture(130), "warning: The last 2 bytes*addressing-mode");
        says("short scroll", ssd1309Start + "clear\ncmd 26 00 00 00 07 00 FF 2F",
             "error:*6 arguments, as on the SSD1306*Send 26 00 00 00 07 00 00 7F*scroll-length");
        says("long scroll", newhaven + "clear\ncmd 26 00 00 00 03 00 FF 2F",
             "error:*Send 26 01 00 0? 03*scroll-length");
        says("binary", mono + "cmd 20 10", "warning:*If binary 10 was meant, send 02*reserved-bits");
        says("SSD1306 frame on an SH1107", initScript("sh1107-128x64") + "cmd 21 00 7F 22 00 07" + picture(1024),
             "error: Only one column is drawn");
        says("SEG pins that run down", initScript("sh1107-128x128") + "segment-remap on\npattern border",
             "top and bottom are reversed, and left");
        says("dots of our own picture", initScript("ssd1322-256x64") + "cmd A0\ndata 10 11\npattern border",
             "A0 [14 11]. [dot-order]");
        says("mirror that keeps its pairs", initScript("ssd1327-128x128") + "cmd A0 52\npattern border",
             "send A0 51. [orientation]");
        says("partial display off the glass", initScript("ssd1322-256x64") + "partial 64 127\npattern border",
             "error:*partial display*A9");
        says("dual COM with too many rows", initScript("ssd1322-256x64") + "multiplex 65\npattern border",
             "error:*CA [3F]. [row-window]");
        says("half a pixel", colour + "write-ram\ndata 01 02 03", "warning:*pixel-format");
        says("dim", mono + "cmd 81 00", "note:*precharge gives*Precharge*VCOMH*drive-levels");
        says("too weak", colourStart + "clear\ncontrast 0 0 0", "warning:*too weak*Contrast*drive-levels");
        says("flicker", mono + "cmd D5 83", "note:*flicker*D5 80*frame-rate");
        says("8-bit address", mono + "i2c 78 00 A7", "error:*8-bit*Send to 3C*i2c-framing");
        says("no control byte", mono + "i2c 3C A7", "error:*Send 00 first*i2c-framing");
        says("Co", mono + "i2c 3C 80 A4 A7 A4", "error:*(Co) set*i2c-framing");
        says("low bits", mono + "i2c 3C 01 A7", "warning:*low bits*i2c-framing");
        says("no I2C", colour + "i2c 3C 00 AF", "error:*no I2C*i2c-framing");
        says("locked", ssd1309Start + "cmd FD 16" + pages(8, "10 00"), "error:*line 4 has locked it*locked");
        says("opcodes as data", ssd1309Start + "clear\ncmd 10\ndata 00 B3" + picture(128), "error:*argument-dc");
        says("invalid", mono + "cmd D9 20", "warning:*phase1 is 0*1 to 15*invalid-value");
        says("unknown", mono + "cmd FF", "warning: FF is not*unknown-opcode");
        says("cut short", colour + "cmd C1\ndata 01\ncmd AF", "warning:*gets 1 of its 3*cut-short");
        says("cut at the end", mono + "cmd 81", "warning:*gets 0 of its 1*cut-short");
        const std::string scrolling = mono + "scroll-horizontal left\nscroll start\n";
        says("write in a scroll", scrolling + "data 01", "warning:*RAM is written*scroll-active");
        says("set-up in a scroll", scrolling + "scroll-horizontal right", "warning:*is set up*scroll-active");
        std::string grey = "cmd B8\ndata";
        for (int level = 1; level < 64; ++level)
            grey += " " + hexByte(static_cast<Byte>(level == 10 ? 9 : level));
        says("grey", colour + grey, "warning:*GS9 is 9 clocks and GS10 is 9*grey-table");
        says("late pump", "panel ssd1306-128x64\nreset\ncmd AF 8D 14", "warning:*power-up");
        says("early wake", colour + "cmd AE AB\ndata 00\ncmd AB\ndata 01\ncmd AF", "warning:*wait 1 ms*power-up");
        says("never on", "panel ssd1309-128x64\nreset\nclear", "error:*never turned on*display-off");
        says("bus of the chip alone", replaced(initScript("dd-12832we-1b"), "1b\n", "1b\nbus spi-3wire\n"),
             "warning:*Use spi, i2c, 6800 or 8080*missing-bus");
        says("16 bits", colour + "bus 8080\nfunction width=16", "warning:*only D0 to D7*missing-bus");
        says("read over I2C", mono + "bus i2c\nread data 2", "warning: Nothing comes back*stray-data");
        says("read in a scroll", scrolling + "bus 8080\nread data 2", "warning:*RAM is read*scroll-active");
        says("scroll stopped", scrolling + "scroll stop", "note:*written again*scroll-active");
        says("area over the multiplex", newhaven + "cmd A3 08 19",
             "warning:*8 fixed and 25 scrolling rows*32*invalid-value");
        says("step over the area", mono + "cmd A3 00 08 29 00 00 00 07 08 2F",
             "warning:*each step is 8 rows*invalid-value");
        says("start line over the area", mono + "cmd 48 A3 00 08 29 00 00 00 07 01 2F",
             "warning:*start line is 8*invalid-value");
        says("converter", newhaven + "cmd AD 8F", "warning: AD 8F is reserved*Send AD 8E");
        says("AA", newhaven + "cmd AA", "warning: AA is reserved");
        says("no wait for VCC", "panel dd-12832we-1b\nreset\nclear\nwait 99ms\ncmd AF", "warning:*100 ms*power-up");
        says("fixed bit", mono + "cmd DB 41", "warning:*reserved-bits");
        says("A4", colourStart + "cmd A4" + colourFrame, "error:*Send A6*display-off");
    }
    void eachRuleSaysWhatIsWrong() {
        QFETCH(std::string, script);
        QFETCH(QString, expected);
        const QString text = QString::fromStdString(listed(findingsOf(script)));
        const QString pattern = QRegularExpression::escape(expected).replace("\\*", ".*").replace("\\?", ".");
        QVERIFY2(text.contains(QRegularExpression(pattern)), qPrintable(text));
    }

    void trafficOfWorkingDriversIsNoError_data() {
        QTest::addColumn<std::string>("script");
        const std::string frame = pages(8, "10 00");
        QTest::newRow("AD 30") << ssd1306Start + "cmd AD 30" + frame;
        QTest::newRow("FF") << ssd1309Start + "cmd FF" + frame;
        QTest::newRow("low arguments") << colourStart + "cmd B3 F1 AB 01 B1 32 BE 05" + colourFrame;
        QTest::newRow("data after AF") << colourStart + "cmd AF\ndata 01\ncmd 00" + colourFrame;
        QTest::newRow("window end 128") << colourStart + colourFrame +
                                               "cmd 15\ndata 7F 80\ncmd 75\ndata 00 80\ncmd 5C" + picture(256);
        QTest::newRow("other device") << ssd1306Start + "i2c 68 6B 00\ni2c 3C 80 A6\ni2c 3C";
        QTest::newRow("sprite of 128 bytes") << ssd1306Start + "cmd 20 00 21 10 2F 22 02 05" + picture(128);
        QTest::newRow("scrolling by start line") << ssd1306Start + frame + "cmd 48\nwait 1s\ncmd 50";
        QTest::newRow("double buffer") << newhaven + pages(8, "10 04") + "cmd 60\nwait 20ms\ncmd 40";
        QTest::newRow("power down") << ssd1306Start + frame + "cmd AE 8D 10\nclear";
    }
    void trafficOfWorkingDriversIsNoError() {
        QFETCH(std::string, script);
        const Findings findings = findingsOf(script);
        QVERIFY2(!hasErrors(findings), listed(findings).c_str());
        QCOMPARE(findingOf(findings, "column-window").severity, Severity::Note);
        QCOMPARE(findingOf(findings, "row-window").severity, Severity::Note);
    }

    /// SSD1327 table 8-1, B8. The SSD1322's datasheet has no such rule.
    void theTopGreyMustOutlastThePhases() {
        const auto greyFinding = [](const char* panel, const std::string& statements) {
            return findingOf(findingsOf(initScript(panel) + statements), "grey-table");
        };
        const std::string widths = " 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n", table = "cmd B8" + widths;
        const Finding finding = greyFinding("ssd1327-128x128", table + "cmd B1 87");
        QCOMPARE(finding.severity, Severity::Warning);
        VERIFY_CONTAINS(finding.message, "GS15 is 15 clocks, and the datasheet wants more than the 15 ");
        QCOMPARE(greyFinding("ssd1327-128x128", "cmd B1 87\n" + table).message, finding.message);
        QCOMPARE(greyFinding("ssd1327-128x128", table + "cmd B1 77").rule, "");
        QCOMPARE(greyFinding("ssd1327-128x128", "cmd B1 87\n" + table + "cmd B1 77").rule, "");
        QCOMPARE(greyFinding("ssd1327-128x128", table + "cmd B1 87 B9").rule, "");
        QCOMPARE(greyFinding("ssd1322-256x64", "cmd B8\ndata" + widths + "cmd 00 B1\ndata FF").rule, "");
    }

    /// SSD1305 table 9-1, note 1.
    void dontCareBitsRaiseNothing() {
        const Findings findings = findingsOf(initScript("nhd-2.23-12832") + "clear\ncmd D3 40 22 00 FF 91 FF FF FF FF");
        QCOMPARE(rulesOf(findings, Severity::Warning) + rulesOf(findings, Severity::Error),
                 rulesOf(findingsOf(initScript("nhd-2.23-12832") + "clear"), Severity::Warning));
        QCOMPARE(
            findingOf(findingsOf(colourStart + "cmd C7\ndata FF\ncmd A1\ndata 80\ncmd B6\ndata F1"), "reserved-bits")
                .rule,
            "");
    }

    void fixesKeepTheTextAroundThem() {
        const std::string welcome = readBytes(sourcePath("resources/examples/welcome.oled"));
        for (const auto& [right, wrong] : {std::pair{"  com-pins alternative", "  com-pins sequential"},
                                           {"multiplex 32", "multiplex 20"},
                                           {"segment-remap on", "segment-remap off"}})
            QCOMPARE(fixAll(replaced(welcome, right, wrong)).text, welcome);

        QCOMPARE(fixAll(replaced(welcome, "  display on\n", "")).text, welcome);
        QCOMPARE(fixAll("panel ssd1306-128x64\ninit\n  clear\n  # light\n  display on\nend\n").text,
                 "panel ssd1306-128x64\ninit\n  clear\n  charge-pump on\n  # light\n  display on\nend\n");
        QCOMPARE(fixAll(colourStart + "clear\n  cmd a6 C7 0F AF # dim\n").text,
                 colourStart + "clear\n  cmd A6 C7 # dim\n  data 0F\n  cmd AF\n");
        QCOMPARE(fixAll(ssd1306Start + "i2c 0x78, 0x00, 0xa7").text, ssd1306Start + "i2c 0x3C, 0x00, 0xa7");
    }

    void aFixAboveThePanelLineBringsThatLineUp() {
        const std::string fixed = fixAll("cmd 8D 14\ncmd AF\npanel ssd1306-128x64 # late\ndata 55\n").text;
        QCOMPARE(fixed, "cmd 8D 14\npanel ssd1306-128x64 # late\nclear\ncmd AF\ndata 55\n");
    }

    void aLongCheckCanBeCancelled() {
        const Program program = compileText(colourStart + colourFrame);
        QVERIFY_THROWS_EXCEPTION(Cancelled, check(program, {.progress = [](double) { throw Cancelled(); }}));
    }
};

OLEDLAB_SUITE(RulesTest)

} // namespace oledlab::test

#include "rules_test.moc"
