#include "check/check.h"
#include "panel/panel_file.h"
#include "receiver/line_splitter.h"
#include "receiver/receiver.h"
#include "support/harness.h"
#include "support/property.h"
#include "support/rig.h"
#include "support/streams.h"

#include <set>
#include <sstream>

namespace oledlab::test {

using namespace std::chrono_literals;

class RecordingTest : public QObject {
    Q_OBJECT

    static std::string scriptOf(const Recording& recording) {
        std::ostringstream script;
        printRaw(recording.program(), script);
        return script.str();
    }

    static std::string refusalOf(Receiver& receiver, const std::string& line) {
        try {
            return receiver.take(line) ? "taken" : "not a statement";
        } catch (const ValueError& error) {
            return error.what();
        }
    }

    const Program mono_ = compileText("panel ssd1306-128x64");

private slots:
    void aGrowingTimelineEqualsOneMadeInOneGo() {
        QVERIFY(holds(
            [] {
                const Program panel = compileText("panel " + anyOf(builtInPanels()).id);
                Recording recording(panel);
                const auto early = recording.timeline();
                for (const Event event : anyStream(panel.chip())) {
                    recording.add(event.kind, event.bytes);
                    if (anyInt(0, 9) == 0)
                        recording.timeline(); // Looking must change nothing.
                }
                const auto grown = recording.timeline();
                const Timeline whole(recording.program());
                RC_ASSERT(early->steps().empty() && grown->continues(*early) && !whole.continues(*early));
                RC_ASSERT(grown->final() == whole.final());
                RC_ASSERT(grown->steps().size() == whole.steps().size());
                for (std::size_t index = 0; index < whole.steps().size(); ++index) {
                    const TraceStep &a = grown->steps()[index], &b = whole.steps()[index];
                    RC_ASSERT(a.end == b.end && a.time == b.time && a.line == b.line);
                    RC_ASSERT(grown->captions()[a.caption].text == whole.captions()[b.caption].text);
                }
            },
            30));
    }

    void droppingHistoryNeverChangesTheChip() {
        QVERIFY(holds(
            [] {
                const Program panel = compileText("panel " + anyOf(builtInPanels()).id);
                const HistoryCap cap{.events = 700, .steps = 600};
                Recording recording(panel, cap);
                Controller plain(panel.chip());
                for (int round = 0; round < 4 || !recording.hasDroppedHistory(); ++round) {
                    Stream stream = anyStream(panel.chip());
                    for (int filler = 0; filler < 60; ++filler)
                        stream.add(EventKind::Command, std::array<Byte, 1>{0xE3});
                    for (const Event event : stream) {
                        recording.add(event.kind, event.bytes);
                        plain.apply(event);
                        RC_ASSERT(recording.program().stream.size() <= cap.events);
                    }
                }
                const auto timeline = recording.timeline();
                const Controller last = timeline->stateAt(timeline->end());
                RC_ASSERT(last.registers() == plain.registers() && last.pointer() == plain.pointer());
                RC_ASSERT(last.motion() == plain.motion() && last.now() == plain.now());
                RC_ASSERT(idealImage(panel.panel, last) == idealImage(panel.panel, plain));
                RC_ASSERT(timeline->stateAt({}).now() == timeline->start());
            },
            5));
    }

    void whatIsKeptStandsAsAScript_data() { addFileRows("tests/data/recordings/*.oled"); }
    void whatIsKeptStandsAsAScript() {
        QFETCH(QString, path);
        const Program program = compilePath(path);
        Recording recording(program, {.events = 300});
        recording.add(program.stream);
        // Enough that the summary alone must bring back the picture.
        for (int filler = 0; filler < 320; ++filler)
            recording.add(EventKind::Command, std::array<Byte, 1>{0xAF});
        QVERIFY(recording.hasDroppedHistory());
        const Program saved = compileText(scriptOf(recording));
        QVERIFY(Rig(saved).picture() == intendedPicture(path));

        std::set<std::string_view> rules;
        for (const Finding& finding : check(program))
            rules.insert(finding.rule);
        for (const Finding& finding : check(saved, {.captured = true}))
            QVERIFY2(finding.severity == Severity::Note || rules.contains(finding.rule), finding.message.c_str());
    }

    void endlessDataIsCutBetweenPixels() {
        const Program start = compileText(initScript("nhd-1.5-128128g") + "clear\ncolumns 3 90\nrows 5 99\nwrite-ram");
        Recording recording(start, {.bytes = 256 << 10});
        recording.add(start.stream);
        for (int line = 0; line < 5000; ++line) {
            std::vector<Byte> bytes(101);
            std::iota(bytes.begin(), bytes.end(), static_cast<Byte>(line));
            recording.add(EventKind::Data, bytes);
            QVERIFY(recording.program().stream.endPosition() <= 256U << 10);
        }
        QCOMPARE(recording.program().lineCount, 1 + start.stream.size() + 5000);
        QVERIFY(Rig(scriptOf(recording)).picture() == idealImage(start.panel, recording.state()));
    }

    void linesAreTheSameHoweverTheyAreCut() {
        QVERIFY(holds([] {
            const std::string text = "cmd AE\r\n\ndata 00 FF\rlog\nunfinished";
            LineSplitter splitter;
            std::vector<std::string> lines;
            for (std::size_t start = 0, length = 0; start < text.size(); start += length) {
                length = static_cast<std::size_t>(anyInt(0, 12));
                splitter.feed(text.substr(start, length),
                              [&](std::string_view line, bool) { lines.emplace_back(line); });
            }
            RC_ASSERT(lines == (std::vector<std::string>{"cmd AE", "data 00 FF", "log"}));
            RC_ASSERT(splitter.takeUnfinished() == "unfinished");
        }));
    }

    void aLongLineIsRefusedOnce() {
        const std::string line(LineSplitter::maxLineBytes + 1, 'x');
        for (const std::vector<std::string>& pieces :
             {std::vector{line + "\nok\n"}, {line, line, "tail\nok\n"}, {"x", line + "\nok\n"}}) {
            LineSplitter splitter;
            std::string seen;
            for (const std::string& piece : pieces)
                splitter.feed(piece, [&](std::string_view text, bool tooLong) { seen += tooLong ? "long " : text; });
            QCOMPARE(seen, "long ok");
        }
    }

    void aLineMeansWhatItDoesInAScript() {
        QVERIFY(holds(
            [this] {
                std::string line = anyOf(std::array{"cmd", "data", "i2c", "DATA",
                                                    "\xEF\xBB\xBF"
                                                    "cmd"});
                for (int left = anyInt(0, 3); left > 0; --left)
                    line += anyOf(std::array{" 3C", " af", " 80", " 0G", "\t01", ",02", " 0x3", "  4", "123", " # "});
                Receiver receiver(mono_, false);
                const std::string script = "panel ssd1306-128x64\n" + line;
                RC_ASSERT((refusalOf(receiver, line) == "taken") == errorsOf(script).empty());
                RC_ASSERT(receiver.recording().program().stream ==
                          (errorsOf(script).empty() ? compileText(script).stream : Stream()));
            },
            400));
    }

    void noLineCanNameAFile() {
        const std::string file = sourcePath("resources/panels/ssd1309-128x64.json").toStdString();
        Receiver receiver(mono_, false);
        receiver.take("cmd AF");
        VERIFY_CONTAINS(refusalOf(receiver, "panel \"" + file + "\""), "cannot name a file");
        VERIFY_CONTAINS(refusalOf(receiver, "panel ssd1309-128x64 base=" + file), "base");
        QCOMPARE(refusalOf(receiver, "image 0 0 \"" + file + "\""), "not a statement");
        QCOMPARE(scriptOf(receiver.recording()), "panel ssd1306-128x64\ncmd AF\n");
    }

    void aPanelLinePowersUpAfresh() {
        Receiver receiver(mono_, false);
        for (const char* line : {"cmd AF", "panel SSD1305-128x64 first-column = 2", "cmd A7"})
            receiver.take(line);
        QCOMPARE(scriptOf(receiver.recording()), "panel ssd1305-128x64 first-column=2\ncmd A7\n");
        receiver.choosePanel(mono_);
        QCOMPARE(scriptOf(receiver.recording()), "panel ssd1306-128x64\ncmd A7\n");
        receiver.take("panel ssd1305-128x64 first-column=2");
        QCOMPARE(scriptOf(receiver.recording()), "panel ssd1306-128x64\n");

        Receiver fixed(mono_, true);
        fixed.take("panel nhd-1.5-128128g");
        QCOMPARE(scriptOf(fixed.recording()), "panel ssd1306-128x64\n");
    }

    void silenceBecomesAWaitButIsNotCountedTwice() {
        Receiver receiver(mono_, false);
        for (const auto& [clock, line] : std::vector<std::pair<Duration, const char*>>{{5000ms, "cmd AE"},
                                                                                       {5200ms, "cmd A7"},
                                                                                       {5200ms, "wait 100ms"},
                                                                                       {5301ms, "data 01"},
                                                                                       {5317ms, "data 02"},
                                                                                       {5320ms, "cmd AF"}}) {
            receiver.noteArrival(clock);
            receiver.take(line);
        }
        QCOMPARE(scriptOf(receiver.recording()),
                 "panel ssd1306-128x64\ncmd AE\nwait 200ms\ncmd A7\nwait 100ms\ndata 01\ndata 02\nwait 20ms\ncmd AF\n");
    }

    void theClockCannotOverflow() {
        Receiver receiver(mono_, false);
        for (int count = 0; count < 100; ++count)
            receiver.take("wait 1000h");
        VERIFY_CONTAINS(refusalOf(receiver, "wait 1h"), "100000 hours");
        QCOMPARE(refusalOf(receiver, "cmd AF"), "taken");
    }

    void aStatementMayComeInALoggersColours() {
        Receiver receiver(mono_, false);
        receiver.take(std::string(2, '\0') + "\x1B[0;32mcmd AF\x1B[0m");
        QCOMPARE(scriptOf(receiver.recording()), "panel ssd1306-128x64\ncmd AF\n");
    }

    void logLinesAreMadeHarmless() {
        QCOMPARE(printable("\x1B[0;32mI (31) boot: 21 °C\x1B[0m\a"), "I (31) boot: 21 °C");
        QCOMPARE(printable("21 \xB0"
                           "C"),
                 "21 °C");
        QCOMPARE(printable(std::string(239, 'x') + "€€"), std::string(239, 'x') + " …");
    }
};

OLEDLAB_SUITE(RecordingTest)

} // namespace oledlab::test

#include "recording_test.moc"
