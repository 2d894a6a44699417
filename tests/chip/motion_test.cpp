#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class MotionTest : public QObject {
    Q_OBJECT

    using Dots = std::vector<std::pair<int, int>>;

    /// Each cell of page 0 holds the number of its SEG pin.
    static Rig numbered(const std::string& panel) {
        Rig rig("panel " + panel + "\ncmd AF");
        for (int segment = 0; segment < rig.panel.chip->segments; ++segment)
            rig.controller.data(std::array{static_cast<Byte>(segment)});
        return rig;
    }

    static int ramRowAtStep(const Rig& rig, int step) {
        const std::vector<ScannedRow> rows = scanRows(rig.controller);
        return std::find_if(rows.begin(), rows.end(), [&](const ScannedRow& row) { return row.step == step; })->ramRow;
    }

private slots:
    void rightByFourColumns() {
        Rig rig = numbered("ssd1305-128x64"); // Figure 10-9
        rig.send("cmd 26 04 00 00 00 2F").waitFrames(6.5);
        QCOMPARE((std::array{rig.cell(0, 0), rig.cell(0, 3), rig.cell(0, 4), rig.cell(0, 131)}),
                 (std::array<Byte, 4>{128, 131, 0, 127}));
    }

    void leftByTwoColumns() {
        Rig rig = numbered("ssd1305-128x64"); // Figure 10-10
        rig.send("cmd 27 02 00 00 00 2F").waitFrames(6.5);
        QCOMPARE((std::array{rig.cell(0, 0), rig.cell(0, 129), rig.cell(0, 130), rig.cell(0, 131)}),
                 (std::array<Byte, 4>{2, 131, 0, 1}));
    }

    void eachChipHasItsOwnIntervals() {
        struct Case {
            std::string panel, before, after;
            std::vector<int> frames;
        };
        for (const Case& each :
             {Case{"ssd1305-128x64", "27 01 00 0", " 00 2F", {6, 32, 64, 128, 3, 4, 2}},
              Case{"ssd1306-128x64", "27 00 00 0", " 00 00 FF 2F", {5, 64, 128, 256, 3, 4, 25, 2}},
              Case{"ssd1309-128x64", "27 00 00 0", " 00 00 00 7F 2F", {5, 64, 128, 256, 2, 3, 4, 1}}}) {
            for (std::size_t code = 0; code < each.frames.size(); ++code) {
                Rig rig = numbered(each.panel);
                rig.send("cmd " + each.before + std::to_string(code) + each.after);
                QCOMPARE(rig.waitFrames(3 * each.frames[code] - 0.5).cell(0, 0), 2);
                QCOMPARE(rig.waitFrames(1).cell(0, 0), 3);
            }
        }
    }

    void verticalScrollAreas() {
        // Figure 10-14, examples 1 to 4.
        struct Case {
            std::string bytes;
            int frames, top, height;
        };
        for (const Case& each :
             {Case{"29 00 00 00 00 01 2F", 6, 0, 64}, Case{"A3 00 28 29 00 00 01 00 01 2F", 32, 0, 40},
              Case{"A3 28 18 29 00 00 00 00 01 2F", 6, 40, 24}, Case{"A3 20 18 29 00 00 04 00 01 2F", 3, 32, 24}}) {
            Rig rig("panel ssd1305-128x64\ncmd AF " + each.bytes);
            const Ram before = rig.controller.ram();
            rig.waitFrames(each.frames + 0.5);
            const int last = each.top + each.height - 1;
            for (int step = 0; step < 64; ++step) {
                const int moved = step == last ? each.top : step + 1;
                QCOMPARE(ramRowAtStep(rig, step), step < each.top || step > last ? step : moved);
            }
            QVERIFY(rig.controller.ram() == before);
        }
    }

    void allOfRamPassesThroughASmallMultiplex() {
        Rig rig("panel ssd1305-128x64\ncmd AF A8 27 29 00 00 00 00 01 2F"); // Figure 10-13
        QCOMPARE(ramRowAtStep(rig.waitFrames(6 * 24 + 0.5), 39), 63);
    }

    void diagonalMovesUpAndToTheViewersRight() {
        Rig rig = Rig::started("ssd1306-128x64");
        rig.send("cmd B2\ndata 01\ncmd 29 00 00 07 07 02 2F");
        QCOMPARE(rig.waitFrames(6.5).litDots(), (Dots{{3, 10}}));
        QCOMPARE(rig.send("cmd 2E").waitFrames(50).litDots(), (Dots{{3, 16}}));
    }

    void onlyTheChosenAreaMoves() {
        Rig rig = Rig::started("ssd1309-128x64");
        rig.send("cmd 09 10\ndata 01 01\ncmd B1 0A 10\ndata 01\ncmd 27 00 00 07 00 00 0A 14 2F");
        QCOMPARE(rig.waitFrames(1.5).litDots(), (Dots{{9, 0}, {20, 0}, {10, 8}}));
    }

    void theLatestSetupWins() {
        Rig rig = numbered("ssd1305-128x64");
        QCOMPARE(rig.send("cmd 26 01 00 00 00 2A 03 00 00 00 00 2F").waitFrames(6.5).cell(0, 0), 3);
    }

    void anSsd1306SetupSwallowsTheStartOnAnSsd1309() {
        QCOMPARE(numbered("ssd1309-128x64").send("cmd 26 00 00 00 07 00 FF 2F").reg(Reg::Scrolling), 0);
    }

    void oneStepScroll() {
        Rig rig = numbered("ssd1309-128x64");
        rig.send("cmd 2C 00 00 01 00 00 04 07").waitFrames(100);
        QCOMPARE((std::array{rig.cell(0, 3), rig.cell(0, 5), rig.cell(0, 7), rig.cell(0, 8)}),
                 (std::array<Byte, 4>{3, 4, 6, 8}));
    }

    void laterSsd1306PartsStepOnceWithSixArguments() {
        Rig rig = numbered("ssd1306-128x64");
        rig.send("cmd 2C 00 00 01 00 04 07 81 33 AD 30").waitFrames(100);
        QCOMPARE((std::array{rig.cell(0, 3), rig.cell(0, 5), rig.cell(0, 7), rig.cell(0, 8)}),
                 (std::array<Byte, 4>{3, 4, 6, 8}));
        QCOMPARE(rig.reg(Reg::Contrast), 0x33);
        QCOMPARE(rig.reg(Reg::InternalReference), 3);
    }

    void anHourIsOneSum() {
        // 3600 s at 360 kHz / (54 x 64) is 375,000 frames: 62,500 steps, which is 64 past a whole turn of 132.
        Rig rig = numbered("ssd1305-128x64");
        QCOMPARE(rig.send("cmd 27 01 00 00 00 2F\nwait 3600s").cell(0, 0), 64);
        QCOMPARE(rig.send("wait 999h").cell(0, 0), 62'500'000 % 132);
    }

    void nothingMovesAsleep() {
        QCOMPARE(numbered("ssd1305-128x64").send("cmd 27 01 00 00 00 2F AE\nwait 1s").cell(0, 0), 0);
    }

    void fadeStopsAndBlinkRepeats() {
        Rig rig = Rig::started("ssd1306-128x64");
        const auto level = [&] { return rig.controller.motion().fadeLevel(); };
        rig.send("cmd 23 21").waitFrames(15.5); // A step every 16 frames
        QCOMPARE(level(), 1.0);
        rig.waitFrames(1);
        QVERIFY(level() < 1 && level() > 0);
        rig.send("wait 1min");
        QCOMPARE(level(), 0.0);
        QVERIFY(!rig.controller.untilChange());

        rig.send("cmd 23 30").waitFrames(0.5);
        int darkest = 0;
        for (int step = 0; step < 100; ++step) {
            rig.waitFrames(8);
            darkest += level() == 0;
        }
        QVERIFY(darkest >= 2 && darkest < 50);
    }
};

OLEDLAB_SUITE(MotionTest)

} // namespace oledlab::test

#include "motion_test.moc"
