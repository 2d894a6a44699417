#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/property.h"
#include "support/rig.h"
#include "support/streams.h"
#include "timeline/timeline.h"

namespace oledlab::test {

class TimelineTest : public QObject {
    Q_OBJECT

    static std::vector<std::string> captionsOf(const Timeline& timeline) {
        std::vector<std::string> texts;
        for (const TraceStep& step : timeline.steps())
            texts.push_back(timeline.captions()[step.caption].bytes + " | " + timeline.captions()[step.caption].text);
        return texts;
    }

private slots:
    void stepsAreInPlainWords() {
        const Timeline mono(compileText("panel ssd1305-128x64\nreset\ni2c 3C 00 81\ni2c 3C 00 80 8D\ndata 00\ndata "
                                        "00\nwait 1ms\nread status\ncmd D9"));
        QCOMPARE(captionsOf(mono), (std::vector<std::string>{
                                       " | Reset", "81 80 | Contrast: 160 µA",
                                       "8D | Ignored: 8D is not an SSD1305 command (on the SSD1306 it is charge pump)",
                                       " | Write to RAM: 2 transfers", " | Wait 1ms", "40 | Read: 1 transfer",
                                       "D9 | Ignored: precharge got 0 of its 1 arguments"}));
        const Timeline colour(compileText("panel nhd-1.5-128128g\noffset 0"));
        QCOMPARE(captionsOf(colour), std::vector<std::string>{"A2 00 | Ignored, locked: Offset: 0 rows"});
    }

    void seekingByStepLineAndTime() {
        using namespace std::chrono_literals;
        const Timeline timeline(
            compileText("panel ssd1306-128x64\ncmd 81 01 81 02\nwait 1s\nbus spi 8kHz\ndata 11 22 33 44\ncontrast 3"));
        const auto contrast = [&](const Moment& moment) { return timeline.stateAt(moment).registers()[Reg::Contrast]; };
        QCOMPARE(contrast(timeline.afterSteps(0)), 0x7F);
        QCOMPARE(contrast(timeline.afterSteps(1)), 1);
        QCOMPARE(contrast(timeline.afterLine(2)), 2);
        QCOMPARE(contrast(timeline.atTime(1h)), 3);
        const Controller midWrite = timeline.stateAt(timeline.atTime(1s + 2500us)); // A byte takes 1 ms.
        QCOMPARE(midWrite.pointer().column, 2);
        QCOMPARE(midWrite.ram().writer({1, 0}), 5U);
        QCOMPARE(midWrite.ram().writer({2, 0}), 0U);
    }

    void aSeekEqualsAReplayFromTheStart() {
        QVERIFY(holds(
            [] {
                Program program = compileText("panel " + anyOf(builtInPanels()).id);
                // Enough for several snapshots.
                for (int part = 0; part < 6; ++part) {
                    program.stream.add(EventKind::Data, std::vector<Byte>(60'000, static_cast<Byte>(part)));
                    for (const Event event : anyStream(program.chip()))
                        program.stream.add(event.kind, event.bytes);
                }
                const Timeline timeline(program);
                const Moment moment = timeline.afterSteps(
                    static_cast<std::size_t>(anyInt(0, static_cast<int>(timeline.steps().size()) - 1)));
                Controller replayed(program.chip());
                for (Event event : program.stream) {
                    if (event.begin >= timeline.positionAt(moment))
                        break;
                    event.bytes = event.bytes.first(std::min(event.end(), timeline.positionAt(moment)) - event.begin);
                    replayed.setSource(event.line);
                    replayed.apply(event);
                }
                RC_ASSERT(timeline.stateAt(moment) == replayed);
            },
            25));
    }

    void aLongLoadCanBeCancelled() {
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, Timeline(compileText("panel ssd1306-128x64\nclear"), [](double) { throw Cancelled(); }));
    }

    /// The pictures of an animation that are overdrawn are not run. That must change nothing.
    void anAnimationIsTheSameForWhatIsPassedOver() {
        for (const char* panel : {"nhd-2.23-12832", "ssd1327-128x128"}) {
            std::string script = initScript(panel) + "bus spi 1MHz\nvalue n 0\nscreen s\ntext {n} 3 \"{n}\"\nend\n";
            for (int frame = 0; frame < 60; ++frame)
                script += "show s n=" + std::to_string(frame) +
                          (frame == 40      ? " row=8\n"
                           : frame == 20    ? "\ncmd 81\n"
                           : frame % 3 == 0 ? "\n"
                                            : "\nwait 7ms\n");
            const Timeline quick(compileText(script));
            QVERIFY(quick.program().overdrawn.size() > 40);
            Program whole = quick.program();
            whole.overdrawn.clear();
            const Timeline slow(whole);
            QCOMPARE(quick.steps().size(), slow.steps().size());
            for (std::size_t index = 0; index < slow.steps().size(); ++index) {
                const TraceStep &one = quick.steps()[index], &other = slow.steps()[index];
                QVERIFY(std::tie(one.time, one.end, one.line, one.caption) ==
                        std::tie(other.time, other.end, other.line, other.caption));
            }
            for (int part = 0; part <= 97; ++part)
                QVERIFY(quick.stateAt(quick.atTime(slow.duration() * part / 97)) ==
                        slow.stateAt(slow.atTime(slow.duration() * part / 97)));
        }
    }
};

OLEDLAB_SUITE(TimelineTest)

} // namespace oledlab::test

#include "timeline_test.moc"
