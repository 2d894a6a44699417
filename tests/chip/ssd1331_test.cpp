// The SSD1331, against sections 7 and 9 of its datasheet.
#include "chip/drive.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class Ssd1331Test : public QObject {
    Q_OBJECT

    using Dots = std::vector<std::pair<int, int>>;
    static Rig upright() { return Rig::started("ssd1331-96x64"); }
    /// As C, B, A.
    static Cell levels(const Rig& rig, int column, int row) {
        return rig.controller.ram().cell(rig.controller.registers(), {column, row});
    }

private slots:

    void eachDepthReachesTheGlass() {
        QCOMPARE(upright().send("data F8 00").picture().at(0, 0), argbOf(255, 0, 0));
        QCOMPARE(upright().send("cmd A0 76\ndata F8 00").picture().at(0, 0), argbOf(0, 0, 255));
        QCOMPARE(levels(upright().send("cmd A0 B2\ndata 3E 15 00"), 0, 0), (Cell{63, 0x15, 0}));
        // Figure 11 repeats the top bit: 100 is 10011, 011 is 011000 and 10 is 10111.
        QCOMPARE(levels(upright().send("cmd A0 32\ndata 8E"), 0, 0), (Cell{0b100111, 0b011000, 0b101111}));
    }

    void comSwapExchangesTheHalves() {
        // Row 0 is line 63 and COM63; COM31 is line 62.
        QCOMPARE(upright().send("data FF FF\ncmd A0 7A").litDots(), (Dots{{0, 1}}));
    }

    void linesRunEitherWay() {
        const Dots diagonal{{2, 1}, {3, 2}, {4, 3}};
        QCOMPARE(upright().send("cmd 21 02 01 04 03 3E 00 00").litDots(), diagonal);
        QCOMPARE(upright().send("cmd 21 04 03 02 01 3E 00 00").litDots(), diagonal);
        QCOMPARE(upright().send("cmd 21 00 00 00 00 3E 00 00").picture().at(0, 0), argbOf(255, 0, 0));
    }

    void rectanglesAreFilledOnRequest() {
        const std::string rectangle = "cmd 22 01 01 03 03 00 3F 00 00 00 3E";
        QCOMPARE(upright().send(rectangle).litDots().size(), 8U);
        const Bitmap filled = upright().send("cmd 26 01\n" + rectangle).picture();
        QCOMPARE(filled.at(1, 2), argbOf(0, 255, 0));
        QCOMPARE(filled.at(2, 2), argbOf(0, 0, 255));
    }

    void areasAreCopiedDimmedAndCleared() {
        const std::string dot = "cmd 21 01 01 01 01 00 28 0E\n";
        QCOMPARE(upright().send(dot + "cmd 23 00 00 03 03 10 20").litDots(), (Dots{{1, 1}, {17, 33}}));
        QCOMPARE(levels(upright().send(dot + "cmd 26 10 23 01 01 01 01 05 05"), 5, 5),
                 (Cell{63, 63 - 0x28, 63 - 0x0E}));
        QCOMPARE(levels(upright().send(dot + "cmd 24 00 00 03 03"), 1, 1), (Cell{0, 0x28 / 4, 0x0E}));
        QCOMPARE(upright().send(dot + "cmd 25 01 01 01 01").litDots(), Dots{});
        QCOMPARE(upright().send(dot + "cmd 25 02 00 5F 3F").litDots(), (Dots{{1, 1}}));
    }

    void drawingPastRamIsDropped() {
        QCOMPARE(upright().send("cmd 21 5E 00 7F 00 3E 00 00").litDots(), (Dots{{94, 0}, {95, 0}}));
        QCOMPARE(upright().send("data 00 00 FF FF\ncmd 23 00 00 5F 3F 5F 00").litDots(), (Dots{{1, 0}}));
    }

    void scrollingMovesLeftAndUp() {
        Rig rig = upright().send("cmd 21 0A 0A 0A 0A 3E 00 00 27 02 00 40 01 00 2F");
        QCOMPARE(rig.waitFrames(12.5).litDots(), (Dots{{6, 8}}));
    }

    void dimModeHasItsOwnContrast() {
        const auto microamps = [](const Rig& rig) {
            return drive(*rig.panel.chip, rig.controller.registers(), 1, 63).microamps;
        };
        QCOMPARE(microamps(upright().send("cmd 87 0F 82 80 AB 00 10 20 30 1F")), 80.0);
        QCOMPARE(microamps(upright().send("cmd 87 0F 82 80 AB 00 10 20 30 1F AC")), 20.0);
    }

    void evenGreyLevelsLieBetweenTheirNeighbours() {
        std::string table = "cmd B8 01 06";
        for (int entry = 2; entry < 32; ++entry)
            table += " " + hexByte(static_cast<Byte>(3 * entry + 4));
        const Rig rig = upright().send(table);
        const auto pulse = [&](Byte level) {
            return drive(*rig.panel.chip, rig.controller.registers(), 1, level).pulseClocks;
        };
        QCOMPARE((std::array{pulse(1), pulse(2), pulse(3), pulse(63)}), (std::array{1, 3, 6, 97}));
    }
};

OLEDLAB_SUITE(Ssd1331Test)

} // namespace oledlab::test

#include "ssd1331_test.moc"
