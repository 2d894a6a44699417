// The figures that each datasheet prints, or that follow from its formulas.
#include "chip/drive.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class FiguresTest : public QObject {
    Q_OBJECT

    static Timing timingAfter(const std::string& panel, const std::string& statements) {
        const Rig rig("panel " + panel + "\n" + statements);
        return timing(*rig.panel.chip, rig.controller.registers());
    }

private slots:

    void frameRatesAfterAReset() {
        for (const auto& [name, rowClocks, hertz] : {std::tuple{"SH1106", 54, 104.2},
                                                     {"SH1107", 54, 104.2},
                                                     {"SSD1322", 138, 109.8},
                                                     {"SSD1327", 41, 113.4},
                                                     {"SSD1331", 136, 102.3}}) {
            const Timing frame = timing(*chipNamed(name), chipNamed(name)->resetRegisters);
            QCOMPARE(frame.rowClocks, rowClocks);
            QVERIFY2(std::abs(frame.frameRateHz() - hertz) < 0.06, name);
        }
    }

    void dividersAndOscillators() {
        QCOMPARE(timingAfter("ssd1322-256x64", "cmd B3\ndata 53").divider, 8);
        QCOMPARE(timingAfter("ssd1327-128x128", "cmd B3 03").divider, 4);
        QCOMPARE(timingAfter("sh1106-128x64", "cmd D5 00").oscillatorKhz, 270); // -25%
        QCOMPARE(timingAfter("sh1106-128x64", "cmd D5 F0").oscillatorKhz, 540); // +50%
        QCOMPARE(timingAfter("sh1107-128x128", "cmd D9 20").rowClocks, 54); // The pulse takes the precharge's clocks.
    }

    void currentsAtFullContrast() {
        for (const auto& [name, microamps] : {std::pair{"SH1106", 200.0},
                                              {"SH1107", 500.0},
                                              {"SSD1322", 320.0},
                                              {"SSD1327", 320.0},
                                              {"SSD1331", 160.0}})
            QCOMPARE(segmentMicroamps(*chipNamed(name), 0xFF), microamps * 255 / 256);
    }

    void vcomhLevels() {
        QVERIFY(std::abs(vcomhLevel(*chipNamed("SH1106"), 0x35) - 0.770) < 0.001);
        QCOMPARE(vcomhLevel(*chipNamed("SH1106"), 0x40), 1.0);
        QCOMPARE(vcomhLevel(*chipNamed("SSD1322"), 4), 0.80);
        QCOMPARE(vcomhLevel(*chipNamed("SSD1331"), 0x3E >> 1), 0.83);
    }

    void statusBytes() {
        const std::string reads = "\nbus i2c\nread status\ncmd AF\nread status";
        QCOMPARE(Rig("panel sh1106-128x64" + reads).replies, (std::vector<Word>{0x48, 0x08}));
        QCOMPARE(Rig("panel sh1107-128x64" + reads).replies, (std::vector<Word>{0x47, 0x07}));
    }

    void busesAndTheirClocks() {
        for (const auto& [name, hasI2c, hasThreeWire, spiHz] : {std::tuple{"SH1106", true, true, 4'000'000U},
                                                                {"SH1107", true, true, 4'000'000U},
                                                                {"SSD1322", false, true, 10'000'000U},
                                                                {"SSD1327", true, true, 6'250'000U},
                                                                {"SSD1331", false, false, 6'666'666U}}) {
            const BusLimits& limits = chipNamed(name)->limits;
            QCOMPARE(limits.hasBus(BusKind::I2c), hasI2c);
            QCOMPARE(limits.hasBus(BusKind::Spi3Wire), hasThreeWire);
            QCOMPARE(limits.fastestClockHz(BusKind::Spi), spiHz);
        }
    }
};

OLEDLAB_SUITE(FiguresTest)

} // namespace oledlab::test

#include "figures_test.moc"
