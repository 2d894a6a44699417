#include "bridge/guide.h"
#include "bridge/upright.h"
#include "edit/panel_change.h"
#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class GuideTest : public QObject {
    Q_OBJECT

    static Bitmap shown(const Panel& glass, Program program) {
        program.panel = glass;
        return Rig(program).picture();
    }
    static Program logoOn(const Panel& panel) {
        return compileText(initBlock(panel) + "pattern border", {.givenPanel = &panel});
    }

    /// Answers as an owner of the real glass would, who sees every dot.
    static ConnectionGuide guided(const std::string& assumed, const Panel& real) {
        ConnectionGuide guide(panelFromText(assumed), BusKind::Spi);
        while (!guide.isOver()) {
            const auto& choices = guide.choices();
            const auto same =
                std::ranges::find(choices, shown(real, *guide.testPicture()), &ConnectionGuide::Choice::picture);
            same == choices.end() ? guide.giveUp() : guide.answer(static_cast<std::size_t>(same - choices.begin()));
        }
        return guide;
    }

private slots:
    /// The inits of the built-in panels are their vendors' and drivers'.
    void aRatedInitIsUprightAsItStands() {
        for (const Panel& panel : builtInPanels())
            QVERIFY2(withUprightInit(panel) == panel, panel.id.c_str());
    }

    void theWiringIsWorkedOut_data() {
        QTest::addColumn<QString>("assumed");
        QTest::addColumn<QString>("real");
        QTest::addColumn<QString>("said");
        const auto add = [](const char* assumed, const char* real, const char* said) {
            QTest::newRow(real) << assumed << real << said;
        };
        add("ssd1306-128x64", "ssd1306-128x64", "cannot tell an SSD1306 from");
        add("ssd1306-128x64", "ssd1306-128x64 segments=ascending lines=ascending", "needs A0, C0");
        add("ssd1306-128x32", "ssd1306-128x32 com-pins=alternative com-swap=on", "needs DA 32");
        add("ssd1306-128x64", "sh1106-128x64", "behaves as an SH1106");
        add("sh1106-128x64", "ssd1306-128x64 com-pins=sequential", "behaves as an SSD1306");
        add("sh1106-128x64", "sh1106-128x64 first-column=4 segments=ascending", "first-column=4 segments=ascending");
        add("ssd1305-128x64", "ssd1305-128x64 first-column=2", "first-column=2");
        add("sh1107-128x64", "sh1107-128x64 lines=ascending segments=ascending", "differs");
        add("ssd1322-256x64", "ssd1322-256x64 segments=descending lines=ascending", "differs");
        add("ssd1327-128x128", "ssd1327-128x128 segments=descending com-pins=sequential", "com-pins=sequential");
        add("ssd1351-128x96", "ssd1351-128x96 lines=ascending subpixels=bgr", "subpixels=bgr");
    }
    void theWiringIsWorkedOut() {
        QFETCH(QString, assumed);
        QFETCH(QString, real);
        QFETCH(QString, said);
        const Panel glass = panelFromText(real.toStdString());
        const ConnectionGuide guide = guided(assumed.toStdString(), glass);
        std::string conclusions;
        for (const std::string& each : guide.conclusions())
            conclusions += each + " ";
        VERIFY_CONTAINS(conclusions, said.toStdString());
        const Panel saved = parsePanel(printPanel(guide.found().value()), "found.json");
        QVERIFY(saved.wiring == glass.wiring && saved.chip == glass.chip);
        QVERIFY(shown(glass, logoOn(saved)) == Rig(logoOn(findPanel(glass.id))).picture());
    }

    void aFaultEndsWithWhatToCheck() {
        for (const auto& [caption, advice] : {std::pair{"Dark", "13 V"}, {"Noise all over", "D/C wire"}}) {
            ConnectionGuide guide(findPanel("nhd-1.5-128128g"), BusKind::Spi);
            const auto& choices = guide.choices();
            guide.answer(static_cast<std::size_t>(
                std::ranges::find(choices, caption, &ConnectionGuide::Choice::caption) - choices.begin()));
            QVERIFY(guide.isOver() && !guide.found());
            VERIFY_CONTAINS(guide.conclusions().at(0), advice);
        }
        QVERIFY(!guided("ssd1306-64x48", panelFromText("ssd1306-64x48 first-column=7")).found());
    }
};

OLEDLAB_SUITE(GuideTest)

} // namespace oledlab::test

#include "guide_test.moc"
