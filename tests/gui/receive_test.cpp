#include "app/gui/receive/reception.h"
#include "app/shared/files.h"
#include "desk/desk.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/rig.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"
#include "widgets/preview/glass_view.h"

#include <QAction>
#include <QDockWidget>
#include <QPushButton>
#include <QTableView>

#include <fcntl.h>

#include "../../resources/adapters/oledlab_wire.h"
#include "app/shared/serial/port.h"
#include "graphics/formats/still_files.h"

namespace oledlab::test {

/// A program on the window's socket.
class FirmwareClient {
public:
    FirmwareClient() {
        if (oledlab_wire_connect(&wire_, nullptr) != 0)
            throw std::runtime_error("the window is not listening");
    }
    FirmwareClient(const FirmwareClient&) = delete;
    ~FirmwareClient() { oledlab_wire_disconnect(&wire_); }

    bool send(const std::string& text) const { return wire_.sink(wire_.context, text.data(), text.size()) == 0; }

private:
    oledlab_wire wire_{};
};

/// A window whose socket is in its own folder.
class ReceiveDesk : public Desk {
public:
    explicit ReceiveDesk(bool listens = true) {
        qputenv("OLEDLAB_SOCKET", path("socket").toLocal8Bit());
        if (listens)
            trigger("listen");
    }

    std::string log() const { return find<QPlainTextEdit>("receiveLog")->toPlainText().toStdString(); }
    bool hasLogged(const char* words) const { return log().find(words) != std::string::npos; }
    Bitmap glass() { return idealImage(window.player().timeline()->panel(), window.player().state()); }
    Reception& reception() const { return *find<Reception>(); }
};

class ReceiveTest : public QObject {
    Q_OBJECT

    static std::string failureToStart(ReceiveDesk& desk, const ReceiveSource& source) {
        try {
            desk.reception().start(source);
            return "it started";
        } catch (const InputError& error) {
            return error.what();
        }
    }

    /// More than the history holds.
    static std::string flood() { return QByteArray("cmd E3 E3 E3 E3\n").repeated(40'000).toStdString(); }

private slots:
    void lumaDrawsOnTheGlass_data() {
        QTest::addColumn<QString>("panel");
        QTest::newRow("ssd1306") << "ssd1306-128x64";
        QTest::newRow("ssd1309") << "ssd1309-128x64";
        QTest::newRow("ssd1351") << "nhd-1.5-128128g";
    }
    void lumaDrawsOnTheGlass() {
        NEEDS_UNIX();
        QFETCH(QString, panel);
        ReceiveDesk desk;
        qputenv("PYTHONPATH", sourcePath("resources/adapters").toLocal8Bit());
        const Ran ran = runProgram("/usr/bin/python3", {"-B", sourcePath("tests/gui/luma_draws.py"),
                                                        QTest::currentDataTag(), panel, desk.path("drawn.png")});
        QVERIFY2(ran.status == 0, ran.err.c_str());
        const Bitmap drawn = readReference(desk.path("drawn.png").toStdString());
        QTRY_VERIFY(desk.hasLogged("has gone"));
        QVERIFY(desk.glass() == drawn);
        QVERIFY(!desk.hasLogged("Ignored"));

        const auto first = [&](std::uint32_t pixel) {
            const auto index = std::find(drawn.values.begin(), drawn.values.end(), pixel) - drawn.values.begin();
            return desk.dot(static_cast<int>(index % drawn.box.width), static_cast<int>(index / drawn.box.width));
        };
        QVERIFY(first(argbOf(255, 255, 255)).value() > first(argbOf(0, 0, 0)).value() + 50);

        desk.answerFileDialog(desk.path("saved.oled"));
        desk.trigger("save");
        QVERIFY(Rig(compilePath(desk.path("saved.oled"))).picture() == drawn);
    }

    void theTraceAndTheScriptKeepUp() {
        ReceiveDesk desk;
        const FirmwareClient client;
        client.send("panel ssd1309-128x64\ncmd 81 01\n");
        QTRY_COMPARE(desk.reg(Reg::Contrast), 1);
        client.send(QByteArray("cmd E3\n").repeated(2000).toStdString() + "cmd 81 02\n");
        QTRY_VERIFY(desk.window.editor().toPlainText().endsWith("cmd 81 02\n"));
        QVERIFY(desk.find<QDockWidget>("trace")->findChild<QTableView*>()->model()->rowCount() >= 2002);
    }

    void findingsComeAndGoWithTheFirmware() {
        ReceiveDesk desk;
        const std::string frame = "data" + QByteArray(" 00").repeated(1024).toStdString() + "\n";
        FirmwareClient().send("panel ssd1306-128x64\nreset\ncmd 20 00 A1 C8 AF\n" + frame);
        QTRY_VERIFY(desk.window.glass().notice().contains("8D 14"));
        FirmwareClient().send("panel ssd1306-128x64\nreset\ncmd 8D 14 20 00 A1 C8 AF\n" + frame);
        QTRY_COMPARE(desk.window.glass().notice(), "");
    }

    void aPausedPlayheadStaysWhileInputGoesOn() {
        ReceiveDesk desk;
        Player& player = desk.window.player();
        const FirmwareClient client;
        client.send("panel ssd1306-128x64\ncmd 81 01 81 02\n");
        QTRY_COMPARE(desk.reg(Reg::Contrast), 2);
        QTRY_COMPARE(desk.window.document().timeline(), player.timeline());
        desk.trigger("stepBack");
        const Moment paused = player.moment();

        client.send("cmd 81 03\n");
        QTRY_COMPARE(player.timeline()->final().registers()[Reg::Contrast], 3);
        QVERIFY(player.moment() == paused && desk.reg(Reg::Contrast) == 1);
        client.send(flood() + "cmd 81 04\n");
        QTRY_COMPARE(desk.reception().latest().timeline->final().registers()[Reg::Contrast], 4);
        QTRY_VERIFY(desk.find<Banner>("receivePaused")->message().contains("moved on"));
        QVERIFY(player.moment() == paused && desk.reg(Reg::Contrast) == 1);

        desk.find<Banner>("receivePaused")->findChild<QPushButton*>()->click();
        QTRY_COMPARE(desk.reg(Reg::Contrast), 4);
        QVERIFY(player.timeline()->steps().size() < HistoryCap().steps + 10);
        QCOMPARE(desk.find<Banner>("receivePaused")->message(), "");
    }

    void playGoesBackToThePresent() {
        ReceiveDesk desk;
        const FirmwareClient client;
        client.send("panel ssd1306-128x64\ncmd 81 01\n");
        QTRY_COMPARE(desk.reg(Reg::Contrast), 1);
        desk.trigger("play");
        client.send("wait 1h\ncmd 81 02\n");
        QTRY_VERIFY(!desk.window.player().isAtEnd());
        QCOMPARE(desk.reg(Reg::Contrast), 1);
        desk.trigger("play");
        QCOMPARE(desk.reg(Reg::Contrast), 2);
    }

    void badClientsHarmNothing() {
        ReceiveDesk desk;
        const FirmwareClient stalled;
        stalled.send("panel ssd1306-128x64\ncmd 81");
        std::string rubbish(2 << 20, 'x');
        for (std::size_t index = 0; index < 400; ++index)
            rubbish[index] = static_cast<char>(index * 37);
        FirmwareClient().send(rubbish + "\ncmd 8\x01\ncontrast 9\ncmd A7\n");
        FirmwareClient().send("cmd D3 05\ncmd D3 1");
        QTRY_VERIFY(desk.hasLogged("never ended"));
        QVERIFY(desk.hasLogged("a line may have 1 MiB") && desk.hasLogged("is not a hex byte"));
        QVERIFY(desk.hasLogged("Ignored: contrast 9"));
        QVERIFY(desk.reg(Reg::Inverse) == 1 && desk.reg(Reg::Offset) == 5 && desk.reg(Reg::Contrast) == 0x7F);
        stalled.send(" 22\n");
        QTRY_COMPARE(desk.reg(Reg::Contrast), 0x22);
    }

    void programsAreHeardInTheOrderThatTheyRan() {
        ReceiveDesk desk;
        FirmwareClient().send("panel ssd1306-128x64\n" + flood() + "cmd 81 01\n");
        for (int count = 2; count <= 40; ++count)
            FirmwareClient().send("cmd 81 " + hexByte(static_cast<Byte>(count)) + "\n");
        QTRY_COMPARE(desk.reception().latest().busBytes, 160'000U + 80);
        QTRY_COMPARE(desk.reg(Reg::Contrast), 40);
    }

    void theSocketIsPrivateAndReplacesNothing() {
        ReceiveDesk desk;
        ReceiveDesk second(false);
        VERIFY_CONTAINS(failureToStart(second, {.path = desk.path("socket")}), "another window is listening");
#ifndef Q_OS_WIN
        struct stat file {};
        QCOMPARE(stat(qPrintable(desk.path("socket")), &file), 0);
        QCOMPARE(file.st_mode & 077, 0U);
        writeBytes(second.path("notes"), "kept");
        VERIFY_CONTAINS(failureToStart(second, {.path = second.path("notes")}), "something else has this name");
        QCOMPARE(readBytes(second.path("notes")), "kept");
        VERIFY_CONTAINS(failureToStart(second, {ReceiveSource::Kind::Serial, second.path("none")}),
                        "plug the board in");
        QVERIFY(!second.window.document().isStream());

        QCOMPARE(mknod(qPrintable(second.path("socket")), S_IFSOCK | 0600, 0), 0); // As a crash leaves it.
#endif
        QCOMPARE(failureToStart(second, {}), "it started");
    }

    void anotherPanelReplaysWhatCame() {
        ReceiveDesk desk;
        FirmwareClient().send("panel ssd1306-128x64\ncmd 81 33\n");
        QTRY_COMPARE(desk.reg(Reg::Contrast), 0x33);
        desk.trigger("stopReceiving");
        QVERIFY(!QFile::exists(desk.path("socket")));
        emit desk.window.streamPanelChosen("ssd1305-128x64");
        QCOMPARE(desk.window.player().state().chip().name, "SSD1305");
        QCOMPARE(desk.reg(Reg::Contrast), 0x33);
        desk.answerMessage(QMessageBox::Discard);
        desk.trigger("clearReceived");
        QVERIFY(desk.window.player().timeline()->steps().empty());
    }

    void openingAScriptEndsIt() {
        ReceiveDesk desk;
        const FirmwareClient client;
        client.send("cmd 81 33\n");
        desk.window.document().openText("panel ssd1306-128x64\ncontrast 5", "mine");
        QVERIFY(!QFile::exists(desk.path("socket")));
        QTRY_VERIFY(!client.send("cmd 81 44\n"));
        QTest::qWait(300);
        QCOMPARE(desk.reg(Reg::Contrast), 5);
        QVERIFY(desk.find<QAction>("listen")->isEnabled());
    }

    void aBoardPrintsAmongItsLogAndMayBeUnplugged() {
#ifdef Q_OS_WIN
        QSKIP("The board is a pseudo-terminal, which Windows lacks.");
#else
        ReceiveDesk desk(false);
        const auto plugIn = [&] {
            const int board = posix_openpt(O_RDWR | O_NOCTTY);
            unlockpt(board);
            QFile::remove(desk.path("port"));
            QFile::link(ptsname(board), desk.path("port"));
            return board;
        };
        const auto print = [](int board, std::string_view text) { return write(board, text.data(), text.size()) > 0; };
        int board = plugIn();
        desk.reception().start({ReceiveSource::Kind::Serial, desk.path("port")});
        QVERIFY(print(board, "boot <b>ok</b>\r\npanel ssd1306-128x64\r\ncmd 81 11\r\nreset cause: power\r\n"));
        QTRY_VERIFY(desk.hasLogged("reset cause: power"));
        QVERIFY(desk.log().starts_with("boot <b>ok</b>\n"));
        QCOMPARE(desk.reg(Reg::Contrast), 0x11);

        QFile::remove(desk.path("port"));
        close(board);
        QTRY_VERIFY(desk.hasLogged("has gone"));
        board = plugIn();
        QTRY_VERIFY(desk.hasLogged("is back"));
        QVERIFY(print(board, "cmd 81 22\r\n"));
        QTRY_COMPARE(desk.reg(Reg::Contrast), 0x22);

        const auto canBeFlashed = [&] {
            try {
                return openSerialPort(desk.path("port").toStdString(), 1200) != nullptr;
            } catch (const BridgeError&) {
                return false;
            }
        };
        QVERIFY(!canBeFlashed());
        desk.trigger("releasePort");
        QTest::qWait(400); // It must not be taken again by itself.
        QVERIFY(canBeFlashed());
        desk.clickInBanner("portReleased", "Read It Again");
        QVERIFY(print(board, "cmd A7\r\n"));
        QTRY_COMPARE(desk.reg(Reg::Inverse), 1);
        QCOMPARE(desk.reg(Reg::Contrast), 0x22);
        close(board);
#endif
    }

    void standardInputIsReadToItsEnd() {
        ReceiveDesk desk(false);
        writeBytes(desk.path("in"), encodeText("starting\ncmd 81 12\ncmd A7", {.unitBytes = 2, .hasBom = true}));
        const int own = dup(STDIN_FILENO);
        const int file = open(qPrintable(desk.path("in")), O_RDONLY);
        dup2(file, STDIN_FILENO);
        desk.reception().start({ReceiveSource::Kind::StandardInput}, "ssd1309-128x64");
        QTRY_VERIFY(desk.hasLogged("has ended"));
        dup2(own, STDIN_FILENO);
        close(file);
        close(own);
        QVERIFY(desk.log().starts_with("starting\n"));
        QVERIFY(desk.reg(Reg::Contrast) == 0x12 && desk.reg(Reg::Inverse) == 1);
        QCOMPARE(desk.window.player().state().chip().name, "SSD1309");
    }
};

OLEDLAB_SUITE(ReceiveTest)

} // namespace oledlab::test

#include "receive_test.moc"
