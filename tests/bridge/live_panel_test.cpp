#include "arduino_board.h"
#include "helpers.h"
#include "shared/live_panel.h"
#include "timeline/timeline.h"

#include <QSemaphore>
#include <QSignalSpy>

#include <mutex>

namespace oledlab::test {

/// A panel that the worker's thread writes to, and the test's thread looks at.
struct SharedPanel {
    class Link : public ModelBridge {
    public:
        explicit Link(SharedPanel& panel) : ModelBridge(panel.chip), panel_(panel) {}
        void write(std::span<const Burst> bursts) override {
            ++panel_.writes;
            panel_.gate.acquire();
            panel_.gate.release();
            if (panel_.unplugged)
                throw BridgeError::of(Fault::Unplugged, "the bridge");
            const std::lock_guard lock(panel_.mutex);
            ModelBridge::write(bursts);
        }
        void holdReset(bool held) override {
            const std::lock_guard lock(panel_.mutex);
            ModelBridge::holdReset(held);
        }
        bool answers(Byte address) override { return address == 0x3D; }

    private:
        SharedPanel& panel_;
    };

    LivePanel::Opener opener() {
        return [this](const BridgeSetup&) {
            ++opens;
            if (unplugged)
                throw BridgeError::of(Fault::NoDevice, "the bridge");
            return std::make_unique<Link>(*this);
        };
    }
    Controller state() {
        const std::lock_guard lock(mutex);
        return chip;
    }
    Byte reg(Reg which) { return state().registers()[which]; }

    std::mutex mutex;
    Controller chip{ssd1306(), 7};
    QSemaphore gate{1}; ///< Writes stall while the test holds it.
    std::atomic<int> opens = 0, writes = 0;
    std::atomic<bool> unplugged = false;
};

class LivePanelTest : public QObject {
    Q_OBJECT

    using State = LivePanel::State;

    static std::string script(const std::string& more = "") {
        return initScript("ssd1306-128x64") + "\npattern logo\n" + more;
    }
    static std::shared_ptr<const Program> program(const std::string& more = "") {
        return std::make_shared<Program>(compileText(script(more)));
    }
    static Controller target(const std::string& more) { return Rig(script(more)).controller; }

    /// Jobs are done in order, so once a scan is answered all before it are over.
    static bool settle(LivePanel& live) {
        QSignalSpy scanned(&live, &LivePanel::scanned);
        live.scan({"mcp2221"});
        return scanned.wait(20'000);
    }

private slots:
    void nothingIsOpenedUntilAsked() {
        SharedPanel panel;
        {
            LivePanel live(nullptr, panel.opener());
            live.offer(target(""));
            live.turnOff();
            live.turnOn();
            live.reconnect();
            QTest::qWait(30);
            QCOMPARE(live.state(), State::Disconnected);
        }
        QCOMPARE(panel.opens, 0);
    }

    void listingDoesNotBlock() {
        QSemaphore slow;
        LivePanel live(nullptr, {}, [&] {
            slow.acquire();
            return std::vector<FoundBridge>{{"ftdi:1-4", "FT232H"}};
        });
        QSignalSpy found(&live, &LivePanel::bridgesFound);
        live.findBridges();
        slow.release();
        QVERIFY(found.wait());
        QCOMPARE(found[0][0].value<std::vector<FoundBridge>>().at(0).name, "ftdi:1-4");
    }

    void connectingPlaysTheScriptAndLeavingTurnsThePanelOff() {
        SharedPanel panel;
        LivePanel live(nullptr, panel.opener());
        QSignalSpy states(&live, &LivePanel::stateChanged);
        QSignalSpy sent(&live, &LivePanel::throughputChanged);
        QSignalSpy scanned(&live, &LivePanel::scanned);
        live.connectTo({"mcp2221"}, program());
        QVERIFY(settle(live));
        QCOMPARE(states.size(), 2);
        QCOMPARE(live.state(), State::Connected);
        QVERIFY(idealImage(program()->panel, panel.state()) == Rig(script()).picture());
        QVERIFY(sent.back()[0].toULongLong() > 1024 && sent.back()[1].toDouble() > 0);
        QCOMPARE(scanned[0][0].value<QList<int>>(), QList<int>{0x3D});

        live.disconnectPanel();
        QTRY_COMPARE(live.state(), State::Disconnected);
        QCOMPARE(panel.reg(Reg::Display), code::off);
    }

    void aDragIsCoalescedWhileTheBridgeStalls() {
        SharedPanel panel;
        LivePanel live(nullptr, panel.opener());
        live.connectTo({"mcp2221"}, program());
        QVERIFY(settle(live));
        const int before = panel.writes;
        Controller dragged = target("");
        panel.gate.acquire();
        for (int level = 1; level <= 100; ++level) {
            dragged.command(std::array{Byte{0x81}, static_cast<Byte>(level)});
            live.offer(dragged);
        }
        panel.gate.release();
        QVERIFY(settle(live));
        QCOMPARE(panel.reg(Reg::Contrast), 100);
        QVERIFY(panel.writes - before <= 2);
    }

    void aScrollingPreviewSendsNothingAndDoesNotWake() {
        SharedPanel panel;
        LivePanel live(nullptr, panel.opener());
        const Timeline timeline(*program("scroll-horizontal left\nscroll start\nwait 30ms"));
        live.connectTo({"mcp2221"}, std::make_shared<Program>(timeline.program()));
        QVERIFY(settle(live));
        const int before = panel.writes;
        for (int frame = 1; frame < 10; ++frame) {
            live.offer(timeline.stateAt(timeline.atTime(frame * std::chrono::milliseconds(333))));
            QVERIFY(settle(live));
        }
        QCOMPARE(panel.writes, before);
        QCOMPARE(panel.reg(Reg::Scrolling), 1);

        live.turnOff();
        live.offer(timeline.stateAt(timeline.atTime(std::chrono::seconds(77))));
        QVERIFY(settle(live));
        QCOMPARE(live.state(), State::TurnedOff);
        QCOMPARE(panel.reg(Reg::Display), code::off);
        live.turnOn();
        QTRY_COMPARE(panel.reg(Reg::Display), code::on);
    }

    void theIdleTimerDarkensAndAnEditWakes() {
        SharedPanel panel;
        LivePanel live(nullptr, panel.opener());
        live.setIdleTime(std::chrono::milliseconds(50));
        live.connectTo({"mcp2221"}, program("wait 3600s"));
        QTRY_COMPARE(live.state(), State::Idle);
        QCOMPARE(panel.reg(Reg::Display), code::off);

        live.setIdleTime({});
        live.offer(target("contrast 9"));
        QTRY_COMPARE(live.state(), State::Connected);
        QTest::qWait(150);
        QCOMPARE(panel.reg(Reg::Display), code::on);
        QCOMPARE(panel.reg(Reg::Contrast), 9);
    }

    void aLongScriptGivesWayToEditsAndToClosing() {
        SharedPanel panel;
        {
            LivePanel live(nullptr, panel.opener());
            live.connectTo({"mcp2221"}, program("wait 3600s"));
            live.offer(target("contrast 9"));
            QTRY_COMPARE(panel.reg(Reg::Contrast), 9);
            live.connectTo({"mcp2221"}, program("contrast 5\nwait 3600s"));
            QTRY_COMPARE(panel.reg(Reg::Contrast), 5);
        }
        QCOMPARE(panel.reg(Reg::Display), code::off);
    }

    void reconnectingRestoresEditsMadeWhileUnplugged() {
        SharedPanel panel;
        LivePanel live(nullptr, panel.opener());
        QSignalSpy faults(&live, &LivePanel::faulted);
        live.connectTo({"mcp2221"}, program());
        QVERIFY(settle(live));
        panel.unplugged = true;
        live.offer(target("pattern ramp"));
        QTRY_COMPARE(faults.size(), 1);
        QCOMPARE(faults[0][0].value<Fault>(), Fault::Unplugged);
        QCOMPARE(live.state(), State::Faulted);

        const Controller latest = target("pattern border\ncontrast 3");
        live.offer(latest);
        live.reconnect();
        QTRY_COMPARE(faults.size(), 2);
        QCOMPARE(faults[1][0].value<Fault>(), Fault::NoDevice);

        panel.chip = Controller(ssd1306(), 8); // It lost its power too.
        panel.unplugged = false;
        live.reconnect();
        QTRY_COMPARE(live.state(), State::Connected);
        QVERIFY(idealImage(program()->panel, panel.state()) == idealImage(program()->panel, latest));
        QCOMPARE(panel.reg(Reg::Contrast), 3);
    }

    void whatCannotWorkIsRefused() {
        SharedPanel panel;
        LivePanel live(nullptr, panel.opener());
        QSignalSpy faults(&live, &LivePanel::faulted);
        live.connectTo({"mcp2221", {BusKind::Spi}}, program());
        QTRY_COMPARE(faults.size(), 1);
        QVERIFY(faults[0][1].toString().contains("has no SPI"));
        QCOMPARE(panel.opens, 0);

        live.connectTo({"mcp2221"}, program());
        live.offer(Controller(ssd1351()));
        QTRY_COMPARE(faults.size(), 2);
        QVERIFY(faults[1][1].toString().contains("SSD1351"));
        QCOMPARE(panel.reg(Reg::Display), code::off);
    }

    void aSerialPortWorksFromTheWorkersThread() {
        ArduinoBoard board({});
        LivePanel live;
        live.connectTo({"serial:" + board.port(), {BusKind::I2c}}, program());
        QVERIFY(settle(live));
        live.offer(target("contrast 0x21"));
        QVERIFY(settle(live));
        VERIFY_CONTAINS(board.finish(), "\ni2c 3C 00 81 21\n");
    }
};

OLEDLAB_SUITE(LivePanelTest)

} // namespace oledlab::test

#include "live_panel_test.moc"
