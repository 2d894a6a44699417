#include "chip/settings.h"
#include "edit/panel_change.h"
#include "edit/tuning.h"
#include "support/harness.h"
#include "support/property.h"
#include "support/rig.h"

namespace oledlab::test {

class TuningTest : public QObject {
    Q_OBJECT

    static std::string tuned(const std::string& text, Reg reg, Byte code) {
        const Program program = compileText(text);
        return withFields(text, program, program.stream.endPosition(), *program.chip().commandSetting(reg),
                          {{reg, code}});
    }
    const std::string mono_ = "panel ssd1305-128x64\n";
    const std::string colour_ = "panel nhd-1.5-128128g\n";

private slots:
    void namedStatementsChangeInPlace() {
        QCOMPARE(tuned(mono_ + "\tcontrast 0x80  # why\n", Reg::Contrast, 0xAB), mono_ + "\tcontrast 0xAB  # why\n");
        QCOMPARE(tuned(mono_ + "contrast 1\ncontrast 128", Reg::Contrast, 200), mono_ + "contrast 1\ncontrast 200");
        QCOMPARE(tuned(mono_ + "precharge 3 # c", Reg::Phase2, 9), mono_ + "precharge 3 phase2=9 # c");
    }

    void rawBytesChangeInPlace() {
        QCOMPARE(tuned(mono_ + "cmd AE, 0xd9, 0xf1 # c", Reg::Phase1, 0xA), mono_ + "cmd AE, 0xd9, 0xfa # c");
        QCOMPARE(tuned(mono_ + "i2c 3C 00 81\ni2c 3C 80 10 80 A0", Reg::Contrast, 0x20),
                 mono_ + "i2c 3C 00 81\ni2c 3C 80 20 80 A0");
        QCOMPARE(tuned(mono_ + "cmd C0 A0 AF", Reg::SegmentRemap, 1), mono_ + "cmd C0 A1 AF");
        QCOMPARE(tuned(colour_ + "cmd A0\ndata 70", Reg::ColourSwap, 1), colour_ + "cmd A0\ndata 74");
    }

    void aMissingStatementGoesInTheInit() {
        QCOMPARE(tuned(mono_ + "init\n  reset\n  # wipe\n  clear\n  display on\nend\n", Reg::Offset, 3),
                 mono_ + "init\n  reset\n  offset 3\n  # wipe\n  clear\n  display on\nend\n");
        QCOMPARE(tuned(mono_ + "init\nend\nclear\n", Reg::Offset, 3), mono_ + "init\n  offset 3\nend\nclear\n");
        QCOMPARE(tuned(mono_ + "offset 1\nreset\ncmd AE AF\n", Reg::Offset, 3),
                 mono_ + "offset 1\nreset\noffset 3\ncmd AE AF\n");
    }

    void unlocksComeWithIt() {
        QCOMPARE(tuned(colour_ + "display on", Reg::Vcomh, 7), colour_ + "lock open-extended\nvcomh 0x07\ndisplay on");
        QCOMPARE(tuned(colour_ + "cmd AE A2\ndata 00", Reg::Offset, 4),
                 colour_ + "lock open-extended\ncmd AE A2\ndata 04");
        QCOMPARE(tuned("panel ssd1309-128x64\nlock on\n", Reg::Offset, 4),
                 "panel ssd1309-128x64\nlock on\nlock off\noffset 4\nlock on\n");
    }

    void scrollingStartsAfterTheDrawing() {
        QCOMPARE(tuned(mono_ + "cmd 2E AF\nclear\n", Reg::Scrolling, 1),
                 mono_ + "cmd 2E AF\nclear\nscroll-horizontal right first-page=0 last-page=7 frames=6 "
                         "columns=1\nscroll start\n");
    }

    void theStatementAtThePlayheadIsTheOneEdited() {
        const std::string text = mono_ + "contrast 1\nwait 1s\ncontrast 2";
        QCOMPARE(withFields(text, compileText(text), 2, *ssd1305().commandNamed("contrast"), {{Reg::Contrast, 9}}),
                 mono_ + "contrast 9\nwait 1s\ncontrast 2");
    }

    void panelBusAndPattern() {
        QCOMPARE(withPanel("panel a first-column=2 # c\nx", "my panel.json"), "panel \"my panel.json\" # c\nx");
        QCOMPARE(withPanel("cmd AF", "b"), "panel b\ncmd AF");
        QCOMPARE(withBus(mono_, compileText(mono_), {BusKind::I2c, 0, 400'000}), mono_ + "bus i2c 400kHz\n");
        const std::string drawn = mono_ + "pattern fill row=8 # c\n";
        QCOMPARE(withPattern(drawn, compileText(drawn), "ramp"), mono_ + "pattern ramp row=8 # c\n");
    }

    void anyControlOnAnyScriptSetsItsRegisterAndNoOther() {
        QStringList paths = sourceFiles("resources/examples/*.oled") + sourceFiles("tests/data/recordings/*.oled");
        paths.removeIf([](const QString& path) { return QFile(path).size() > 110'000; });
        QVERIFY(holds(
            [&] {
                std::string text = readBytes(anyOf(paths));
                for (int edit = 0; edit < 4; ++edit) {
                    const Program program = compileText(text);
                    Registers expected = Rig(program).controller.registers();
                    std::vector<Setting> settings = settingsOf(program.chip());
                    std::erase_if(settings,
                                  [](const Setting& each) { return each.command->topic == Topic::Interface; });
                    const Setting setting = anyOf(settings);
                    const Byte code = anyOf(validCodes(program.chip(), *setting.field, expected));
                    text = withFields(text, program, program.stream.endPosition(), *setting.command,
                                      {{setting.field->reg, code}});

                    expected[setting.field->reg] = code;
                    const Registers got = Rig(text).controller.registers();
                    for (const Setting& other : settings)
                        if (other == setting || other.command->effect != Effect::ScrollSetup)
                            RC_ASSERT(got[other.field->reg] == expected[other.field->reg]);
                }
            },
            300));
    }

    void anInitIsAdjustedToOtherWiring() {
        const std::string text = "panel ssd1306-128x64\ninit\n  cmd 81 33 A1 C8 # mine\nend\ncmd 2E\n";
        const Program program = compileText(text);
        Panel mirrored = program.panel;
        std::ranges::replace(mirrored.init, std::vector<Byte>{0xA1}, std::vector<Byte>{0xA0});
        QCOMPARE(withWiringOf(text, program, {}, mirrored, "mine.json"),
                 "panel mine.json\ninit\n  cmd 81 33 A0 C8 # mine\nend\ncmd 2E\n");
    }
};

OLEDLAB_SUITE(TuningTest)

} // namespace oledlab::test

#include "tuning_test.moc"
