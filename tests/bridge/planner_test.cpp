#include "bridge/planner.h"
#include "helpers.h"
#include "panel/panel_file.h"
#include "support/property.h"
#include "support/streams.h"

namespace oledlab::test {

/// A panel on SPI, with noise of its own, that gets nothing but updates.
struct Follower {
    explicit Follower(const Chip& chip) : real(chip, 99), mirror(chip) {
        Stream spi;
        spi.addBus({BusKind::Spi});
        real.apply(spi[0]);
    }

    std::string feed(const Stream& stream) {
        for (const Event event : stream) {
            real.apply(event);
            mirror.apply(event);
        }
        return wireOf(stream);
    }
    std::string follow(const Controller& target) { return feed(planUpdate(mirror, target)); }

    Controller real;
    Mirror mirror;
};

class PlannerTest : public QObject {
    Q_OBJECT

    /// Without the arguments that one-off actions leave behind, such as the last page moved to.
    static Registers settingsIn(const Controller& chip) {
        Registers registers = chip.registers();
        for (const Command& command : chip.chip().commands)
            if (command.topic == Topic::Action)
                for (const Field& field : command.fields)
                    registers[field.reg] = 0;
        return registers;
    }

    /// Runs the panel on until it shows the target's picture, as one that scrolls must in time.
    static bool comesToShow(const Panel& panel, Controller real, const Controller& target) {
        const Bitmap wanted = idealImage(panel, target);
        for (int step = 0; step < 132 * 64; ++step) {
            if (idealImage(panel, real) == wanted)
                return true;
            if (!real.untilChange())
                break;
            real.advance(*real.untilChange());
        }
        return false;
    }

    static std::string anyEdit(const Panel& panel) {
        const Chip& chip = *panel.chip;
        switch (anyInt(0, 11)) {
        case 0: return anyOf(std::vector<std::string>{"clear", "pattern border", "pattern ramp", "reset"});
        case 1: return anyOf(std::vector<std::string>{"display on", "wait 90ms"});
        case 2: return chip.has(Reg::Scrolling) ? anyOf(std::vector<std::string>{"scroll start", "scroll stop"}) : "";
        case 3:
        case 4: {
            std::string text = chip.framing.opensRam ? "write-ram\ndata" : "data";
            for (int count = anyInt(1, 30); count > 0; --count)
                text += " " + hexByte(static_cast<Byte>(anyInt(0, 255)));
            return text;
        }
        default: {
            const std::vector<Byte> bytes = anyOf(chip.commands).encode(anyValidRegisters(chip));
            if (chip.framing.argumentsHigh && bytes.size() > 1)
                return "cmd " + hexByte(bytes[0]) + "\ndata " + hexBytes(Bytes(bytes).subspan(1));
            return "cmd " + hexBytes(bytes);
        }
        }
    }

    /// What an edit sends to a panel that is in step with `before`.
    static std::string update(const std::string& panel, const std::string& before, const std::string& edit) {
        Rig rig = Rig::started(panel);
        Follower follower(*rig.panel.chip);
        follower.follow(rig.send(before).controller);
        return follower.follow(rig.send(edit).controller);
    }

private slots:
    void liveUpdatesMatchTheWholeScriptAfterAnyEdits() {
        QVERIFY(holds(
            [] {
                const Panel panel = anyOf(builtInPanels());
                std::vector<std::string> lines;
                Follower follower(*panel.chip);
                for (int edits = 0; edits < 10; ++edits) {
                    const auto place = lines.begin() + anyInt(0, static_cast<int>(lines.size()));
                    if (place != lines.end() && anyInt(0, 3) == 0)
                        lines.erase(place);
                    else
                        lines.insert(place, anyEdit(panel));
                    std::string script = initScript(panel.id);
                    for (const std::string& line : lines)
                        script += "\n" + line;

                    const Controller whole = Rig(script).controller;
                    follower.follow(whole);
                    RC_ASSERT(settingsIn(follower.real) == settingsIn(whole));
                    RC_ASSERT(comesToShow(panel, follower.real, whole));
                    RC_ASSERT(follower.follow(whole).empty());
                    follower.real.advance(std::chrono::milliseconds(anyInt(0, 300))); // The user thinks.
                }
            },
            40));
    }

    void anyStateIsReachedFromAnyOther() {
        QVERIFY(holds(
            [] {
                const Chip& chip = *anyOf(allChips());
                Follower follower(chip);
                for (int round = 0; round < 3; ++round) {
                    // Scripts as broken as can be: commands cut short, and RAM written during a scroll.
                    for (const Event event : anyStream(chip)) {
                        if (event.kind == EventKind::Command || event.kind == EventKind::Data ||
                            event.kind == EventKind::Reset || event.kind == EventKind::Wait) {
                            follower.real.apply(event);
                            follower.mirror.apply(event);
                        }
                    }
                    Controller target(chip);
                    for (const Event event : anyStream(chip))
                        target.apply(event);
                    follower.follow(target);
                    RC_ASSERT(settingsIn(follower.real) == settingsIn(target));
                    RC_ASSERT(sameButForScrolling(chip, target.registers(), follower.real.ram(), target.ram()));
                }
            },
            30));
    }

    void aSettingCostsItsCommandAlone() {
        QCOMPARE(update("ssd1306-128x64", "", "contrast 0x20"), "C:81 C:20");
        QCOMPARE(update("ssd1306-128x64", "pattern logo", "segment-remap off"), "C:A0");
        QCOMPARE(update("nhd-1.5-128128g", "", "master-current 8"), "C:C7 D:07");
        QCOMPARE(update("ssd1306-128x64", "", "clear"), "");
    }

    void locksAreOpenedAndClosedAgain() {
        QCOMPARE(update("ssd1309-128x64", "lock on", "lock off\ncontrast 1\nlock on"), "C:FD C:12 C:81 C:01 C:FD C:16");
        QCOMPARE(update("nhd-1.5-128128g", "lock close-extended", "lock open-extended\noffset 3\nlock close-extended"),
                 "C:FD D:B1 C:A2 D:03 C:FD D:B0");
    }

    void theChargePumpIsSwitchedInTheDark() {
        QCOMPARE(update("ssd1306-128x64", "charge-pump off", "charge-pump on"), "C:AE C:8D C:14 C:AF");
    }

    void changedRamGoesThroughAWindow() {
        QCOMPARE(update("ssd1306-128x64", "addressing horizontal",
                        "cmd 21 10 11 22 03 03\ndata 55 AA\ncmd 21 00 7F 22 00 07"),
                 "C:21 C:10 C:11 C:22 C:03 C:03 D:55 D:AA C:22 C:00 C:07 C:21 C:00 C:7F");
    }

    void farCornersAreNotJoined() {
        const std::string sent =
            update("ssd1306-128x64", "addressing horizontal", "cmd B0 00 10\ndata 01\ncmd B7 0F 17\ndata 80");
        QCOMPARE(std::count(sent.begin(), sent.end(), ':'), 2 * (6 + 1) + 6); // Two windows, and the old one back.
    }

    void timeAloneSendsNothing_data() {
        QTest::addColumn<QString>("panel");
        for (const Panel& panel : builtInPanels())
            if (panel.chip->commandNamed("scroll-horizontal"))
                QTest::newRow(panel.id.c_str()) << QString::fromStdString(panel.id);
    }
    void timeAloneSendsNothing() {
        QFETCH(QString, panel);
        const std::string scrolling = "pattern logo\nscroll-horizontal left\nscroll start\nwait 70ms";
        QCOMPARE(update(panel.toStdString(), scrolling, "wait 1234ms"), "");
        QCOMPARE(update(panel.toStdString(), scrolling, "wait 1234ms\ndisplay off"), "C:AE");
    }

    void drawingStopsTheScrollAndRewritesAll() {
        const std::string sent =
            update("ssd1306-128x64", "pattern logo\nscroll-horizontal left\nscroll start", "data 5A 5A 5A");
        QVERIFY(sent.starts_with("C:2E ") && sent.ends_with(" C:2F"));
        QCOMPARE(QString::fromStdString(sent).count("D:"), 1024);
    }

    void softResetGivesTheResetValues() {
        QVERIFY(holds([] {
            const Chip& chip = *anyOf(allChips());
            Controller real(chip);
            for (const Stream& stream : {anyStream(chip), planSoftReset(chip)})
                for (const Event event : stream)
                    real.apply(event);
            Registers registers = settingsIn(real);
            for (const Command& command : chip.commands) // A stopped scroll's set-up is out of reach, and harmless.
                if (command.effect == Effect::ScrollSetup) {
                    command.decode(command.encode(chip.resetRegisters), registers);
                    for (const auto& [implied, value] : command.implies)
                        registers[implied] = chip.resetRegisters[implied];
                }
            RC_LOG() << chip.name;
            RC_ASSERT(registers == settingsIn(Controller(chip)));
            RC_ASSERT(real.pointer() == Pointer{});
        }));
    }
};

OLEDLAB_SUITE(PlannerTest)

} // namespace oledlab::test

#include "planner_test.moc"
