#include "base/input_error.h"
#include "panel/fit.h"
#include "panel/panel_file.h"
#include "support/harness.h"

#include <cmath>

namespace oledlab::test {

class FitTest : public QObject {
    Q_OBJECT

private slots:
    void constantsAreRecoveredFromReadings() {
        // The equations of docs/light.md, worked for an SSD1306 with threshold 0.35, column 5 nC, charge time 9 µs,
        // no settling or saturation, and 150 cd/m² under the init (contrast CF, phase 2 of 15, VCOMH 0.83).
        const auto light = [](double contrast, double phase2, double vcomh) {
            const double clock = 1e3 / 370;
            return (contrast / 256 * 100 * 50 * clock / 1000 +
                    5 * (vcomh * (1 - std::exp(-phase2 * clock / 9)) - 0.35)) /
                   (1 + phase2 + 50);
        };
        Panel panel =
            parsePanel(R"({"base": "ssd1306-128x64", "light": {"threshold": 0.45, "column-nc": 8, "charge-us": 6}})",
                       "start.json");
        for (const Byte contrast : std::array<Byte, 2>{0x20, 0xCF})
            for (const int phase2 : {2, 5, 15})
                for (const auto& [code, vcomh] : {std::pair<Byte, double>{0x00, 0.65}, {0x30, 0.83}})
                    panel.readings.push_back(
                        {{{0x81, contrast}, {0xD9, static_cast<Byte>(phase2 << 4 | 1)}, {0xDB, code}},
                         Reading::Dot::Lit,
                         50,
                         150 * light(contrast, phase2, vcomh) / light(0xCF, 15, 0.83)});

        const Panel result = parsePanel(printPanel(fitted(panel)), "fitted.json");
        QVERIFY(readingError(panel) > 0.1 && readingError(result) < 0.005);
        QVERIFY(std::abs(result.light.threshold - 0.35) < 0.01);
        QVERIFY(std::abs(result.light.columnNanocoulombs - 5) < 0.1);
        QVERIFY(std::abs(result.light.chargeMicroseconds - 9) < 0.2);
        QCOMPARE(result.light.ghost, panel.light.ghost);
        QVERIFY(result.readings == panel.readings);
    }

    void noReadingsIsAnError() { QVERIFY_THROWS_EXCEPTION(ValueError, fitted(findPanel("ssd1306-128x64"))); }
};

OLEDLAB_SUITE(FitTest)

} // namespace oledlab::test

#include "fit_test.moc"
