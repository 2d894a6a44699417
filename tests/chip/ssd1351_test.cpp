#include "chip/settings.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class Ssd1351Test : public QObject {
    Q_OBJECT

    using Dots = std::vector<std::pair<int, int>>;
    static Rig fresh(const std::string& statements) { return Rig("panel nhd-1.5-128128g\n" + statements); }
    static Rig upright() { return Rig::started("nhd-1.5-128128g"); }
    /// As A, B, C.
    static Cell stored(const Rig& rig, int column, int row = 0) {
        return {rig.cell(row, column, 0), rig.cell(row, column, 1), rig.cell(row, column, 2)};
    }

private slots:
    void resetState() {
        const Registers& reset = ssd1351().resetRegisters;
        QCOMPARE(std::lround(10 * timing(ssd1351(), reset).frameRateHz()), 744); // 2.8 MHz / (2 x 147 x 128)
        QCOMPARE(reset[Reg::Offset], 96);
        for (const std::vector<Byte>& printed :
             {std::vector<Byte>{0xBB, 0x17}, {0xBE, 0x05}, {0xB6, 0x08}, {0xB5, 0x0A}})
            QCOMPARE(ssd1351().commandFor(printed[0])->encode(reset), printed); // Table 9-1
        QCOMPARE(drive(ssd1351(), reset, 0, 1).pulseClocks, 0);
        QCOMPARE(drive(ssd1351(), reset, 0, 63).pulseClocks, 124);
    }

    void everyCellFormatWritesAndReads_data() {
        QTest::addColumn<QString>("setup");
        QTest::addColumn<QString>("transfers");
        // Tables 8-8 and 8-9. The first pixel is C 3F, B 15, A 02; the second is C 00, B 2A, A 21.
        QTest::newRow("8-bit 65k") << "remap depth=65k"
                                   << "FA A1 05 50";
        QTest::newRow("8-bit 65k, code 01") << "remap depth=65k-alt"
                                            << "FA A1 05 50";
        QTest::newRow("8-bit 262k") << "remap depth=262k"
                                    << "3F 15 02 00 2A 21";
        QTest::newRow("16-bit 65k") << "function width=16"
                                    << "FAA1 0550";
        QTest::newRow("16-bit format 1") << "function width=16\nremap depth=262k"
                                         << "003F 1502 0000 2A21";
        QTest::newRow("16-bit format 2") << "function width=16\nremap depth=262k-format2"
                                         << "3F15 0200 2A21";
        QTest::newRow("18-bit") << "function width=18\nremap depth=262k"
                                << "3F542 00AA1";
    }

    void everyCellFormatWritesAndReads() {
        QFETCH(QString, setup);
        QFETCH(QString, transfers);
        const QStringList parts = transfers.split(' ');
        Rig rig =
            fresh((setup + "\nwrite-ram\n" + (parts[0].size() == 2 ? "data " : "words ") + transfers).toStdString());
        QCOMPARE(stored(rig, 0), (Cell{0x02, 0x15, 0x3F}));
        QCOMPARE(stored(rig, 1), (Cell{0x21, 0x2A, 0x00}));

        rig.send("columns 0 127\nread-ram\nread data " + std::to_string(1 + parts.size()));
        QCOMPARE(std::ssize(rig.replies), 1 + parts.size());
        for (int index = 0; index < parts.size(); ++index)
            QCOMPARE(rig.replies[static_cast<std::size_t>(index) + 1], parts[index].toUInt(nullptr, 16));
    }

    void spiIgnoresTheParallelWidth() {
        QCOMPARE(stored(fresh("bus spi\nfunction width=16\nwrite-ram\ndata F8 00"), 0), (Cell{0, 0, 63}));
    }

    void swapAndMirror() {
        QCOMPARE(stored(fresh("cmd A0\ndata 06\ncmd 5C\ndata F8 00 00 1F"), 127), (Cell{63, 0, 0}));
        QCOMPARE(stored(fresh("cmd A0\ndata 06\ncmd 5C\ndata F8 00 00 1F"), 126), (Cell{0, 0, 63}));
    }

    void windowsInBothIncrements() {
        const std::string pixels =
            "\ncolumns 2 3\nrows 5 6\nwrite-ram\ndata 00 01 00 00 02 00 00 03 00 00 04 00 00 05 00";
        const auto greens = [](const Rig& rig) {
            return std::array{rig.cell(5, 2, 1), rig.cell(5, 3, 1), rig.cell(6, 2, 1), rig.cell(6, 3, 1)};
        };
        QCOMPARE(greens(fresh("remap depth=262k" + pixels)), (std::array<Byte, 4>{5, 2, 3, 4}));
        QCOMPARE(greens(fresh("remap depth=262k increment=vertical" + pixels)), (std::array<Byte, 4>{5, 3, 2, 4}));
    }

    void writeRamDoesNotRewind() {
        QCOMPARE(upright().send("cmd 5C\ndata 3F 3F 3F\ncmd 5C\ndata 3F 3F 3F").litDots(), (Dots{{0, 0}, {1, 0}}));
    }

    void dataNeedsWriteRam() { QCOMPARE(upright().send("cmd E3\ndata 3F 3F 3F").litDots(), Dots{}); }

    void argumentsNeedDcHigh() {
        QCOMPARE(fresh("cmd C7 03").reg(Reg::MasterCurrent), 15);
        QCOMPARE(fresh("cmd C7 CA\ndata 1F").reg(Reg::Multiplex), 0x1F);
    }

    void bothLockLevels() {
        Rig rig = fresh("cmd A2\ndata 00\ncmd C1\ndata 01 02 03\ncmd A1\ndata 05");
        QCOMPARE((std::array{rig.reg(Reg::Offset), rig.reg(Reg::Contrast), rig.reg(Reg::StartLine)}),
                 (std::array<Byte, 3>{96, 0x8A, 5}));
        QCOMPARE(rig.send("cmd FD\ndata B1\ncmd A2\ndata 01").reg(Reg::Offset), 1);
        const Ram before = rig.controller.ram();
        QCOMPARE(rig.send("cmd FD\ndata 16\ncmd A2\ndata 02\ncmd 5C\ndata 00 00 00 00").reg(Reg::Offset), 1);
        QVERIFY(rig.controller.ram() == before);
        QCOMPARE(rig.send("cmd FD\ndata 12\ncmd A2\ndata 03").reg(Reg::Offset), 3);
        QCOMPARE(rig.send("cmd FD\ndata B0\ncmd A2\ndata 04").reg(Reg::Offset), 3);
    }

    void rowsFollowStartLineMultiplexAndSplit() {
        Rig rig = upright();
        QCOMPARE(rig.send("rows 40 127\nwrite-ram\ndata 3F 3F 3F\nstart-line 8").litDots(), (Dots{{0, 32}}));
        QCOMPARE(rig.send("multiplex 96").litDots(), (Dots{{0, 64}}));   // Line 63
        QCOMPARE(rig.send("cmd A0\ndata 94").litDots(), (Dots{{0, 1}})); // COM63, with no split
    }

    void displayModes() {
        Rig rig = upright();
        const auto corner = [&] { return rig.picture().row(0)[0] & 0xFFFFFF; };
        rig.send("write-ram\ndata 3F 10 00");
        QCOMPARE(corner(), 0xFF4100U);
        rig.send("cmd A7");
        QCOMPARE(corner(), 0x00BEFFU);
        rig.send("cmd A5");
        QCOMPARE(corner(), 0xFFFFFFU);
        QCOMPARE(rig.send("cmd A4").litDots(), Dots{});
    }

    void greyTableAndCurrents() {
        std::string table = "grey-table";
        for (int level = 1; level < 64; ++level)
            table += " " + std::to_string(level + 100);
        Rig rig = fresh("lock open-extended\ncontrast 0x80 0x40 0x20\nmaster-current 8\n" + table);
        const auto driven = [&](int plane, Byte level) {
            return drive(ssd1351(), rig.controller.registers(), plane, level);
        };
        QCOMPARE(driven(0, 1).pulseClocks, 101);
        QCOMPARE(driven(0, 63).microamps, 50.0); // 128/256 x 12.5 µA x 8
        QCOMPARE(driven(2, 63).microamps, 12.5);
        rig.send("cmd B9");
        QCOMPARE(driven(0, 32).pulseClocks, 62);
    }

    void scrollMovesItsRowsOneColumnAStep() {
        for (const auto& [direction, column] : {std::pair{"01", 1}, {"3F", 1}, {"40", 127}, {"FF", 127}, {"00", 0}}) {
            Rig rig = upright();
            rig.send(std::string("columns 0 0\nwrite-ram\ndata 3F 3F 3F 3F 3F 3F\ncmd 96\ndata ") + direction +
                     " 01 01 00 01\ncmd 9F");
            rig.controller.advance(*rig.controller.untilChange());
            QCOMPARE(rig.litDots(), (Dots{{0, 0}, {column, 1}}));
        }
    }

    void deepSleepKeepsRamButShutsItOff() {
        Rig rig = upright();
        rig.send("cmd 5C\ndata 3F 3F 3F\ncmd AE AB\ndata 00\ncmd 5C\ndata 3F 3F 3F\ncmd AB\ndata 01\ncmd AF");
        QCOMPARE(rig.litDots(), (Dots{{0, 0}}));
    }

    void hasNoI2c() { QCOMPARE(fresh("i2c 3C 00 AF").reg(Reg::Display), code::off); }
};

OLEDLAB_SUITE(Ssd1351Test)

} // namespace oledlab::test

#include "ssd1351_test.moc"
