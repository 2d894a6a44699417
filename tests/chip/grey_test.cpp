// The SSD1322 and SSD1327, against sections 8 to 10 and 7 to 9 of their datasheets.
#include "chip/drive.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class GreyTest : public QObject {
    Q_OBJECT

    using Dots = std::vector<std::pair<int, int>>;
    using Greys = std::vector<int>;
    const std::string corner = "cmd 15\ndata 1C 5B\ncmd 75\ndata 00 3F\ncmd 5C\n";
    static Rig ssd1322() { return Rig::started("ssd1322-256x64"); }
    static Rig ssd1327() { return Rig::started("ssd1327-128x128"); }

    static Greys greys(const Rig& rig, int y, int count) {
        Greys levels;
        for (int x = 0; x < count; ++x)
            levels.push_back(static_cast<int>(rig.picture().at(x, y) & 0xFF) / 17);
        return levels;
    }

    static int pulse(const Rig& rig, Byte level) {
        return drive(*rig.panel.chip, rig.controller.registers(), 0, level).pulseClocks;
    }

private slots:

    void anSsd1322AddressHoldsFourDots() {
        QCOMPARE(greys(ssd1322().send(corner + "data 12 34"), 0, 4), (Greys{1, 2, 3, 4}));
        QCOMPARE(greys(ssd1322().send("cmd A0\ndata 10 11\n" + corner + "data 12 34"), 0, 4), (Greys{4, 3, 2, 1}));
        QCOMPARE(ssd1322().send(corner + "data FF").litDots(), Dots{});
        // Half a turn round.
        QCOMPARE(ssd1322().send("cmd A0\ndata 06 11\n" + corner + "data F0 00").litDots(), (Dots{{255, 63}}));
    }

    void ssd1322DataNeedsItsCommand() { QCOMPARE(ssd1322().send(corner + "cmd A6\ndata FF FF").litDots(), Dots{}); }

    void verticalIncrementRunsDownTheWindow() {
        QCOMPARE(ssd1322()
                     .send("cmd A0\ndata 15 11\ncmd 15\ndata 1C 1D\ncmd 75\ndata 00 01\ncmd 5C\ndata F0 00 0F 00 F0 00")
                     .litDots(),
                 (Dots{{0, 0}, {4, 0}, {1, 1}}));
        QCOMPARE(ssd1327().send("cmd A0 55 15 00 01 75 00 01\ndata F0 0F F0").litDots(),
                 (Dots{{0, 0}, {2, 0}, {1, 1}}));
    }

    void displayModesHaveEachChipsOwnOrder() {
        for (const auto& [opcode, onSsd1322, onSsd1327] :
             {std::tuple{"A4", 0, 3}, {"A5", 15, 15}, {"A6", 3, 0}, {"A7", 12, 12}}) {
            QCOMPARE(greys(ssd1322().send(corner + "data 30 00\ncmd " + opcode), 0, 1), Greys{onSsd1322});
            QCOMPARE(greys(ssd1327().send(std::string("data 30\ncmd ") + opcode), 0, 1), Greys{onSsd1327});
        }
    }

    void aPartialDisplayDarkensTheOtherRows() {
        Rig rig = ssd1322().send("cmd A5 A8\ndata 08 0B");
        QCOMPARE(rig.litDots().size(), 4U * 256);
        QCOMPARE(rig.litDots().front(), (std::pair{0, 8}));
        QCOMPARE(rig.send("cmd A9").litDots().size(), 64U * 256);
    }

    void dualComDrivesTwoPinsWithEachRow() {
        const std::vector<ScannedRow> dual = scanRows(ssd1322().controller);
        QCOMPARE(dual[63].ramRow, 0);
        QCOMPARE(dual[127].ramRow, 0);
        QVERIFY(!scanRows(ssd1322().send("cmd A0\ndata 14 01").controller)[127].isDriven());
    }

    void greyTablesSetThePulses() {
        QCOMPARE(pulse(ssd1322(), 15), 112);
        QCOMPARE(pulse(ssd1322(), 1), 0);
        QCOMPARE(pulse(ssd1327(), 15), 28);
        Rig rig = ssd1327().send("cmd B8 01 02 03 04 05 06 07 08 10 18 20 28 30 38 3F");
        QCOMPARE(pulse(rig, 9), 16);
        QCOMPARE(pulse(rig.send("cmd B9"), 9), 16);
        QCOMPARE(pulse(rig, 10), 18);
    }

    void theSsd1327ColumnRemapKeepsThePair() {
        QCOMPARE(greys(ssd1327().send("data 12"), 0, 2), (Greys{1, 2}));
        QCOMPARE(greys(ssd1327().send("cmd A0 53\ndata 12"), 0, 2), (Greys{2, 1}));
        QCOMPARE(ssd1327().send("cmd A0 42\ndata F0").litDots(), (Dots{{127, 127}}));
    }

    void aLockShutsOutCommandsAndData() {
        QCOMPARE(ssd1327().send("cmd FD 16 A5\ndata FF").litDots(), Dots{});
        QCOMPARE(ssd1327().send("cmd FD 16 FD 12\ndata F0").litDots(), (Dots{{0, 0}}));
    }

    void theSsd1327ScrollsItsRowsSideways() {
        // Two frames a step, in rows 0 to 0.
        Rig rig = ssd1327().send("cmd 15 05 05 75 00 01\ndata F0 F0\ncmd 26 00 00 07 00 00 3F 00 2F");
        QCOMPARE(rig.waitFrames(6.5).litDots(), (Dots{{13, 0}, {10, 1}}));
    }
};

OLEDLAB_SUITE(GreyTest)

} // namespace oledlab::test

#include "grey_test.moc"
