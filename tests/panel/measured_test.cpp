// The light model against what people have published of real panels. docs/light.md links each source.
#include "panel/darkness.h"
#include "panel/painter.h"
#include "panel/panel_file.h"
#include "panel/readouts.h"
#include "support/harness.h"
#include "support/rig.h"

#include <QColor>
#include <fmt/core.h>

namespace oledlab::test {

class MeasuredTest : public QObject {
    Q_OBJECT

    /// By eye, two lights within this factor look alike.
    static constexpr double alike = 1.3;

    static double factor(double a, double b) { return std::max(a / b, b / a); }

    /// A lit dot's luminance, after u8g2's usual drive settings and then these bytes.
    static double under(const std::string& bytes, double litShare = 0.5, const std::string& id = "ssd1306-128x64") {
        const Rig rig = Rig::started(id).send("cmd 81 CF D9 F1 DB 40 " + bytes);
        return LightModel(rig.panel).luminance(rig.controller.registers(), litShare);
    }
    static double range(const std::string& bytes, const std::string& id = "ssd1306-128x64") {
        return under(bytes + " 81 FF", 0.5, id) / under(bytes + " 81 00", 0.5, id);
    }
    static double milliamps(const std::string& id, const std::string& statements) {
        const Rig rig = Rig::started(id).send(statements);
        return readouts(rig.panel, rig.controller).milliamps;
    }

    /// PiFinder's settings on an SSD1351. The grey table stands in for the SSD1333's, of 4 clocks a level.
    static Rig redDots(int contrast, int master, int level, int precharge, double percent) {
        Rig rig = Rig::started("nhd-1.5-128128g");
        std::string script = fmt::format(
            "second-precharge 8\ncontrast {0} {0} {0}\nmaster-current {1}\nprecharge-voltage {2}\ncmd A0\ndata 74\n",
            contrast, master + 1, precharge);
        if (level < 31) {
            script += "cmd B8\ndata 00";
            for (int entry = 0; entry < 62; ++entry)
                script += fmt::format(" {:02X}", 2 * entry);
        }
        rig.send(script + "\nwrite-ram");
        for (int dot = 0; dot < 128 * 128; ++dot)
            rig.controller.data(
                std::array<Byte, 2>{static_cast<Byte>(dot % std::lround(100 / percent) == 0 ? level << 3 : 0), 0});
        return rig;
    }
    static double lightOf(const Rig& rig) { return LightModel(rig.panel).shine(rig.controller).row(0, 64)[0]; }

private slots:
    void pifindersColourSeries() {
        const double reference = lightOf(redDots(64, 7, 31, 23, 100));
        double squares = 0;
        int count = 0;
        for (const QString& line : QString::fromStdString(readBytes(sourcePath("tests/data/ssd1333-light.csv")))
                                       .split('\n', Qt::SkipEmptyParts)
                                       .mid(1)) {
            const QStringList cells = line.split(',');
            const Rig rig =
                redDots(cells[0].toInt(), cells[1].toInt(), cells[2].toInt(), cells[3].toInt(), cells[4].toDouble());
            const double measured = cells[5].toDouble(), modelled = lightOf(rig) / reference;
            if (measured == 0)
                QVERIFY2(modelled < 0.001, qPrintable(line));
            if (measured < 0.02)
                continue;
            QVERIFY2(factor(measured, modelled) < 1.5 && qRed(litImage(rig.panel, rig.controller, 1).at(0, 64)) > 10,
                     qPrintable(line));
            squares += std::pow(std::log(modelled / measured), 2);
            ++count;
        }
        QCOMPARE(count, 43);
        qInfo("RMS factor of error: %.3f", std::exp(std::sqrt(squares / count)));
        QVERIFY(std::exp(std::sqrt(squares / count)) <= 1.25);
    }

    /// From The Things Network's forum: the median and the range of seven 0.96" modules, and one 0.91" module.
    void ssd1306Currents() {
        for (const auto& [id, picture, measured] : {std::tuple{"ssd1306-128x64", "clear", 1.5},
                                                    {"ssd1306-128x64", "pattern checkerboard", 9.9},
                                                    {"ssd1306-128x64", "pattern fill", 14.1},
                                                    {"ssd1306-128x32", "clear", 2.2},
                                                    {"ssd1306-128x32", "pattern checkerboard", 16.7},
                                                    {"ssd1306-128x32", "pattern fill", 21.8}}) {
            const double modelled = milliamps(id, std::string("cmd DB 40\n") + picture);
            qInfo("%s, %s: %.1f mA", id, picture, modelled);
            QVERIFY2(factor(modelled, measured) <= 1.25, picture);
        }
        // The range is given for a full screen, so the half-lit one is a test of the model.
        const Rig half = Rig::started("ssd1306-128x64").send("cmd DB 40\npattern checkerboard");
        const std::array<double, 2> ends = readouts(half.panel, half.controller).milliampRange.value();
        QVERIFY(factor(ends[0], 8.7) <= 1.25 && factor(ends[1], 16.4) <= 1.25);
    }

    // The numbers are those of the reports in docs/light.md.
    void report1ContrastChangesLittle() { QVERIFY(range("") < 2); }
    void report2ShortPrechargeDimsFurther() { QVERIFY(under("81 00 D9 11") < under("81 00") / 2); }

    void reports3To5DimSettingsAreLit() {
        for (const char* bytes : {"81 0A D9 05 DB 00", "81 0A D9 00 DB 00", "81 00 D9 11"})
            for (const double litShare : {0.1, 0.5, 1.0})
                QVERIFY2(under(bytes, litShare) > 0.02 * under("") && under(bytes, litShare) < under("") / 2.5, bytes);
    }

    void report6Phase2PastTwoAddsNothing() {
        QVERIFY(under("81 2F D9 21") > alike * under("81 2F D9 11"));
        for (const char* longer : {"81 2F D9 31", "81 2F D9 51", "81 2F D9 F1"})
            QVERIFY(factor(under(longer), under("81 2F D9 21")) < 1.2);
    }

    void report7LowVcomhLowersTheBottom() {
        QVERIFY(factor(under("81 FF DB 00"), under("81 FF")) < alike && under("81 00 DB 00") < 0.6 * under("81 00"));
        QVERIFY(range("DB 20") > range("DB 40"));
    }

    void report8HighVcomhAddsNothing() { QVERIFY(factor(under("81 00 DB 70"), under("81 00")) < 1.01); }

    void reports10And11HalfLooksLikeFull() {
        QVERIFY(factor(under("81 7E"), under("81 FF")) < alike && factor(under("81 2A"), under("81 00")) < alike);
    }

    void reports12And13ZeroIsBlackOnSomeParts() {
        QVERIFY(under("81 00") > 0);
        Rig rig = Rig::started("ssd1306-128x64").send("pattern fill\ncontrast 0");
        rig.panel = parsePanel(R"({"base": "ssd1306-128x64", "light": {"cutoff-ua": 0.2}})", "black.json");
        VERIFY_CONTAINS(whyDark(rig.panel, rig.controller), "Contrast: 0 µA");
        QCOMPARE(whyDark(rig.panel, rig.send("contrast 1").controller), "");
    }

    void report14Ssd1309HasLittleRange() { QVERIFY(range("D9 D3 DB 20", "ssd1309-128x64") < 2.2); }
    void report15Sh1106HasAWideRange() { QVERIFY(range("D9 22 DB 20", "sh1106-128x64") > 3 * range("")); }

    void report16VcomhSetsTheSh1106sFloor() {
        QVERIFY(factor(1 / range("DB 35", "sh1106-128x64"), 0.4) < alike && range("DB 00", "sh1106-128x64") > 10);
    }

    void reports18And19FullRowsAreDimmer() {
        const auto sag = [](const char* bytes) { return under(bytes, 1) / under(bytes, 0.1); };
        QVERIFY(sag("") < 0.92 && sag("D9 11") < sag("") - 0.05);
    }

    void report21BandsAreWorseAtLowCurrent() {
        const auto sag = [](const char* statement) {
            const Rig rig = Rig::started("nhd-1.5-128128g").send(statement);
            const LightModel model(rig.panel);
            return 1 -
                   model.luminance(rig.controller.registers(), 1) / model.luminance(rig.controller.registers(), 0.1);
        };
        QVERIFY(sag("master-current 3") > 1.2 * sag("master-current 16"));
    }

    void report22AFasterClockDrawsSlightlyMore() {
        const double ratio =
            milliamps("nhd-1.5-128128g", "pattern fill\nclock 15 1") / milliamps("nhd-1.5-128128g", "pattern fill");
        QVERIFY(ratio > 1 && ratio < 1.15);
    }

    void report23NoPrechargeLosesColourDepth() {
        const auto litDots = [](const char* statements) {
            const Rig rig = Rig::started("ssd1331-96x64").send(std::string("pattern ramp\n") + statements);
            return std::ranges::count_if(LightModel(rig.panel).shine(rig.controller).values,
                                         [](float light) { return light > 0.01F; });
        };
        QVERIFY(litDots("precharge-voltage 0") < litDots(""));
    }

    void report24TheInternalReferenceIsBrighter() {
        QVERIFY(under("81 20 AD 30") > 1.1 * under("81 20") && range("AD 30") > range(""));
    }

    void report25TheClockChangesTheCurrentLessThanTheFill() {
        const auto current = [](const char* statements) { return milliamps("ssd1306-128x64", statements); };
        QVERIFY(factor(current("pattern checkerboard\ncmd D5 F0"), current("pattern checkerboard\ncmd D5 00")) <
                current("pattern fill") / current("pattern checkerboard"));
    }
};

OLEDLAB_SUITE(MeasuredTest)

} // namespace oledlab::test

#include "measured_test.moc"
