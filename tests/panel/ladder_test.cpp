#include "base/input_error.h"
#include "panel/ladder.h"
#include "panel/light.h"
#include "panel/panel_file.h"
#include "script/ladder_statements.h"
#include "script/named.h"
#include "support/harness.h"
#include "support/rig.h"

namespace oledlab::test {

class LadderTest : public QObject {
    Q_OBJECT

    /// CIE 1976, written out again.
    static double lStar(double share) {
        return share > 216.0 / 24389 ? 116 * std::pow(share, 1 / 3.0) - 16 : share * 24389 / 27;
    }

private slots:
    void stepsAreEvenLitAndLegalOnEveryPanel() {
        for (const Panel& panel : builtInPanels()) {
            const LightModel model(panel);
            for (const int count : {2, 5, 8, 16}) {
                const QByteArray where = QString("%1, %2 steps").arg(panel.id.c_str()).arg(count).toUtf8();
                const std::vector<Registers> steps = findLadder(panel, panel.ratedRegisters(), count);
                QCOMPARE(std::ssize(steps), count);
                const double top = model.luminance(steps.back(), 0.5), bottom = model.luminance(steps[0], 0.5);
                QVERIFY2(top >= panel.rated.luminance && bottom < top / 10 &&
                             model.luminance(steps[0], 1) > 0.01 * panel.rated.luminance,
                         where);
                const double spacing = (100 - lStar(bottom / top)) / (count - 1);
                for (std::size_t index = 1; index < steps.size(); ++index) {
                    const double rise = lStar(model.luminance(steps[index], 0.5) / top) -
                                        lStar(model.luminance(steps[index - 1], 0.5) / top);
                    QVERIFY2(std::abs(rise / spacing - 1) < (count <= 8 ? 0.25 : 0.5), where);
                }
                for (const Registers& step : steps)
                    for (const std::vector<Byte>& bytes : ladderCommands(*panel.chip, step))
                        QVERIFY2(namedStatement(*panel.chip, bytes), where);
            }
        }
    }

    void anSsd1306UsesOnlyItsPrintedCodesAndNeverTurnsBack() {
        const Panel panel = findPanel("ssd1306-128x64");
        const std::vector<Registers> steps =
            findLadder(panel, panel.ratedRegisters().with(Reg::Phase1, 0).with(Reg::Vcomh, 4), 8);
        for (std::size_t index = 0; index < steps.size(); ++index) {
            QVERIFY(steps[index][Reg::Vcomh] == 0 || steps[index][Reg::Vcomh] == 2 || steps[index][Reg::Vcomh] == 3);
            for (const Reg reg : {Reg::Contrast, Reg::Phase1, Reg::Phase2})
                QVERIFY(steps[index][reg] > 0);
            for (const Reg reg : {Reg::Contrast, Reg::Phase2, Reg::Vcomh})
                QVERIFY(index == 0 || steps[index][reg] >= steps[index - 1][reg]);
        }
    }

    void whiteKeepsItsRatio() {
        const Panel panel = findPanel("nhd-1.5-128128g");
        for (const Registers& step : findLadder(panel, panel.ratedRegisters(), 8))
            QVERIFY(std::abs(step[Reg::ContrastB] - step[Reg::Contrast] * 0x80 / 200.0) <= 0.51);
        QVERIFY_THROWS_EXCEPTION(ValueError, findLadder(panel, panel.ratedRegisters(), 33));
    }

    void statementsDeclareAndSendSteps() {
        const std::string start =
            "panel ssd1306-128x64\nladder-step contrast=1 phase2=2 vcomh=0\nladder-step Contrast=0x80\n";
        QCOMPARE(wireOf(compileText(start + "ladder 0\nladder 1").stream),
                 "C:81 C:01 C:D9 C:21 C:DB C:00 C:81 C:80 C:D9 C:F1 C:DB C:30");
        for (const auto& [line, error] : {std::pair{"ladder 2", "0 to 1"},
                                          {"ladder-step 5", "no name"},
                                          {"ladder-step phase2=0", "1 to 15"},
                                          {"ladder-step vcom=0", "vcomh"},
                                          {"ladder-step vcomh=0 vcomh=0", "twice"}})
            VERIFY_CONTAINS(errorsOf(start + line), error);
        VERIFY_CONTAINS(errorsOf("panel ssd1306-128x64\nladder 0"), "no step to send");
    }

    void aStepTakesWhatItLeavesOutFromTheScript() {
        QCOMPARE(wireOf(compileText("panel ssd1306-128x64\ncmd D9 21 DB 00\nladder-step contrast=16\nladder 0").stream),
                 "C:D9 C:21 C:DB C:00 C:81 C:10 C:D9 C:21 C:DB C:00");
    }

    void darkAndDisorderedStepsAreNamed() {
        const Diagnostics doubts = ladderDoubts(
            compileText(initScript("sh1106-128x64") +
                        "ladder-step contrast=1 vcomh=0\nladder-step contrast=99\nladder-step contrast=9"));
        QCOMPARE(doubts.size(), 2U);
        VERIFY_CONTAINS(doubts[0].message + doubts[1].message, "step 0 that leaves a full row dark");
        VERIFY_CONTAINS(doubts[1].message, "step 2 that is no brighter");
    }

    void greysStayInProportion() {
        for (const char* id : {"ssd1322-256x64", "nhd-1.5-128128g", "ssd1331-96x64"}) {
            const Panel panel = findPanel(id);
            for (const Registers& step : findLadder(panel, panel.ratedRegisters(), 8)) {
                const double half = LightModel(panel).greyLight(step, 0, fullShade(*panel.chip) / 2 + 1) /
                                    LightModel(panel).light(step, 0, 0.5);
                QVERIFY2(half > 0.3 && half < 0.72, id);
            }
        }
    }
};

OLEDLAB_SUITE(LadderTest)

} // namespace oledlab::test

#include "ladder_test.moc"
