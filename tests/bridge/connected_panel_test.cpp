#include "app/gui/hardware/connected_panel.h"
#include "arduino_board.h"
#include "helpers.h"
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

    ConnectedPanel::Opener opener() {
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

class ConnectedPanelTest : public QObject {
    Q_OBJECT

    using State = ConnectedPanel::State;

    static std::string script(const std::string& more = "") {
        return initScript("ssd1306-128x64") + "\npattern logo\n" + more;
    }
    static std::shared_ptr<const Program> program(const std::string& more = "") {
        return std::make_shared<Program>(compileText(script(more)));
    }
    static Controller target(const std::string& more) { return Rig(script(more)).controller; }

    /// Jobs are done in order, so once a scan is answered all before it are over.
    static bool settle(ConnectedPanel& connected) {
        QSignalSpy scanned(&connected, &ConnectedPanel::scanned);
        connected.scan({"mcp2221"});
        return scanned.wait(20'000);
    }

private slots:
    void nothingIsOpenedUntilAsked() {
        SharedPanel panel;
        {
            ConnectedPanel connected(nullptr, panel.opener());
            connected.offer(target(""));
            connected.turnOff();
            connected.turnOn();
            connected.reconnect();
            QTest::qWait(30);
            QCOMPARE(connected.state(), State::Disconnected);
        }
        QCOMPARE(panel.opens, 0);
    }

    void listingDoesNotBlock() {
        QSemaphore slow;
        ConnectedPanel connected(nullptr, {}, [&] {
            slow.acquire();
            return std::vector<FoundBridge>{{"ftdi:1-4", "FT232H"}};
        });
        QSignalSpy found(&connected, &ConnectedPanel::bridgesFound);
        connected.findBridges();
        slow.release();
        QVERIFY(found.wait());
        QCOMPARE(found[0][0].value<std::vector<FoundBridge>>().at(0).name, "ftdi:1-4");
    }

    void connectingPlaysTheScriptAndLeavingTurnsThePanelOff() {
        SharedPanel panel;
        ConnectedPanel connected(nullptr, panel.opener());
        QSignalSpy states(&connected, &ConnectedPanel::stateChanged);
        QSignalSpy sent(&connected, &ConnectedPanel::throughputChanged);
        QSignalSpy scanned(&connected, &ConnectedPanel::scanned);
        connected.connectTo({"mcp2221"}, program());
        QVERIFY(settle(connected));
        QCOMPARE(states.size(), 2);
        QCOMPARE(connected.state(), State::Connected);
        QVERIFY(idealImage(program()->panel, panel.state()) == Rig(script()).picture());
        QVERIFY(sent.back()[0].toULongLong() > 1024 && sent.back()[1].toDouble() > 0);
        QCOMPARE(scanned[0][0].value<QList<int>>(), QList<int>{0x3D});

        connected.disconnectPanel();
        QTRY_COMPARE(connected.state(), State::Disconnected);
        QCOMPARE(panel.reg(Reg::Display), code::off);
    }

    void aDragIsCoalescedWhileTheBridgeStalls() {
        SharedPanel panel;
        ConnectedPanel connected(nullptr, panel.opener());
        connected.connectTo({"mcp2221"}, program());
        QVERIFY(settle(connected));
        const int before = panel.writes;
        Controller dragged = target("");
        panel.gate.acquire();
        for (int level = 1; level <= 100; ++level) {
            dragged.command(std::array{Byte{0x81}, static_cast<Byte>(level)});
            connected.offer(dragged);
        }
        panel.gate.release();
        QVERIFY(settle(connected));
        QCOMPARE(panel.reg(Reg::Contrast), 100);
        QVERIFY(panel.writes - before <= 2);
    }

    void aScrollingPreviewSendsNothingAndDoesNotWake() {
        SharedPanel panel;
        ConnectedPanel connected(nullptr, panel.opener());
        const Timeline timeline(*program("scroll-horizontal left\nscroll start\nwait 30ms"));
        connected.connectTo({"mcp2221"}, std::make_shared<Program>(timeline.program()));
        QVERIFY(settle(connected));
        const int before = panel.writes;
        for (int frame = 1; frame < 10; ++frame) {
            connected.offer(timeline.stateAt(timeline.atTime(frame * std::chrono::milliseconds(333))));
            QVERIFY(settle(connected));
        }
        QCOMPARE(panel.writes, before);
        QCOMPARE(panel.reg(Reg::Scrolling), 1);

        connected.turnOff();
        connected.offer(timeline.stateAt(timeline.atTime(std::chrono::seconds(77))));
        QVERIFY(settle(connected));
        QCOMPARE(connected.state(), State::TurnedOff);
        QCOMPARE(panel.reg(Reg::Display), code::off);
        connected.turnOn();
        QTRY_COMPARE(panel.reg(Reg::Display), code::on);
    }

    void theIdleTimerDarkensAndAnEditWakes() {
        SharedPanel panel;
        ConnectedPanel connected(nullptr, panel.opener());
        connected.setIdleTime(std::chrono::milliseconds(50));
        connected.connectTo({"mcp2221"}, program("wait 3600s"));
        QTRY_COMPARE(connected.state(), State::Idle);
        QCOMPARE(panel.reg(Reg::Display), code::off);

        connected.setIdleTime({});
        connected.offer(target("contrast 9"));
        QTRY_COMPARE(connected.state(), State::Connected);
        QTest::qWait(150);
        QCOMPARE(panel.reg(Reg::Display), code::on);
        QCOMPARE(panel.reg(Reg::Contrast), 9);
    }

    void aLongScriptGivesWayToEditsAndToClosing() {
        SharedPanel panel;
        {
            ConnectedPanel connected(nullptr, panel.opener());
            connected.connectTo({"mcp2221"}, program("wait 3600s"));
            connected.offer(target("contrast 9"));
            QTRY_COMPARE(panel.reg(Reg::Contrast), 9);
            connected.connectTo({"mcp2221"}, program("contrast 5\nwait 3600s"));
            QTRY_COMPARE(panel.reg(Reg::Contrast), 5);
        }
        QCOMPARE(panel.reg(Reg::Display), code::off);
    }

    void reconnectingRestoresEditsMadeWhileUnplugged() {
        SharedPanel panel;
        ConnectedPanel connected(nullptr, panel.opener());
        QSignalSpy faults(&connected, &ConnectedPanel::faulted);
        connected.connectTo({"mcp2221"}, program());
        QVERIFY(settle(connected));
        panel.unplugged = true;
        connected.offer(target("pattern ramp"));
        QTRY_COMPARE(faults.size(), 1);
        QCOMPARE(faults[0][0].value<Fault>(), Fault::Unplugged);
        QCOMPARE(connected.state(), State::Faulted);

        const Controller latest = target("pattern border\ncontrast 3");
        connected.offer(latest);
        connected.reconnect();
        QTRY_COMPARE(faults.size(), 2);
        QCOMPARE(faults[1][0].value<Fault>(), Fault::NoDevice);

        panel.chip = Controller(ssd1306(), 8); // It lost its power too.
        panel.unplugged = false;
        connected.reconnect();
        QTRY_COMPARE(connected.state(), State::Connected);
        QVERIFY(idealImage(program()->panel, panel.state()) == idealImage(program()->panel, latest));
        QCOMPARE(panel.reg(Reg::Contrast), 3);
    }

    void whatCannotWorkIsRefused() {
        SharedPanel panel;
        ConnectedPanel connected(nullptr, panel.opener());
        QSignalSpy faults(&connected, &ConnectedPanel::faulted);
        connected.connectTo({"mcp2221", {BusKind::Spi}}, program());
        QTRY_COMPARE(faults.size(), 1);
        QVERIFY(faults[0][1].toString().contains("has no SPI"));
        QCOMPARE(panel.opens, 0);

        connected.connectTo({"mcp2221"}, program());
        connected.offer(Controller(ssd1351()));
        QTRY_COMPARE(faults.size(), 2);
        QVERIFY(faults[1][1].toString().contains("SSD1351"));
        QCOMPARE(panel.reg(Reg::Display), code::off);
    }

    void aSerialPortWorksFromTheWorkersThread() {
        ArduinoBoard board({});
        ConnectedPanel connected;
        connected.connectTo({"serial:" + board.port(), {BusKind::I2c}}, program());
        QVERIFY(settle(connected));
        connected.offer(target("contrast 0x21"));
        QVERIFY(settle(connected));
        VERIFY_CONTAINS(board.finish(), "\ni2c 3C 00 81 21\n");
    }
};

OLEDLAB_SUITE(ConnectedPanelTest)

} // namespace oledlab::test

#include "connected_panel_test.moc"
