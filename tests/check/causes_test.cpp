// Each fault is set beside the stream that its driver meant to send. The cause must be named once, and a fix must give
// that stream's picture or say that it cannot.
#include "scenes.h"

namespace oledlab::test {
namespace {

const std::string shortGlass = "panel ssd1306-128x32\nreset\ncmd 8D 14 A8 1F DA 02 A1 C8\nclear\ncmd AF\n";
const std::string onI2c = "panel ssd1306-128x64\nbus i2c 400kHz\nreset\n";
const std::string init = " AE D5 80 A8 3F D3 00 8D 14 A1 C8 DA 12 AF\n";
const std::string window = "cmd 21 00 7F 22 00 07";

/// An init and eight pages, with these words before commands and before pixels.
std::string paged(const std::string& commands, const std::string& pixels, int width = 128, int chunk = 128) {
    std::string text = commands + init;
    for (int page = 0; page < 8; ++page) {
        text += fmt::format("{} B{} 00 10\n", commands, page);
        for (int column = 0; column < width; column += chunk)
            text += pixels + detail(std::min(chunk, width - column), 128 * page + column + 1) + "\n";
    }
    return text;
}

std::string repeated(const std::string& text, int times) {
    std::string all;
    while (times-- > 0)
        all += text;
    return all;
}

/// All of an SSD1306's RAM, dark but for a block of 72 columns.
std::string blockFrom(int column) {
    std::string text = initScript("ssd1306-72x40") + "cmd 20 00 21 00 7F 22 00 04\n";
    for (int page = 0; page < 5; ++page)
        text += "data " + hexBytes(std::vector<Byte>(static_cast<std::size_t>(column))) + detail(72, 1) + " " +
                hexBytes(std::vector<Byte>(static_cast<std::size_t>(56 - column))) + "\n";
    return text;
}

} // namespace

class CausesTest : public QObject {
    Q_OBJECT

private slots:
    void theCauseIsNamedOnce_data() {
        QTest::addColumn<std::string>("script");
        QTest::addColumn<std::string>("meant"); // Empty where the bytes that are needed were never sent.
        QTest::addColumn<QString>("words");
        const auto fault = [](const char* name, const std::string& script, const std::string& meant,
                              const char* words) { QTest::newRow(name) << script << meant << words; };
        const std::string framed = ssd1306Start + "cmd 20 00\n", frame = picture(1024), next = picture(1024, 5);
        const std::string sound = onI2c + paged("i2c 3C 00", "i2c 3C 40"), onSpi = "panel ssd1306-128x64\nreset\n";
        fault("restart in a frame", framed + picture(421) + "wait 1s\ncmd 81 80" + frame, framed + frame,
              "column 37 of page 3");
        fault("restart in a colour frame", colourStart + "write-ram" + picture(600) + "write-ram" + framedPicture(),
              colourStart + "write-ram" + framedPicture(), "column 44 of row 2");
        fault("a byte too many", framed + window + frame + "data 55", framed + frame, "1025 bytes");
        fault("a byte too many, twice", framed + frame + "data 00\nwait 20ms" + next + "data 00", framed + next,
              "1025 bytes");
        fault("a byte too few", framed + picture(1023) + "wait 20ms" + picture(1023, 5), "", "1023 bytes");
        fault("control byte on SPI", framed + window + "\ndata 40" + frame, framed + frame, "starts with a 40");
        fault("control byte twice", onI2c + paged("i2c 3C 00", "i2c 3C 40 40", 128, 16), sound, "starts with a 40");
        fault("no control bytes", onI2c + paged("i2c 3C", "i2c 3C"), sound, "No transaction has a control byte");
        fault("control bytes for data alone", onI2c + paged("i2c 3C", "i2c 3C 40", 128, 32), sound, "control byte");
        fault("control bytes for commands alone", onI2c + paged("i2c 3C 00", "i2c 3C", 128, 32), sound,
              "pixels have no control byte");
        fault("31 of each 32",
              onI2c + "i2c 3C 00" + init + "i2c 3C 00 20 00\n" + repeated("i2c 3C 40" + detail(31) + "\n", 32), "",
              "has 31 where 32");
        fault("size for an end", colourStart + "clear\ncolumns 10 40\nrows 10 30\nwrite-ram" + picture(2400), "",
              "not the width and height");
        fault("all as data", onI2c + paged("i2c 3C 40", "i2c 3C 40", 128, 16), sound,
              "the init follows a control byte for data");
        fault("all as commands", onI2c + paged("i2c 3C 00", "i2c 3C 00", 128, 16), sound, "Nothing is drawn");
        fault("pages as data", replaced(sound, "3C 00 B", "3C 40 B"), sound, "B0 00 10 follows");
        fault("AF as data", replaced(sound, " AF\n", "\ni2c 3C 40 AF\n"), sound, "AF follows");
        fault("D/C the wrong way", onSpi + paged("data", "cmd"), sound, "has D/C high");
        fault("cut at 32", onI2c + paged("i2c 3C 00", "i2c 3C 40", 31), "", "exactly 32 bytes");
        fault("cut at 128", onI2c + "i2c 3C 00" + init + "i2c 3C 00 20 00 21 00 7F 22 00 07\ni2c 3C 40" + detail(127),
              "", "exactly 128 bytes");
        fault("short pages", onSpi + paged("cmd", "data", 126), "", "2 of the 128 bytes");
        fault("a byte before the frame", framed + window + "\ndata 00" + frame, framed + frame, "at its start");
        fault("long pages", framed + window + repeated(picture(128) + "data 00", 8), framed + repeated(picture(128), 8),
              "page has 129 bytes");
        fault("stale window", framed + "cmd 21 10 1F 22 02 03" + picture(32) + "wait 20ms" + frame, framed + frame,
              "small window");
        fault("window too wide", framed + "cmd 21 10 20 22 02 04" + picture(48),
              framed + "cmd 21 10 1F 22 02 04" + picture(48), "Send 21 10 1F");
        fault("aim as data, byte by byte",
              replaced(sound, "i2c 3C 00 B3 00 10", "i2c 3C 40 B3\ni2c 3C 40 00\ni2c 3C 40 10"), sound,
              "B3 00 10 follows");
        fault("cut at 4096", colourStart + "columns 0 127\nrows 0 127\nwrite-ram" + picture(4096), "", "spidev");
        fault("no high column", initScript("sh1106-128x64") + "clear" + pages(8, "02"),
              initScript("sh1106-128x64") + pages(8, "02 10"), "other wrong columns");
        const std::string narrow = initScript("ssd1306-72x40") + "clear\ncmd 20 02 21 1C 63 B0 0C 11";
        fault("page overruns", narrow + picture(72, 1) + "data 00 00 00 00 00 00 00 00", narrow + picture(72, 1),
              "first 8 columns");
        const std::string half = picture(512), nextHalf = picture(512, 9);
        fault("tall window", shortGlass + "cmd 20 00" + half + "wait 1s" + nextHalf,
              shortGlass + "cmd 20 00" + nextHalf, "Send 22 00 03");
        fault("tall window, vertical", shortGlass + "cmd 20 01 22 00 07" + half,
              shortGlass + "cmd 20 01 22 00 03" + half, "Send 22 00 03");
        fault("drawn off the side", blockFrom(30), blockFrom(28), "columns 30 to 101");
        fault("wake with no pump", framed + frame + "cmd AE 8D 10\nwait 1s\ncmd AF", framed + frame, "Send 8D 14");
        fault("area swallows set-up", framed + frame + "cmd A3 00 2A 40 00 00 00 07 00 FF 2F", "", "swallows the 2A");
        fault("multiplex swallows AF", replaced(framed, "cmd AF", "cmd 8D 14 A8 AF") + frame, framed + frame,
              "swallows the AF");
        const std::string allLow = "panel nhd-1.5-128128g\nreset\ncmd FD B1 A2 00 A0 74 15 00 7F 75 00 7F AF 5C";
        fault("every argument low", allLow + framedPicture(), colourStart + "write-ram" + framedPicture(),
              "The same fault is in");
    }
    void theCauseIsNamedOnce() {
        QFETCH(std::string, script);
        QFETCH(std::string, meant);
        QFETCH(QString, words);
        const Findings findings = findingsOf(script);
        QVERIFY2(std::ranges::count(findings, Severity::Error, &Finding::severity) == 1 ||
                     (meant.empty() && mayBeWrong(findings)),
                 listed(findings).c_str());
        VERIFY_CONTAINS(listed(findings), words.toStdString());
        QVERIFY2(findings.size() <= 6, listed(findings).c_str());
        const Repair repair = fixAll(script);
        QVERIFY2(mayBeWrong(repair.remaining) == meant.empty(), listed(repair.remaining).c_str());
        QVERIFY(meant.empty() ||
                (Rig(script).picture() != Rig(meant).picture() && Rig(repair.text).picture() == Rig(meant).picture()));
    }

    void soundDriversRaiseNoAlarm_data() {
        QTest::addColumn<std::string>("script");
        const std::string border = "panel ssd1306-128x64\nreset\ncmd 8D 14 20 00 A1 C8\npattern border\ncmd AF\n";
        QTest::newRow("flip and redraw") << border + "wait 1s\ncmd A0 C0\npattern border";
        QTest::newRow("flip and redraw at once") << border + "cmd C0 A0\npattern border";
        QTest::newRow("back buffer") << shortGlass + pages(4, "00 10") + "wait 1s" +
                                            replaced(replaced(pages(2, "00 10"), "B0 00", "B4 00"), "B1 00", "B5 00");
        QTest::newRow("two buffers in one window")
            << shortGlass + "cmd 20 00" + picture(512) + "wait 20ms" + picture(512, 3) + "cmd 60\nwait 20ms";
        QTest::newRow("chunks of 31") << onI2c + paged("i2c 3C 00", "i2c 3C 40", 128, 31);
        QTest::newRow("a byte at a time") << onI2c + paged("i2c 3C 00", "i2c 3C 40", 128, 1);
        QTest::newRow("frames with no window")
            << ssd1306Start + "cmd 20 00" + picture(500) + "wait 20ms" + picture(524) + "cmd 81 10" + picture(2048);
        QTest::newRow("pauses anywhere") << ssd1306Start + "cmd 20 00" + picture(256) + "wait 20ms" + picture(1024) +
                                                "wait 20ms" + picture(766) + "wait 20ms" + picture(2);
        QTest::newRow("a label of 31 columns")
            << onI2c + paged("i2c 3C 00", "i2c 3C 40") + "i2c 3C 00 20 00 21 06 7F 22 01 01\ni2c 3C 40" + detail(31);
        QTest::newRow("a control byte for each byte")
            << onI2c + "i2c 3C 00" + init + "i2c 3C 00 20 00\n" +
                   repeated("i2c 3C" + repeated(" C0 55 C0 01", 4) + "\n", 128);
        QTest::newRow("sleep and wake") << border + "cmd AE 8D 10\nwait 1s\ncmd 8D 14 AF";
    }
    void soundDriversRaiseNoAlarm() {
        QFETCH(std::string, script);
        QVERIFY2(!mayBeWrong(findingsOf(script)), listed(findingsOf(script)).c_str());
        QVERIFY(Rig(fixAll(script).text).picture() == Rig(script).picture());
    }

    void aFlipWithNoRedrawIsAMirror() {
        const Findings findings = findingsOf(ssd1306Start + "pattern border\nwait 1s\ncmd A0 C0");
        VERIFY_CONTAINS(findingOf(findings, "orientation").message, "draw it again");
        QVERIFY(mayBeWrong(findings));
    }

    void onlyAKnownOriginMovesWhatMissesSmallGlass() {
        const std::string start = initScript("ssd1306-72x40") + "clear\ncmd 20 00 22 01 01 ", sprite = picture(16, 1);
        QVERIFY(Rig(fixAll(start + "21 07 16" + sprite).text).picture() == Rig(start + "21 23 32" + sprite).picture());
        const Findings atEdge = findingsOf(start + "21 5C 6B" + sprite);
        QVERIFY(!hasErrors(atEdge) && mayBeWrong(atEdge) && !findingOf(atEdge, "column-window").hasFix());
    }

    void aForeignCommandLeavesTheNextOneAlone() {
        for (const char* step : {"2D 00 00 01 07 00 7F", "2D 00 00 01 07 00 00 7F"}) {
            const std::string script = fmt::format("{0}clear\ncmd {1} {1}\ncmd {1} 21 7F 7F", newhaven, step);
            QCOMPARE(findingOf(findingsOf(script), "foreign-command").count, 3U);
            const Rig fixed(fixAll(script).text);
            QCOMPARE((std::array{fixed.reg(Reg::ColumnStart), fixed.reg(Reg::StartLine)}),
                     (std::array<Byte, 2>{0x7F, 0}));
        }
        QCOMPARE(Rig(fixAll(ssd1309Start + "clear\ncmd 2D 00 00 01 07 00 7F 21 7F 7F").text).reg(Reg::ColumnStart),
                 0x7F);
    }

    /// The first is how micropython-nano-gui drives an SSD1351.
    void aPictureThatMayBeRightIsLeftAlone() {
        const std::string compensated = "panel nhd-1.5-128128g\nreset\ncmd FD B1 A2 00 A0 74 AF 5C" +
                                        framedPicture([](int y) { return (223 - y) % 128; }, " 00 1F");
        QVERIFY(Rig(compensated).picture() == Rig(colourStart + "write-ram" + framedPicture()).picture());

        for (const std::string& script :
             {compensated, ssd1306Start + "cmd 48 B2 00 12\ndata 00 7E 7E 7E 7E 00",
              ssd1306Start + "cmd DA 02 B1 00 12\ndata 00 FF FF 00\ncmd B5 00 12\ndata 00 FF FF 00",
              replaced(ssd1306Start, "A1", "A0") + pages(8, "00 10")}) {
            const Repair repair = fixAll(script);
            QVERIFY(Rig(repair.text).picture() == Rig(script).picture());
            QCOMPARE(findingOf(repair.remaining, "unproved").severity, Severity::Error);

            const Repair settled = fixAll(script, {}, intending(Rig(script).picture()));
            QVERIFY(Rig(settled.text).picture() == Rig(script).picture());
            QVERIFY2(!mayBeWrong(settled.remaining), listed(settled.remaining).c_str());
        }
    }

    void theIntendedPictureSaysHowTheGlassDiffers_data() {
        QTest::addColumn<std::string>("script");
        QTest::addColumn<std::string>("meant");
        QTest::addColumn<QString>("words");
        const auto differs = [](const std::string& meant, const char* from, const char* to, const char* words) {
            QTest::newRow(words) << replaced(meant, from, to) << meant << words;
        };
        const std::string mono = ssd1306Start + "cmd 40 A6" + pages(8, "00 10"),
                          colour = colourStart + "write-ram" + framedPicture();
        differs(mono, "A1 C8", "A0 C8", "mirrored left to right. The fix for line 3");
        differs(mono, "A1 C8", "A0 C0", "turned by 180 degrees. To get it, send A1 and C8");
        differs(mono, "40 A6", "40 A7", "inverted. To get it, send A6");
        differs(replaced(mono, "40 A6", "43 A6"), "43 A6", "40 A6", "rolled 3 rows down. To get it, send 43");
        differs(blockFrom(28), "21 00 7F 22 00 04\ndata", "21 00 7F 22 00 04 A0 C0\ndata", "turned by 180 degrees.");
        differs(colour, "data 74", "data 70", "with red and blue exchanged");
        differs(colour, "data 74", "data 77", "turned by 90 degrees");
        QTest::newRow("bytes") << colourStart + "write-ram" + framedPicture(std::identity(), " 00 F8") << colour
                               << "the two bytes of each pixel exchanged";
        const std::string sprite = ssd1306Start + "cmd B2 04 11" + picture(20, 1);
        differs(sprite, "B2 04 11", "B2 07 11", "rolled 3 columns right. To get it, draw it 3 columns earlier");
    }
    void theIntendedPictureSaysHowTheGlassDiffers() {
        QFETCH(std::string, script);
        QFETCH(std::string, meant);
        QFETCH(QString, words);
        const CheckOptions options = intending(Rig(meant).picture());
        VERIFY_CONTAINS(findingOf(check(compileText(script), options), "intended").message, words.toStdString());
        const Repair repair = fixAll(script, {}, options);
        QVERIFY2(Rig(repair.text).picture() == Rig(meant).picture() && !mayBeWrong(repair.remaining),
                 listed(repair.remaining).c_str());
    }

    void anotherPictureIsNeverPassed() {
        const Repair repair =
            fixAll(ssd1306Start + "pattern border", {}, intending(Rig(ssd1306Start + "pattern logo").picture()));
        VERIFY_CONTAINS(findingOf(repair.remaining, "intended").message, "does not show the intended picture");
    }
};

OLEDLAB_SUITE(CausesTest)

} // namespace oledlab::test

#include "causes_test.moc"
