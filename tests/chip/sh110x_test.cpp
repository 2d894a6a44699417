// The SH1106 and SH1107, against pages 15 to 42 of their datasheets.
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class Sh110xTest : public QObject {
    Q_OBJECT

    using Dots = std::vector<std::pair<int, int>>;
    static Rig sh1106() { return Rig::started("sh1106-128x64"); }
    static Rig sh1107() { return Rig::started("sh1107-128x128"); }

private slots:

    void theSh1106GlassStartsAtColumnTwo() {
        QCOMPARE(sh1106().send("cmd B1 02 10\ndata 01 80").litDots(), (Dots{{0, 8}, {1, 15}}));
        QCOMPARE(sh1106().send("cmd A0 B0 02 10\ndata 01").litDots(), (Dots{{127, 0}}));
    }

    void theSh1106PointerStaysInItsPage() {
        // From column 131 to 0, and on to the glass at 2.
        QCOMPARE(sh1106().send("cmd B0 03 18\ndata 00 00 00 01").litDots(), (Dots{{0, 0}}));
        QCOMPARE(sh1106().send("cmd B8 02 10\ndata FF\ncmd B0 04 18\ndata FF").litDots(), Dots{});
    }

    void argumentsOfAnSsd1306CommandRunAsCommands() {
        const Rig rig = sh1106().send("cmd 21 00 7F");
        QCOMPARE(rig.reg(Reg::StartLine), 63);
        QCOMPARE(sh1106().send("cmd 00 10 8D 14").controller.pointer().column, 0x40);
    }

    void theSh1106PumpIsOnFromReset() {
        QCOMPARE(Rig("panel sh1106-128x64\ncmd A5 AF").litDots().size(), 128U * 64);
        QCOMPARE(Rig("panel sh1106-128x64\ncmd AD 8A A5 AF").litDots().size(), 0U);
    }

    void scanIgnoresTheLowBitsOfItsOpcode() {
        QCOMPARE(sh1106().send("cmd B0 02 10\ndata 01\ncmd C7").litDots(), (Dots{{0, 63}}));
        QCOMPARE(sh1106().send("cmd B0 02 10\ndata 01\ncmd C0 CF").litDots(), (Dots{{0, 0}}));
    }

    void sequentialPinsSpreadTheRows() {
        // Rows 0 and 1 are lines 63 and 62, which go to COM63 and COM61.
        QCOMPARE(sh1106().send("cmd DA 02 B0 02 10\ndata 03").litDots(), (Dots{{0, 0}, {0, 2}}));
    }

    void readModifyWriteReturnsToItsColumn() {
        const Rig rig = sh1106().send("bus i2c\ncmd B0 05 10\ndata 5A\ncmd 05 E0\nread data 2\ndata 01 02\ncmd EE");
        QCOMPARE(rig.replies.back(), 0x5AU);
        QCOMPARE(rig.controller.pointer().column, 5);
        QCOMPARE(rig.litDots(), (Dots{{3, 0}, {4, 1}}));
    }

    void theSh1107ColumnPicksAComLine() {
        QCOMPARE(Rig::started("sh1107-128x64").send("cmd B2 05 10\ndata 02").litDots(), (Dots{{17, 58}}));
        QCOMPARE(sh1107().send("cmd B2 05 10\ndata 02").litDots(), (Dots{{5, 17}}));
        QCOMPARE(sh1107().send("cmd A1 B2 05 10\ndata 02").litDots(), (Dots{{5, 110}}));
    }

    void theSh1107OffsetAndStartLineActSideways() {
        QCOMPARE(sh1107().send("cmd B0 00 10\ndata 01\ncmd D3 60").litDots(), (Dots{{32, 0}}));
        QCOMPARE(sh1107().send("cmd B0 0A 10\ndata 01\ncmd DC 04").litDots(), (Dots{{6, 0}}));
    }

    void theSh1107VerticalModeStaysInItsColumn() {
        QCOMPARE(sh1107().send("cmd 21 BF 03 10\ndata 01 01").litDots(), (Dots{{3, 0}, {3, 120}}));
    }
};

OLEDLAB_SUITE(Sh110xTest)

} // namespace oledlab::test

#include "sh110x_test.moc"
