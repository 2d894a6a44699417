#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/rig.h"
#include "timeline/wear.h"

namespace oledlab::test {

class WearTest : public QObject {
    Q_OBJECT

    /// Two screens, each with its half of every row lit: as the rated checkerboard, to which the life of 10,000 h
    /// applies.
    const std::string start_ =
        "panel ssd1306-128x64\ninit\n" + initScript("ssd1306-128x64").substr(21) +
        "clear\nwait 9s\nend\nscreen left\nrect 0 0 64 32 fill\nend\nscreen right\nrect 64 0 64 32 fill\nend\n";

    static double kept(const std::string& script, double hours, int x, int y = 8) {
        DotMap<float> white(128, 64, 1);
        std::ranges::fill(white.values, 1.0F);
        return Wear(compileText(script)).aged(white, hours).row(0, y)[x];
    }
    static bool near(double value, double expected) { return std::abs(value - expected) < 0.01; }

private slots:
    void aDotIsHalfAsBrightAfterItsRatedLife() {
        QVERIFY(near(kept(start_ + "show left", 10'000, 5), 0.5));
        QVERIFY(near(kept(start_ + "show left", 10'000, 100), 1) && near(kept(start_ + "show left", 10'000, 5, 60), 1));
        QVERIFY(kept(start_ + "show left\ncontrast 1", 10'000, 5) > 0.7);
    }

    /// Hackaday's year of eleven modules: none failed, and dots wore in step with their time lit.
    void report26WearFollowsTheTimeLit() {
        const std::string script = start_ + "show left\nwait 3s\nshow right\nwait 1s\n";
        const double year = 378 * 24;
        QVERIFY(near(std::log(kept(script, year, 5)) / std::log(kept(script, year, 100)), 3) &&
                kept(script, year, 5) > 0.5);
    }

    void report27UsedDotsArePlainlyDimmerInTwoYears() { QVERIFY(kept(start_ + "show left", 2 * 8760, 5) < 0.5); }

    void screensWithNoWaitsShareTheTime() {
        for (const int x : {5, 100})
            QVERIFY(near(kept(start_ + "show left\nshow right", 20'000, x), 0.5));
    }

    void aScrollSpreadsTheWear() {
        const std::string script = start_ + "show left\nscroll-horizontal frames=2 last-page=7\nscroll start\n";
        QVERIFY(std::abs(kept(script, 20'000, 5) - 0.5) < 0.06 && std::abs(kept(script, 20'000, 100) - 0.5) < 0.06);
    }
};

OLEDLAB_SUITE(WearTest)

} // namespace oledlab::test

#include "wear_test.moc"
