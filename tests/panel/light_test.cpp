#include "panel/darkness.h"
#include "panel/light.h"
#include "panel/painter.h"
#include "panel/panel_file.h"
#include "panel/readouts.h"
#include "support/harness.h"
#include "support/rig.h"

#include <QColor>
#include <QColorSpace>
#include <QColorTransform>

namespace oledlab::test {

class LightTest : public QObject {
    Q_OBJECT

    static Readouts figures(const Rig& rig) { return readouts(rig.panel, rig.controller); }
    static double dot(const Rig& rig, int x, int y, int plane = 0) {
        return LightModel(rig.panel).shine(rig.controller).row(plane, y)[x];
    }
    static bool within(double value, double expected, double share) { return std::abs(value / expected - 1) <= share; }

    /// The left part of every row lit.
    static Rig partlyLit(const std::string& panel, int percent) {
        Rig rig = Rig::started(panel);
        const int lit = (128 * percent + 50) / 100;
        const int first = rig.panel.wiring.firstColumn;
        const bool colour = rig.panel.chip->ram.hasColour();
        rig.send((colour ? "" : "addressing horizontal\n") + ("columns " + std::to_string(first)) + " " +
                 std::to_string(first + lit - 1) + (colour ? "\nwrite-ram" : ""));
        rig.controller.data(std::vector<Byte>(static_cast<std::size_t>(lit * (colour ? 128 * 3 : 4)), 0xFF));
        return rig;
    }

private slots:
    /// Each panel file holds the current of a full screen, so only the figures for less are a test.
    void currentMeetsTheDatasheets() {
        for (const auto& [id, percent, milliamps] : {std::tuple{"dd-12832we-1b", 30, 12.0},
                                                     {"dd-12832we-1b", 50, 19.9},

                                                     {"nhd-2.23-12832", 50, 60},

                                                     {"nhd-2.23-12832umb3", 50, 20},

                                                     {"nhd-1.5-128128g", 50, 23.2}})
            QVERIFY2(within(figures(partlyLit(id, percent)).milliamps, milliamps, 0.1), id);
        QCOMPARE(figures(Rig("panel nhd-2.23-12832")).milliamps, 0.003);
    }

    void lifeMeetsTheDatasheetsOtherFigures() {
        for (const auto& [id, luminance, hours] : {std::tuple{"dd-12832we-1b", 80.0, 30000.0},
                                                   {"dd-12832we-1b", 60, 50000},
                                                   {"nhd-1.5-128128g", 70, 13500}}) {
            // The contrast or master current that comes nearest to that luminance.
            const Rig rig = Rig::started(id);
            const bool isColour = rig.panel.chip->ram.hasColour();
            Readouts nearest;
            for (int code = 1; code <= (isColour ? 16 : 128); ++code) {
                const Readouts each =
                    figures(Rig(rig).send((isColour ? "master-current " : "contrast ") + std::to_string(code)));
                nearest =
                    std::abs(each.luminance - luminance) < std::abs(nearest.luminance - luminance) ? each : nearest;
            }
            QVERIFY2(within(nearest.hoursToHalfBrightness.value(), hours, isColour ? 0.1 : 0.03), id);
        }
    }

    void lifeFollowsTheHardestDrivenDots() {
        const auto life = [](const char* id, const char* statements) {
            return figures(Rig::started(id).send(statements)).hoursToHalfBrightness;
        };
        QVERIFY(life("nhd-1.5-128128g", "contrast 0 0 0xFF").value() < 10'000);
        QVERIFY(life("nhd-1.5-128128g", "contrast 255 0x40 255").value() < 10'000);
        QVERIFY(life("nhd-2.23-12832", "area-colour on\ncontrast 0\nbrightness 0xFF").value() < 40'000);
        QCOMPARE(life("dd-12832we-1b", "contrast 2\nvcomh 0\nprecharge 15 2").value(), 100'000.0);
        QVERIFY(!life("nhd-1.5-128128g", "display-mode all-off") && !life("nhd-1.5-128128g", "contrast 0 0 0"));
    }

    void darkGlassNamesItsSettings() {
        const Rig rig = Rig::started("nhd-2.23-12832").send("pattern logo\ncontrast 0x0C\nprecharge 2 1");
        VERIFY_CONTAINS(whyDark(rig.panel, rig.controller),
                        "Contrast: 15 µA. Precharge: phase 1 = 2 clocks, phase 2 = 1 clock.");
        QCOMPARE(figures(rig).luminance, 0.0);
        const Rig dim = Rig::started("ssd1306-128x64").send("pattern border\ncmd 81 01 D9 11 DB 00");
        VERIFY_CONTAINS(weakDrive(dim.panel, dim.controller).value().reason, "the fuller rows");
        QCOMPARE(whyDark(dim.panel, dim.controller), "");
    }

    void prechargeVoltageAndSecondPrechargeAddLight() {
        const auto under = [](const char* statement) {
            return figures(Rig::started("nhd-1.5-128128g").send("master-current 1").send(statement)).luminance;
        };
        QVERIFY(under("precharge-voltage 0") < 0.8 * under("") && under("second-precharge 8") > 1.05 * under(""));
    }

    void luminanceFollowsCurrentPulseAndDuty() {
        const auto under = [](const char* statement) {
            Rig rig = Rig::started("nhd-2.23-12832");
            rig.panel.light = {.chargeMicroseconds = 1, .dischargeMicroseconds = 1};
            return figures(rig.send(statement)).luminance;
        };
        QCOMPARE(under("contrast 0x40"), 120.0 * 0x40 / 0xBF);
        QCOMPARE(under("multiplex 64"), 60.0);
        QCOMPARE(under("lookup-table bank0=32"), 120 * (32.0 / 47) / (64.0 / 79));
        QCOMPARE(under("clock oscillator=15 divider=4"), 120.0);
        QCOMPARE(under("dim-mode contrast=0x10\ndisplay dim"), 120.0 * 0x10 / 0xBF);
        QCOMPARE(under("display off"), 0.0);
    }

    void colourChannelsFollowTheirOwnContrastAndTheGreyTable() {
        Rig rig = Rig::started("nhd-1.5-128128g");
        rig.panel.light = {
            .threshold = 0, .columnNanocoulombs = 0, .chargeMicroseconds = 1, .dischargeMicroseconds = 1};
        rig.send("write-ram\ndata 3F 3F 20\ncontrast 0x64 0x80 0xC8\nmaster-current 8");
        QVERIFY(within(dot(rig, 0, 0, 0), 0.25, 1e-5));
        QVERIFY(within(dot(rig, 0, 0, 1), 0.5, 1e-5));
        QVERIFY(within(dot(rig, 0, 0, 2), 0.5 * 62 / 124, 1e-5));
    }

    void heavyRowsDroop() {
        const Rig rig = Rig::started("ssd1309-128x64").send("pattern crosstalk");
        QVERIFY(dot(rig, 0, 60) < 0.9 * dot(rig, 0, 2));
    }

    void shortPhase1LeavesAGhostOnTheNextRow() {
        Rig rig = Rig::started("nhd-2.23-12832");
        rig.send("cmd 04 10\ndata 04");
        const double rated = dot(rig, 0, 3);
        rig.send("precharge phase1=1 phase2=13");
        QVERIFY(dot(rig, 0, 3) > 3 * rated);
        QVERIFY(dot(rig, 0, 3) > 10 * dot(rig, 0, 1));
    }

    void lowVcomhLeaksAlongColumns() {
        Rig rig = Rig::started("nhd-1.5-128128g");
        const double rated = dot(rig.send("pattern crosstalk"), 8, 72);
        QVERIFY(dot(rig.send("vcomh 0"), 8, 72) > 2 * rated);
    }

    void flickerAndBusReadouts() {
        Rig rig = Rig::started("ssd1306-128x64");
        QVERIFY(!figures(rig).flickers);
        QVERIFY(figures(rig.send("clock oscillator=8 divider=2")).flickers);
        QVERIFY(within(figures(rig.send("bus i2c 400kHz")).updatesPerSecond, 400e3 / 9 / 1024, 0.02));
        QVERIFY(within(figures(Rig("panel nhd-1.5-128128g\nbus spi 20MHz")).updatesPerSecond, 20e6 / 8 / 32768, 0.001));
    }

    void densitronWhiteHasItsChromaticity() {
        const Rig rig = Rig::started("dd-12832we-1b").send("contrast 0x80\npattern fill");
        const QColor linear = QColorSpace(QColorSpace::SRgb)
                                  .transformationToColorSpace(QColorSpace::SRgbLinear)
                                  .map(QColor(litImage(rig.panel, rig.controller, 8).row(132)[516]));
        const double r = linear.redF();
        const double g = linear.greenF();
        const double b = linear.blueF();
        const double sum = 0.6443 * r + 1.1920 * g + 1.2032 * b;
        QVERIFY(within((0.4124 * r + 0.3576 * g + 0.1805 * b) / sum, 0.29, 0.01));
        QVERIFY(within((0.2126 * r + 0.7152 * g + 0.0722 * b) / sum, 0.31, 0.01));
    }

    void dotsHaveGapsGlowAndStripes() {
        const Rig mono = Rig::started("ssd1306-128x64").send("data 01 01");
        const Bitmap dots = litImage(mono.panel, mono.controller, 34); // A gap of 0.02 mm in 0.17 is 4 pixels.
        const auto blue = [&](int x) { return qBlue(dots.row(17)[x]); };
        QVERIFY(blue(2) > 200 && blue(31) > 200);
        QVERIFY(blue(32) < 80 && blue(35) < 80);
        QVERIFY(blue(85) > 0 && blue(85) < 60);
        QCOMPARE(blue(400), 0);

        const Rig colour = Rig::started("nhd-1.5-128128g").send("write-ram\ndata 3F 3F 3F");
        const Bitmap close =
            paintGlass(colour.panel, LightModel(colour.panel).shine(colour.controller), {30, 30, 0, 0, 30, 30});
        QVERIFY(qRed(close.row(15)[5]) > 200 && qGreen(close.row(15)[5]) < 80);
        QVERIFY(qGreen(close.row(15)[15]) > 200 && qBlue(close.row(15)[15]) < 80);
        QVERIFY(qBlue(close.row(15)[25]) > 200 && qRed(close.row(15)[25]) < 80);
    }

    void anyViewportIsSafeAndEven() {
        const Rig rig = Rig::started("nhd-1.5-128128g").send("pattern fill");
        const DotMap<float> light = LightModel(rig.panel).shine(rig.controller);
        for (const double pitch : {0.05, 0.79, 1.0}) {
            const int middle = static_cast<int>(10 + 64 * pitch);
            const Bitmap image = paintGlass(rig.panel, light, {160, 160, 10, 10, pitch, pitch});
            QVERIFY(std::abs(qGreen(image.row(middle)[middle]) - 230) < 15);
        }
        QVERIFY(paintGlass(rig.panel, light, {9, 9, -5000, 700, 3.3, 3.3}) == blackBitmap(9, 9));
    }
};

OLEDLAB_SUITE(LightTest)

} // namespace oledlab::test

#include "light_test.moc"
