#include "chip/settings.h"
#include "panel/darkness.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class MonochromeTest : public QObject {
    Q_OBJECT

    using Dots = std::vector<std::pair<int, int>>;
    static std::pair<int, int> pointerOf(const Rig& rig) {
        return {rig.controller.pointer().column, rig.controller.pointer().row};
    }

private slots:
    void resetFrameRates() {
        // SSD1305 section 8.3 and table 13-1, and the same formula in the other datasheets.
        const auto tenths = [](const Chip& chip) {
            return std::lround(10 * timing(chip, chip.resetRegisters).frameRateHz());
        };
        QCOMPARE(tenths(ssd1305()), 1042);
        QCOMPARE(tenths(ssd1309()), 1019);
        QCOMPARE(tenths(ssd1306()), 1071);
    }

    void frameRateFollowsTheFormula() {
        const auto rate = [](const char* bytes) {
            return timing(ssd1305(), Rig(std::string("panel ssd1305-128x64\ncmd ") + bytes).controller.registers())
                .frameRateHz();
        };
        QCOMPARE(rate("D5 10 A8 1F D9 D2 91 3F 3F 3F 3F"), 287e3 / (79 * 32));
        QCOMPARE(rate("D5 F3"), 550e3 / (4 * 54 * 64));
        QCOMPARE(rate("D8 30"), 360e3 / (68 * 64)); // Area colour fixes phase 3 at 64 clocks.
    }

    void segmentCurrents() {
        // SSD1305 table 12-1, typical, which the formula of section 8.9 meets to 1.25 µA.
        for (const auto& [contrast, microamps] :
             {std::pair{0xFF, 320}, {0xAF, 220}, {0x7F, 159}, {0x3F, 79}, {0x0F, 19}})
            QVERIFY(std::abs(segmentMicroamps(ssd1305(), static_cast<Byte>(contrast)) - microamps) <= 1.25);
        QCOMPARE(segmentMicroamps(ssd1309(), 0), 1.25);
        QCOMPARE(segmentMicroamps(ssd1309(), 0xFF), 320.0);
        QCOMPARE(segmentMicroamps(ssd1306(), 0x80), 50.0);
    }

    void comTablesHold() {
        const QStringList lines = QString::fromStdString(readBytes(sourcePath("tests/data/ssd1305-com-tables.csv")))
                                      .trimmed()
                                      .split('\n')
                                      .mid(1);
        QCOMPARE(lines.size(), 13);
        for (const QString& line : lines) {
            const QStringList cells = line.trimmed().split(',');
            const Rig rig(QString("panel ssd1305-128x64\ncmd DA 02 %1\nmultiplex %2\noffset %3\nstart-line %4")
                              .arg(cells[2], cells[1], cells[3], cells[4])
                              .toStdString());
            QStringList rows;
            for (const ScannedRow& row : scanRows(rig.controller))
                rows << (row.isDriven() ? QString::number(row.ramRow) : "-");
            QCOMPARE(rows, cells.mid(5));
        }
    }

    void allEightComPinSettings() {
        // Table 10-3: the pads of rows 0, 1, 2 and 63.
        const std::vector<std::pair<std::string, std::array<std::size_t, 4>>> cases{
            {"02 C0", {0, 1, 2, 63}},    {"22 C0", {32, 33, 34, 31}}, {"02 C8", {63, 62, 61, 0}},
            {"22 C8", {31, 30, 29, 32}}, {"12 C0", {0, 32, 1, 63}},   {"32 C0", {32, 0, 33, 31}},
            {"12 C8", {63, 31, 62, 0}},  {"32 C8", {31, 63, 30, 32}}};
        for (const auto& [bytes, pads] : cases) {
            const std::vector<ScannedRow> rows = scanRows(Rig("panel ssd1305-128x64\ncmd DA " + bytes).controller);
            QCOMPARE(
                (std::array{rows[pads[0]].ramRow, rows[pads[1]].ramRow, rows[pads[2]].ramRow, rows[pads[3]].ramRow}),
                (std::array{0, 1, 2, 63}));
        }
    }

    void pageModeStaysOnItsPage() {
        Rig rig("panel ssd1305-128x64\ncmd B2 03 10\ndata 5A"); // Figure 10-2
        QCOMPARE(rig.cell(2, 3), 0x5A);
        rig.send("cmd 03 18\ndata 11 22");
        QCOMPARE(rig.cell(2, 131), 0x11);
        QCOMPARE(rig.cell(2, 0), 0x22);
    }

    void horizontalWindowWraps() {
        Rig rig("panel ssd1305-128x64\ncmd 20 00 21 02 81 22 01 06"); // Figure 10-5
        rig.controller.data(std::vector<Byte>(128));
        QCOMPARE(pointerOf(rig), std::pair(2, 2));
        rig.controller.data(std::vector<Byte>(5 * 128 - 1));
        QCOMPARE(pointerOf(rig), std::pair(129, 6));
        QCOMPARE(pointerOf(rig.send("data 00")), std::pair(2, 1));
    }

    void verticalWindowWraps() {
        const Rig rig("panel ssd1309-128x64\ncmd 20 01 21 05 06 22 03 04\ndata 01 02 03 04 05"); // Figure 10-4
        QCOMPARE((std::array{rig.cell(3, 5), rig.cell(4, 5), rig.cell(3, 6), rig.cell(4, 6)}),
                 (std::array<Byte, 4>{5, 2, 3, 4}));
    }

    void columnsPastRamAreLost() {
        Rig rig = Rig::started("ssd1305-128x64");
        const Ram before = rig.controller.ram();
        QVERIFY(rig.send("cmd 04 18\ndata FF FF FF").controller.ram() == before);
    }

    void remapActsOnLaterWritesAndScanAtOnce() {
        Rig rig = Rig::started("ssd1309-128x64");
        QCOMPARE(rig.send("data 01\ncmd A0").litDots(), (Dots{{0, 0}}));
        QCOMPARE(rig.send("data 01").litDots(), (Dots{{0, 0}, {126, 0}}));
        QCOMPARE(rig.send("cmd C0").litDots(), (Dots{{0, 63}, {126, 63}}));
    }

    void inverseAllOnAndSleep() {
        Rig rig = Rig::started("nhd-2.23-12832");
        QCOMPARE(rig.send("cmd 04 10\ndata 01\ncmd A7").litDots().size(), 4095U);
        QCOMPARE(rig.send("cmd A5").litDots().size(), 4096U);
        QCOMPARE(rig.send("cmd AE").litDots(), Dots{});
        QCOMPARE(rig.send("cmd A4 A6 AC").litDots(), (Dots{{0, 0}}));
    }

    void dimModeUsesItsOwnLevels() {
        Rig rig("panel ssd1305-128x64\ncmd 81 80 82 40 AB 00 10 08 AC");
        const auto microamps = [&](Byte kind) {
            return drive(ssd1305(), rig.controller.registers(), 0, kind).microamps;
        };
        QCOMPARE(microamps(shade::bank0), 20.0);
        QCOMPARE(microamps(shade::colourA), 10.0);
        rig.send("cmd AF");
        QCOMPARE(microamps(shade::bank0), 160.0);
        QCOMPARE(microamps(shade::colourA), 80.0);
    }

    void banksPickPulseWidths() {
        // Section 8.8: bank 2 is columns 8 to 15 of page 0, and bank 32 is columns 120 to 131 of page 1.
        Rig rig("panel ssd1305-128x64\ncmd A5 91 1F 20 21 22 92 04 00 00 00 93 02 00 00 C0");
        const auto pulseAt = [&](std::size_t segment, int row) {
            std::array<Byte, 132> shades{};
            segmentShades(rig.controller, row, 0, 0, shades);
            return drive(ssd1305(), rig.controller.registers(), 0, shades[segment]).pulseClocks;
        };
        QCOMPARE(pulseAt(8, 0), 32);
        rig.send("cmd D8 30");
        QCOMPARE((std::array{pulseAt(7, 0), pulseAt(8, 7), pulseAt(0, 8), pulseAt(119, 8), pulseAt(131, 15),
                             pulseAt(0, 16)}),
                 (std::array{33, 34, 35, 33, 64, 32}));
    }

    void readsNeedADummy() {
        Rig rig("panel ssd1305-128x64\ncmd A1\ndata 11 22 33\ncmd 00 10\nread data 4");
        QCOMPARE(std::vector(rig.replies.begin() + 1, rig.replies.end()), (std::vector<Word>{0x11, 0x22, 0x33}));
        rig.replies.clear();
        QCOMPARE(rig.send("read status\ncmd AF\nread status").replies, (std::vector<Word>{0x40, 0x00}));
        QCOMPARE(rig.send("bus spi\nread status\nread data 2").replies.size(), 2U);
    }

    void readModifyWriteTable() {
        Rig rig("panel ssd1305-128x64\ncmd 20 00\ndata 10 11 12 13\ncmd 01 10 E0"); // Table 10-4, with A at column 1
        QCOMPARE(pointerOf(rig.send("read data 2")).first, 1);
        QCOMPARE(rig.replies.back(), 0x11U);
        QCOMPARE(pointerOf(rig.send("data A1")).first, 2);
        QCOMPARE(pointerOf(rig.send("data A2")).first, 3);
        QCOMPARE(pointerOf(rig.send("read data 2")).first, 3);
        QCOMPARE(rig.replies.back(), 0x13U);
        QCOMPARE(pointerOf(rig.send("data A3")).first, 4);
        QCOMPARE(pointerOf(rig.send("cmd EE")).first, 1);
        QCOMPARE(rig.cell(0, 3), 0xA3);
    }

    void ramIsNoiseAndSurvivesReset() {
        Rig rig("panel ssd1309-128x64\ncmd AF 81 00");
        const std::size_t lit = rig.litDots().size();
        QVERIFY(lit > 3600 && lit < 4600);
        const Ram before = rig.controller.ram();
        QVERIFY(rig.send("reset").controller.ram() == before);
        QCOMPARE(rig.reg(Reg::Contrast), 0x7F);
        QCOMPARE(rig.litDots(), Dots{});
    }

    void lockShutsOffCommandsAndRam() {
        Rig rig = Rig::started("ssd1309-128x64");
        QCOMPARE(rig.send("cmd FD 16 A7\ndata FF").litDots(), Dots{});
        QCOMPARE(rig.send("cmd FD 12\ndata 01").litDots(), (Dots{{0, 0}}));
    }

    void darkWithoutTheChargePump() {
        Rig rig("panel ssd1306-128x64\ncmd A5 AF");
        QCOMPARE(rig.litDots(), Dots{});
        VERIFY_CONTAINS(whyDark(rig.panel, rig.controller), "8D 14");
        QCOMPARE(rig.send("cmd 8D 14").litDots().size(), 8192U);
        QCOMPARE(Rig("panel ssd1306-128x64 vcc=external\ncmd A5 AF").litDots().size(), 8192U);
    }

    void zoomDoublesRows() {
        Rig rig = Rig::started("ssd1306-128x64");
        QCOMPARE(rig.send("data 08\ncmd D6 01").litDots(), (Dots{{0, 6}, {0, 7}}));
    }

    void aForeignCommandsArgumentRunsAsACommand() {
        QCOMPARE(pointerOf(Rig("panel ssd1309-128x64\ncmd 8D 14")).first, 64);
        QCOMPARE(pointerOf(Rig("panel ssd1306-128x64\ncmd 8D 14")).first, 0);
    }

    void i2cControlBytes() {
        Rig rig("panel ssd1306-128x64\ni2c 3C\ni2c 3C 80 81\ni2c 3D 80 42 C0 11 80 B1 40 22 80");
        QCOMPARE(rig.reg(Reg::Contrast), 0x42);
        QCOMPARE((std::array{rig.cell(0, 0), rig.cell(1, 1), rig.cell(1, 2)}), (std::array<Byte, 3>{0x11, 0x22, 0x80}));
        QCOMPARE(rig.send("i2c 50 00 81 01").reg(Reg::Contrast), 0x42);
        QCOMPARE(rig.send("bus i2c address=3D\ni2c 3C 00 81 02").reg(Reg::Contrast), 0x42);
    }

    void bytesTakeTimeOnceThereIsAClock() {
        using namespace std::chrono_literals;
        QCOMPARE(Rig("panel ssd1306-128x64\ncmd AE\nwait 1ms\nbus spi 4MHz\ndata 00 00 00").controller.now(),
                 1ms + 6us);
        QCOMPARE(Rig("panel ssd1306-128x64\nbus i2c 100kHz\ni2c 3C 00 AE").controller.now(), 270us);
    }

    void vcomhMarksWhatIsNotPrinted() {
        const Field& field = ssd1305().commandNamed("vcomh")->fields[0];
        QCOMPARE(meaning(ssd1305(), field, 0x34 >> 2), "0.77 × VCC");
        QCOMPARE(meaning(ssd1305(), field, 0x08 >> 2), "≈ 0.48 × VCC");
    }

    void ramIsReadOverI2cOnlyWhereTheDatasheetSaysSo() {
        const std::string reading = "\nbus i2c\ndata 11 22\ncmd 00 10\nread data 3";
        QCOMPARE(Rig("panel ssd1305-128x64" + reading).replies.size(), 0U); // Section 9.1
        QCOMPARE(Rig("panel sh1106-128x64" + reading).replies.back(), 0x22U);
    }
};

OLEDLAB_SUITE(MonochromeTest)

} // namespace oledlab::test

#include "monochrome_test.moc"
