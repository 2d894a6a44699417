// oledlab-cli, through Qt's serial port and a pty, to the shipped sketch on a simulated Uno.
#include "app/shared/bridges.h"
#include "arduino_board.h"
#include "desk.h"
#include "helpers.h"
#include "support/process.h"

#include <sys/ioctl.h>

namespace oledlab::test {

class SketchTest : public QObject {
    Q_OBJECT

    static constexpr const char* recording = "u8g2-ssd1309-128x64-noname0-spi";

    static QString nameOf(const ArduinoBoard& board) { return QString::fromStdString("serial:" + board.port()); }
    static Ran send(const ArduinoBoard& board, const QString& bus) {
        return runCli({"send", recordingPath(recording), "--bridge", nameOf(board), "--bus", bus});
    }

private slots:
    void theRecordingArrivesByteForByte_data() {
        QTest::addColumn<QString>("bus");
        QTest::addColumn<int>("damageOneIn");
        QTest::newRow("SPI") << "spi" << 0;
        QTest::newRow("I2C") << "i2c" << 0;
        QTest::newRow("SPI, on a bad line") << "spi" << 80;
        QTest::newRow("I2C, on a bad line") << "i2c" << 80;
    }
    void theRecordingArrivesByteForByte() {
        QFETCH(QString, bus);
        QFETCH(int, damageOneIn);
        ArduinoBoard board({.damageOneIn = damageOneIn});
        QCOMPARE(send(board, bus).err, "");
        const std::string arrived = board.finish();
        QVERIFY(arrived.starts_with("\nreset") && showsRecording(arrived, recording));
        QCOMPARE(wireOfStatements(arrived), wireOf(compilePath(recordingPath(recording)).stream));
        QVERIFY(damageOneIn == 0 || board.damagedBytes() > 20);
    }

    void aBootLoaderMaySwallowTheFirstGreetings() {
        ArduinoBoard board({.deafForBytes = 20});
        QCOMPARE(send(board, "spi").status, 0);
        QVERIFY(showsRecording(board.finish(), recording));
    }

    void aMegasBootLoaderIsLeftInPeace() {
        ArduinoBoard board({.isMega = true});
        QCOMPARE(send(board, "i2c").err, "");
        QVERIFY(showsRecording(board.finish(), recording));
    }

    void aScanFindsTheAddressThatSendingMisses() {
        const ArduinoBoard board({.address = 0x3D});
        VERIFY_CONTAINS(send(board, "i2c").err, "(NACK) from I2C address 3C");
        QCOMPARE(runCli({"bridges", "--scan", nameOf(board)}).out, "3D\n");
    }

    void eachFaultHasItsOwnMessage() {
        const auto message = [](const ArduinoBoard::Quirks& quirks) {
            const Ran ran = send(ArduinoBoard(quirks), "spi");
            return ran.status == 3 ? ran.err : "the wrong status";
        };
        VERIFY_CONTAINS(message({.unplugAfter = 700}), "unplugged");
        VERIFY_CONTAINS(message({.restartAfter = 700}), "restarted");
        VERIFY_CONTAINS(message({.deafForBytes = 1 << 20}), "upload the sketch");
    }

    void aPortInUseIsBusy() {
        const ArduinoBoard board({});
        const BridgeSetup setup = settleBridge({nameOf(board).toStdString()}, ssd1306());
        const std::unique_ptr<Bridge> first = openBridge(setup);
        QCOMPARE(faultOf([&] { openBridge(setup); }).first, Fault::Busy);
    }

    void theSketchRefusesAPinThatItLacks() {
        const ArduinoBoard board({});
        for (const auto& [pins, cause] :
             {std::pair{"dc=D40", "pin 40: the board has no such"}, {"dc=D13", "pin 13: it is one of the bus's"}}) {
            const BridgeSetup setup = settleBridge({.bridge = nameOf(board).toStdString(), .pins = pins}, ssd1306());
            const std::string refusal = faultOf([&] { openBridge(setup); }).second;
            VERIFY_CONTAINS(refusal, cause);
        }
    }

    void theFirstReleasesSketchStillWorks() {
        for (const char* bus : {"spi", "i2c"}) {
            ArduinoBoard board({.hasOldSketch = true});
            QCOMPARE(send(board, bus).err, "");
            QVERIFY(showsRecording(board.finish(), recording));
        }
    }

    void aStalledBusLeavesThePullUpsOffAndThePortHasRtsWithDtr() {
        standin::plug({});
        ArduinoBoard board({.stallsI2c = true});
        QCOMPARE(faultOf([&] { scanI2c(*openBridge(settleScan({nameOf(board).toStdString()}))); }).first,
                 Fault::StuckBus);
        board.finish();
        QVERIFY(!board.hasPullUps());
        QCOMPARE(standin::desk().modemLines, TIOCM_DTR | TIOCM_RTS);
    }
};

OLEDLAB_SUITE(SketchTest)

} // namespace oledlab::test

#include "sketch_test.moc"
