#include "desk.h"
#include "desk/desk.h"
#include "support/harness.h"
#include "support/rig.h"
#include "widgets/common/banner.h"
#include "widgets/hardware/guide_dialog.h"
#include "widgets/hardware/wiring_diagram.h"

#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSettings>
#include <QSlider>
#include <QTimer>
#include <QToolButton>

namespace oledlab::test {

class HardwareTest : public QObject {
    Q_OBJECT

    const std::string script_ = initScript("ssd1309-128x64") + "pattern border\n";

    static QString status(const Desk& desk) { return desk.find<QLabel>("hardwareStatus")->text(); }

    /// The panel beyond the stand-in's pins, as it was before the window turned it off to let go of it.
    static Rig panelAfterDisconnecting(Desk& desk) {
        desk.trigger("connect");
        if (!QTest::qWaitFor([&] { return status(desk) == "Not connected."; }))
            throw std::runtime_error("the window did not disconnect");
        Rig rig("panel ssd1309-128x64\n" + standin::desk().script);
        if (rig.reg(Reg::Display) != code::off)
            throw std::runtime_error("the panel was left on");
        return rig.send("display on");
    }

    static bool connects(Desk& desk) {
        desk.trigger("connect");
        return QTest::qWaitFor(
            [&] { return status(desk) == "Connected." && !desk.find<QLabel>("throughput")->text().isEmpty(); });
    }

    /// Does something, and waits for the bytes that it sends.
    static bool sends(Desk& desk, const std::function<void()>& act) {
        QTest::qWait(200);
        const QString before = desk.find<QLabel>("throughput")->text();
        act();
        return QTest::qWaitFor([&] { return desk.find<QLabel>("throughput")->text() != before; });
    }

private slots:
    void aSliderMovesTheRealPanel() {
        standin::plug({.model = standin::Model::Ft232h});
        Desk desk(script_);
        desk.raise("hardware");
        QTRY_VERIFY(desk.find<QLabel>("found")->text().contains("FT232H"));
        QCOMPARE(standin::desk().writes, 0);
        QVERIFY(connects(desk));
        QVERIFY(sends(desk, [&] { QTest::keyClick(desk.find<QSlider>("contrast"), Qt::Key_Home); }));
        QVERIFY(sends(desk, [&] { desk.trigger("pattern checkerboard"); }));
        desk.trigger("sendEdits");
        desk.type("inverse on");

        const Rig real = panelAfterDisconnecting(desk);
        QCOMPARE(real.reg(Reg::Contrast), 0);
        QVERIFY(real.picture() == Rig(initScript("ssd1309-128x64") + "pattern checkerboard").picture());
    }

    void theRealPanelFollowsAValue() {
        standin::plug({.model = standin::Model::Ft232h});
        const std::string script = initScript("ssd1309-128x64") +
                                   "value level 10 min=0 max=100\nscreen s\nbar 0 0 128 20 {level}\nend\nshow s";
        Desk desk(script);
        QVERIFY(connects(desk));
        QVERIFY(sends(desk, [&] { QTest::keyClick(desk.find<QSlider>("slide level"), Qt::Key_End); }));
        QVERIFY(panelAfterDisconnecting(desk).picture() == Rig(script + " level=100").picture());
    }

    void aFaultLosesNoEditAndReconnectingRestoresThePanel() {
        standin::plug({.model = standin::Model::Ft232h, .unplugAfter = 500});
        Desk desk(script_);
        desk.trigger("connect");
        auto* banner = desk.find<Banner>("hardwareFault");
        QTRY_VERIFY(banner->message().contains("unplugged"));
        desk.type("inverse on");

        standin::plug({.model = standin::Model::Ft232h});
        QVERIFY(sends(desk, [&] { banner->findChild<QPushButton*>()->click(); }));
        QVERIFY(panelAfterDisconnecting(desk).picture() == Rig(script_ + "inverse on").picture());
    }

    void thePanelCanBeTurnedOffAndAnEditWakesIt() {
        standin::plug({.model = standin::Model::Ft232h});
        Desk desk(script_);
        QVERIFY(connects(desk));
        QTest::qWait(200);
        desk.trigger("panelOff");
        QTRY_VERIFY(status(desk).startsWith("The panel is off"));
        QTest::keyClick(desk.find<QSlider>("contrast"), Qt::Key_Left);
        QTRY_COMPARE(status(desk), "Connected.");
    }

    void aScanFindsTheAddress() {
        standin::plug({.model = standin::Model::Mcp2221, .wired = standin::Wired::I2c, .address = 0x3D});
        const Desk desk(script_);
        desk.raise("hardware");
        QTRY_VERIFY(desk.find<QComboBox>("bridge")->currentText().startsWith("mcp2221"));
        desk.find<QToolButton>("scan")->click();
        QTRY_COMPARE(desk.find<QComboBox>("address")->currentText(), "3D");
    }

    void wiringAndRefusals() {
        standin::plug({});
        Desk desk("panel nhd-1.5-128128g\n");
        desk.raise("hardware");
        const auto wiring = [&] {
            return (desk.find<QLabel>("wiring")->text() + desk.find<WiringDiagram>()->accessibleDescription() +
                    desk.find<QLabel>("wiringWarnings")->text())
                .toStdString();
        };
        for (const char* part : {"AD5", "BS1", "VCC"})
            VERIFY_CONTAINS(wiring(), part);
        desk.choose("bridge", "ch341");
        VERIFY_CONTAINS(wiring(), "drives 5 V");
        VERIFY_CONTAINS(wiring(), "D/C: from D1 to 20");
        desk.choose("bridge", "serial");
        VERIFY_CONTAINS(wiring(), "5 V");
        desk.find<QLineEdit>("busClock")->setText("8MHz");
        VERIFY_CONTAINS(wiring(), "datasheet");
        desk.find<QCheckBox>("overclock")->click();
        VERIFY_CONTAINS(wiring(), "SPI at up to 8 MHz");
        desk.choose("bridgeBus", "I2C");
        VERIFY_CONTAINS(wiring(), "no I2C");
    }

    void anOpenedFileIsNotSentUnasked() {
        standin::plug({.model = standin::Model::Ft232h});
        Desk desk(script_);
        QVERIFY(connects(desk));
        desk.window.document().openText(script_ + "contrast 7", "other");
        desk.type("\ninverse on");
        QCOMPARE(panelAfterDisconnecting(desk).reg(Reg::Contrast), 0x9F);
        QVERIFY(sends(desk, [&] { desk.trigger("connect"); }));
        desk.window.document().openText(script_ + "contrast 9", "third");
        QVERIFY(sends(desk, [&] { desk.clickInBanner("unsent", "Send It"); }));
        QCOMPARE(panelAfterDisconnecting(desk).reg(Reg::Contrast), 9);
    }

    void receivedBytesAreNotForwardedUnasked() {
        standin::plug({.model = standin::Model::Ft232h});
        Desk desk(script_);
        QVERIFY(connects(desk));
        desk.window.document().openReceived(std::make_shared<Timeline>(compileText(script_ + "contrast 7")), "Received",
                                            {});
        QCOMPARE(panelAfterDisconnecting(desk).reg(Reg::Contrast), 0x9F);
        desk.trigger("forward");
        QVERIFY(sends(desk, [&] { desk.trigger("connect"); }));
        QCOMPARE(panelAfterDisconnecting(desk).reg(Reg::Contrast), 7);
    }

    void aPanelWithNoAckAndBareGlassAreCateredFor() {
        standin::plug({.model = standin::Model::Ch347, .wired = standin::Wired::I2c, .givesNoAck = true});
        Desk desk("panel dd-12832we-1b\nbus i2c\ndisplay off\ndisplay on");
        desk.raise("hardware");
        QTRY_VERIFY(desk.find<QComboBox>("bridge")->currentText().startsWith("ch347:"));
        desk.trigger("connect");
        QTRY_VERIFY(desk.find<Banner>("hardwareFault")->message().contains("tick The panel gives no acknowledge"));
        desk.find<QCheckBox>("ignoresAck")->click();
        desk.trigger("connect");
        QTRY_VERIFY(desk.window.findChild<QMessageBox*>());
        QVERIFY(standin::desk().script.find("AF") == std::string::npos);
        desk.window.findChild<QMessageBox*>()->button(QMessageBox::Ok)->click();
        QTRY_VERIFY(QSettings().value("hardware/choices").toMap()["ignoresAck"].toBool());
        QTRY_VERIFY(desk.find<QLabel>("throughput")->isVisible());
        QTest::qWait(400);
        desk.trigger("connect");
        QTRY_VERIFY(status(desk).contains("Turn VCC off first"));
        VERIFY_CONTAINS(standin::desk().script, "AF");
        QCOMPARE(Rig("panel dd-12832we-1b" + standin::desk().script).reg(Reg::Display), code::off);
    }

    /// The module was sold as an SSD1306. It is an SH1106, with its rows in order and the other way up.
    void aFirstConnectionFindsTheGlass() {
        standin::plug({.model = standin::Model::Ch341});
        const auto glass = [] {
            return Rig("panel sh1106-128x64 lines=ascending com-pins=sequential" + standin::desk().script).picture();
        };
        Desk desk(initScript("ssd1306-128x64") + "pattern border\n");
        desk.raise("hardware");
        QTRY_VERIFY(desk.find<QComboBox>("bridge")->currentText().startsWith("ch341:"));

        // The owner picks the very picture, or else, since noise differs, the one with about as much light.
        const auto unlikeness = [&](const QToolButton* choice, const Bitmap& seen) {
            const QImage picture = choice->icon().pixmap(choice->iconSize()).toImage();
            int differences = 0, moreLight = 0;
            seen.box.forEachDot([&](int x, int y) {
                const int step = qRed(picture.pixel(4 + 2 * x, 4 + 2 * y)) - qRed(seen.at(x, y));
                differences += step != 0;
                moreLight += step;
            });
            return differences == 0 ? -1 : std::abs(moreLight);
        };
        QStringList answers;
        QTimer owner;
        connect(&owner, &QTimer::timeout, [&] {
            auto* dialog = qobject_cast<GuideDialog*>(QApplication::activeModalWidget());
            if (dialog && dialog->findChild<QPushButton*>("guideSave")->isVisible()) {
                owner.stop();
                desk.answerFileDialog(desk.path("mine.json"));
                desk.answerMessage(QMessageBox::Yes);
                dialog->findChild<QPushButton*>("guideSave")->click();
            } else if (dialog && dialog->findChild<QLabel*>("guideStatus")->text().contains("has been sent")) {
                const Bitmap seen = glass();
                QToolButton* likest = std::ranges::min(dialog->findChildren<QToolButton*>(), {},
                                                       [&](const QToolButton* each) { return unlikeness(each, seen); });
                answers << likest->text();
                likest->click();
            }
        });
        owner.start(20);
        desk.trigger("firstConnection");
        QCOMPARE(answers, (QStringList{"Partly noise, as on an SH1106", "Evenly lit", "As it should be",
                                       "Upside down, interleaved", "As it should be"}));

        QTRY_VERIFY(desk.text().find("mine.json") != std::string::npos && status(desk) == "Not connected.");
        QVERIFY(sends(desk, [&] { desk.trigger("connect"); }));
        QTest::qWait(400);
        desk.trigger("connect");
        QTRY_COMPARE(status(desk), "Not connected.");
        standin::desk().script += "\ncmd AF";
        QVERIFY(glass() == Rig(initScript("ssd1306-128x64") + "pattern border").picture());
    }
};

OLEDLAB_SUITE(HardwareTest)

} // namespace oledlab::test

#include "hardware_test.moc"
