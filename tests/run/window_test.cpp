#include "workshop.h"

#include "app/gui/run/upload.h"
#include "app/shared/run/child_process.h"
#include "desk/desk.h"

#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSettings>
#include <QSlider>

namespace oledlab::test {

class RunWindowTest : public QObject {
    Q_OBJECT

    static constexpr int buildTime = 120'000;

    static bool shows(Desk& desk, int seed) {
        return idealImage(desk.window.player().timeline()->panel(), desk.window.player().state()) == testPicture(seed);
    }
    static QString state(const Desk& desk) { return desk.find<QLabel>("runState")->text(); }

private slots:
    void aSketchRunsOnlyWhenAskedAndAgainWhenSaved() {
        const Workshop shop;
        const std::string text = readBytes(testSketch("Buses/Buses.ino"));
        const QString path = shop.write("Buses.ino", text);
        Desk desk;
        desk.window.files().open(path);
        QTest::qWait(100);
        QCOMPARE(state(desk), "Not running");
        desk.answerMessage(QMessageBox::Cancel);
        desk.trigger("run");
        QVERIFY(desk.lastMessage.contains("with your rights"));
        QCOMPARE(state(desk), "Not running");
        desk.answerMessage(QMessageBox::Ok);
        desk.trigger("run");
        QTRY_VERIFY_WITH_TIMEOUT(shows(desk, 1), buildTime);

        QTest::mouseClick(desk.find<QPushButton>("pin 4"), Qt::LeftButton);
        QTRY_VERIFY(shows(desk, 17));
        desk.find<QPushButton>("pin 4")->setFocus();
        QTest::keyClick(desk.find<QPushButton>("pin 4"), Qt::Key_2);
        QTRY_VERIFY(shows(desk, 18));
        desk.find<QLineEdit>("serialInput")->setFocus();
        QTest::keyClicks(desk.find<QLineEdit>("serialInput"), "40\r");
        QTRY_VERIFY(shows(desk, 40));
        QTRY_COMPARE(desk.find<QPlainTextEdit>("serialOutput")->toPlainText(), "1\n17\n18\n40\n");

        desk.trigger("play");
        QTRY_COMPARE(state(desk), "Paused");
        desk.window.player().seek(desk.window.player().timeline()->atTime(std::chrono::milliseconds(5)));
        QVERIFY(!shows(desk, 40));
        desk.trigger("toEnd");
        QTRY_COMPARE(state(desk), "Running");

        // Another editor saves it, with a slip. Then it is put right here.
        shop.write("Buses.ino", QString::fromStdString(text).replace("seed = 1;", "seed = five;").toStdString());
        auto* messages = desk.find<QListWidget>("runMessages");
        QTRY_VERIFY_WITH_TIMEOUT(state(desk).startsWith("Stopped by an error"), buildTime);
        QVERIFY2(messages->item(0)->text().startsWith("Buses.ino, line 5: 'five'"),
                 qPrintable(messages->item(0)->text()));
        emit messages->itemActivated(messages->item(0));
        auto* editor = desk.find<QPlainTextEdit>("sketchText");
        QTest::keyClick(editor, Qt::Key_End, Qt::ShiftModifier);
        QTest::keyClicks(editor, "5;");
        desk.answerMessage(QMessageBox::Cancel);
        QVERIFY(!desk.window.close());
        QVERIFY(desk.lastMessage.contains("Buses.ino"));
        desk.trigger("save");
        QTRY_VERIFY_WITH_TIMEOUT(shows(desk, 5), buildTime);
        VERIFY_CONTAINS(readBytes(path), "volatile uint8_t seed = 5;\n");

        desk.answerFileDialog(shop.path("out.oled"));
        desk.trigger("saveAs");
        QVERIFY(shop.picture() == testPicture(5));
        desk.window.files().openExample("welcome");
        QVERIFY(desk.find<QDockWidget>("sketch")->isHidden());
        QVERIFY(!desk.window.findChild<QPushButton*>("pin 4"));
    }

    void theExampleNeedsNoLibrary() {
        const Workshop shop;
        Desk desk;
        QSettings().setValue("run/hasBeenWarned", true);
        desk.answerFileDialog(shop.path("Gauge.ino"));
        desk.trigger("example sketch");
        QVERIFY(QFile::exists(shop.path("Gauge/Gauge.ino")));
        desk.clickInBanner("run", "Run");
        const auto isLit = [&](int x, int y) {
            return idealImage(desk.window.player().timeline()->panel(), desk.window.player().state()).row(y)[x] ==
                   opaqueWhite;
        };
        QTRY_VERIFY_WITH_TIMEOUT(desk.window.findChild<QSlider*>("slider A0") && isLit(63, 20),
                                 buildTime); // The needle is upright.
        QTest::keyClick(desk.find<QSlider>("slider A0"), Qt::Key_End);
        QTRY_VERIFY(!isLit(63, 20) && isLit(101, 48)); // 40 dots from the hub, at 20 degrees.

        desk.answerFileDialog(shop.path("run.gif"));
        desk.trigger("recordGif");
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(shop.path("run.gif")), buildTime);
    }

    void whatTheIdeBuildsOpensInTheWindow() {
        const Workshop shop;
        QCOMPARE(runCli({"platform", shop.path("book")}).status, 0);
        VERIFY_CONTAINS(readBytes(shop.path("book/hardware/oledlab/host/platform.local.txt")),
                        findProgram("oledlab").toStdString());
        // With no protocol, the IDE looks for a programmer.
        const QString boards = QString::fromStdString(readBytes(shop.path("book/hardware/oledlab/host/boards.txt")));
        QCOMPARE(boards.count(".upload.protocol="), boards.count(".name="));
        QDir().mkpath(shop.path("build"));
        const Ran built = runProgram(
            "arduino-builder", {"-hardware", "/usr/share/arduino-builder", "-hardware", shop.path("book/hardware"),
                                "-tools", shop.path("book"), "-libraries", testSketch("libraries"), "-fqbn",
                                "oledlab:host:pico", "-build-path", shop.path("build"), testSketch("Buses/Buses.ino")});
        QVERIFY2(built.status == 0, built.err.c_str());

        Desk desk;
        QSettings().setValue("run/hasBeenWarned", true);
        emit desk.window.runWanted(shop.path("build/Buses.ino.oledrun"));
        QTRY_VERIFY(shows(desk, 1));
        QCOMPARE(desk.find<QComboBox>("runBoard")->currentText(), "Raspberry Pi Pico");
        QVERIFY(!claimUpload(shop.path("build/Buses.ino.oledrun"))->isLocked());
    }
};

OLEDLAB_SUITE(RunWindowTest)

} // namespace oledlab::test

#include "window_test.moc"
