// The bridges on their real libraries, with the stand-in beneath those.
#include "base/numbers.h"
#include "base/words.h"
#include "bridge/devices.h"
#include "desk.h"
#include "helpers.h"
#include "support/process.h"

#include <QDir>
#include <QTemporaryDir>

namespace oledlab::test {

using standin::desk;
using standin::Model;
using standin::Stuck;
using standin::Wired;

class DevicesTest : public QObject {
    Q_OBJECT

    static constexpr const char* monochrome = "u8g2-ssd1309-128x64-noname0-spi";
    QTemporaryDir folder_;

    BridgeOptions optionsForDesk() const {
        const bool isI2c = desk().wired == Wired::I2c;
        const std::string onPi = "linux:" + folder_.filePath(isI2c ? "i2c-1" : "spidev0.0").toStdString();
        return {desk().model == Model::RaspberryPi ? onPi
                : desk().model == Model::Mcp2221   ? "mcp2221"
                                                   : "ftdi",
                {isI2c                        ? BusKind::I2c
                 : desk().wired == Wired::Spi ? BusKind::Spi
                                              : BusKind::Spi3Wire}};
    }

    static std::unique_ptr<Bridge> open(const BridgeSetup& setup) {
        return setup.kind == BridgeKind::Ftdi      ? openFtdi(setup)
               : setup.kind == BridgeKind::Mcp2221 ? openMcp2221(setup)
                                                   : openLinuxBridge(setup);
    }

    static void send(const BridgeOptions& options, const Program& program) {
        const BridgeSetup setup = settleBridge(options, program);
        Sender sender(open(setup), setup, program.chip(), skipWaits);
        sender.powerUp();
        sender.play(program.stream);
    }

    void sendRecording(const QString& name = monochrome) const {
        send(optionsForDesk(), compilePath(recordingPath(name)));
    }

    static void addBridgeRows() {
        QTest::addColumn<Model>("model");
        QTest::addColumn<Wired>("wired");
        QTest::newRow("FT232H SPI") << Model::Ft232h << Wired::Spi;
        QTest::newRow("FT232H 3-wire") << Model::Ft232h << Wired::Spi3Wire;
        QTest::newRow("FT232H I2C") << Model::Ft232h << Wired::I2c;
        QTest::newRow("FT2232H SPI") << Model::Ft2232h << Wired::Spi;
        QTest::newRow("FT2232H I2C") << Model::Ft2232h << Wired::I2c;
        QTest::newRow("FT4232H SPI") << Model::Ft4232h << Wired::Spi;
        QTest::newRow("FT4232H I2C") << Model::Ft4232h << Wired::I2c;
        QTest::newRow("MCP2221A") << Model::Mcp2221 << Wired::I2c;
        QTest::newRow("spidev") << Model::RaspberryPi << Wired::Spi;
        QTest::newRow("i2c-dev") << Model::RaspberryPi << Wired::I2c;
    }

    /// What sigrok-cli reads from a waveform, in the form of wireOf().
    std::string decoded(const std::string& waveform, Wired wired) const {
        writeBytes(folder_.filePath("pins.vcd"), waveform);
        const QString decoder = wired == Wired::I2c   ? "i2c:scl=CLK:sda=DATA"
                                : wired == Wired::Spi ? "spi:clk=CLK:mosi=DATA:miso=DC:cs=CS"
                                                      : "spi:clk=CLK:mosi=DATA:cs=CS:wordsize=9";
        const Ran ran = runProgram(
            "sigrok-cli", {"-I", "vcd", "-i", folder_.filePath("pins.vcd"), "-P", decoder, "-A",
                           wired == Wired::I2c ? "i2c=address-write:data-write:nack" : "spi=mosi-data:miso-data"});
        if (ran.status != 0 || !ran.err.empty())
            return ran.err;
        const QStringList lines = QString::fromStdString(ran.out).split('\n', Qt::SkipEmptyParts);
        std::string statements;
        for (qsizetype index = 0; index < lines.size(); ++index) {
            const auto valueAt = [&](qsizetype at) { return lines.value(at).section(' ', -1).toUInt(nullptr, 16); };
            if (lines[index].endsWith("NACK"))
                return "a NACK";
            if (lines[index].endsWith("Write"))
                continue;
            if (wired == Wired::I2c)
                statements += lines[index].contains("Address") ? "\ni2c " : " ";
            else
                statements +=
                    (wired == Wired::Spi ? valueAt(index++) : valueAt(index) >> 8) != 0 ? "\ndata " : "\ncmd ";
            statements += hexByte(static_cast<Byte>(valueAt(index)));
        }
        return wireOfStatements(statements);
    }

    Ran runPyftdi(const QString& wiring, const QStringList& arguments) const {
        return runProgram("env", QStringList{"STAND_IN=ft232h waveform " + wiring,
                                             "STAND_IN_OUT=" + folder_.filePath("py"), "/usr/bin/python3",
                                             sourcePath("tests/bridge/pyftdi_client.py"), STAND_IN_LIBRARY, wiring} +
                                     arguments);
    }

private slots:
    void initTestCase() {
        for (const char* name : {"spidev0.0", "i2c-1", "gpiochip0"})
            writeBytes(folder_.filePath(name), "");
    }

    void theRecordingArrivesByteForByte_data() { addBridgeRows(); }
    void theRecordingArrivesByteForByte() {
        QFETCH(Model, model);
        QFETCH(Wired, wired);
        standin::plug({.model = model, .wired = wired});
        sendRecording();
        QVERIFY(desk().script.starts_with("\nreset"));
        QVERIFY(showsRecording(desk().script, monochrome));
        QCOMPARE(wireOfStatements(desk().script), wireOf(compilePath(recordingPath(monochrome)).stream));
        QCOMPARE(desk().complaints, "");
        if (model != Model::RaspberryPi || wired != Wired::I2c)
            QCOMPARE(std::lround(desk().fastestClockHz), wired == Wired::I2c ? 400'000 : 10'000'000);
    }

    void colourAndI2cRecordingsGoOverSpi() {
        for (const Model model : {Model::Ft232h, Model::RaspberryPi}) {
            for (const char* name : {"adafruit-ssd1351-rot0", "luma-ssd1306-128x32-i2c"}) {
                standin::plug({.model = model});
                sendRecording(name);
                QVERIFY2(showsRecording(desk().script, name), name);
            }
        }
    }

    void sigrokReadsTheVeryBytes() {
        const Program program = compilePath(recordingPath("luma-ssd1306-128x32-i2c"));
        for (const Wired wired : {Wired::Spi, Wired::Spi3Wire, Wired::I2c}) {
            standin::plug({.model = Model::Ft232h, .wired = wired, .recordsWaveform = true});
            send(optionsForDesk(), program);
            QCOMPARE(decoded(desk().waveform, wired), wireOf(program.stream));
        }
    }

    void pyftdiAgreesWithTheStandIn() {
#ifdef __SANITIZE_ADDRESS__
        QSKIP("Python cannot load a library that was built with AddressSanitizer");
#endif
        const std::string sent = "C:AE C:81 C:7F D:00 D:FF D:5A";
        QCOMPARE(runPyftdi("spi", {"00AE817F", "4000FF5A"}).err, "");
        QCOMPARE(wireOfStatements(readBytes(folder_.filePath("py.oled"))), sent);
        QCOMPARE(decoded(readBytes(folder_.filePath("py.vcd")), Wired::Spi), sent);

        QCOMPARE(runPyftdi("i2c", {"3C00AE817F", "3C4000FF5A"}).err, "");
        QCOMPARE(wireOfStatements(readBytes(folder_.filePath("py.oled"))), sent);
        QCOMPARE(decoded(readBytes(folder_.filePath("py.vcd")), Wired::I2c), sent);
        VERIFY_CONTAINS(runPyftdi("i2c", {"3D00"}).out, "NACK 3D");
    }

    void everyFtdiPinCanBeMoved() {
        standin::plug({.model = Model::Ft2232h,
                       .clockPin = 7,
                       .dataPin = 9,
                       .selectPin = 15,
                       .dataCommandPin = 0,
                       .resetPin = 8});
        send({.bridge = "ftdi:1-4:B", .pins = "clock=AD7,data=AC1,cs=AC7,dc=AD0,reset=AC0"},
             compilePath(recordingPath(monochrome)));
        QVERIFY(desk().script.starts_with("\nreset") && showsRecording(desk().script, monochrome));
        QCOMPARE(desk().endpoint, 0x04);
    }

    void aFrameIsOneUsbWrite() {
        standin::plug({.model = Model::Ft232h});
        const Program program = compileText("panel ssd1306-128x64\npattern logo"); // Eight pages, 16 changes of D/C.
        const BridgeSetup setup = settleBridge({"ftdi"}, program);
        Sender sender(open(setup), setup, program.chip());
        const long before = desk().writes;
        sender.play(program.stream);
        QCOMPARE(desk().writes - before, 1);
    }

    void powerUpAndTheScriptsWaitsKeepTheirOrder() {
        standin::plug({.model = Model::Ft232h});
        const Program program = compileText("panel nhd-1.5-128128g\ncmd AE\nreset\nwait 7ms\ncmd AF");
        const BridgeSetup setup = settleBridge({"ftdi"}, program);
        Sender sender(open(setup), setup, program.chip(), [](Duration time) {
            if (time > Duration::zero())
                desk().script += "\nwait " + formatDuration(time);
            return true;
        });
        sender.powerUp();
        sender.play(program.stream);
        QCOMPARE(desk().script, "\nreset\nwait 300ms\ncmd AE\nreset\nwait 7ms\ncmd AF");
    }

    void withNoResetPinCommandsStandIn() {
        standin::plug({.model = Model::Mcp2221, .wired = Wired::I2c});
        send({.bridge = "mcp2221", .pins = "reset=none"}, compileText("panel ssd1306-128x64\ndisplay on"));
        const Rig rig("panel ssd1306-128x64\ninverse on\ncmd 81" + desk().script);
        QVERIFY(desk().script.find("reset") == std::string::npos);
        QCOMPARE(rig.reg(Reg::Inverse), 0);
        QCOMPARE(rig.reg(Reg::Contrast), 0x7F);
    }

    void aScanFindsEitherAddress() {
        for (const Model model : {Model::Ft232h, Model::Mcp2221, Model::RaspberryPi}) {
            for (const Byte address : {Byte{0x3C}, Byte{0x3D}}) {
                standin::plug({.model = model, .wired = Wired::I2c, .address = address});
                QCOMPARE(scanI2c(*open(settleScan(optionsForDesk()))), std::vector{address});
            }
        }
    }

    void eachFaultIsToldApart_data() {
        addBridgeRows();
    }
    void eachFaultIsToldApart() {
        QFETCH(Model, model);
        QFETCH(Wired, wired);
        const auto faultWith = [&](standin::Desk broken) {
            broken.model = model;
            broken.wired = wired;
            standin::plug(broken);
            return faultOf([&] { sendRecording(); });
        };
        QCOMPARE(faultWith({.forbidden = true}).first, Fault::NoPermission);
        VERIFY_CONTAINS(faultWith({.forbidden = true}).second, "60-oledlab.rules");
        QCOMPARE(faultWith({.claimed = true}).first, Fault::Busy);
        QCOMPARE(faultWith({.unplugAfter = 700}).first, Fault::Unplugged);
        QCOMPARE(faultWith({.hangAfter = 700}).first, Fault::Timeout);
        if (wired == Wired::I2c)
            QCOMPARE(faultWith({.address = 0x3D}).first, Fault::Nack);
    }

    void ftdiChecksEveryAck() {
        const Program program = compileText("panel ssd1306-128x64\naddressing horizontal\nclear");
        standin::plug({.model = Model::Ft232h, .wired = Wired::I2c});
        send(optionsForDesk(), program);
        const long all = standin::never - desk().nackAfter;
        for (const long acked : {0L, 1L, 5L, 766L, 767L, 768L, all - 1}) {
            standin::plug({.model = Model::Ft232h, .wired = Wired::I2c, .nackAfter = acked});
            QCOMPARE(faultOf([&] { send(optionsForDesk(), program); }).first, Fault::Nack);
        }
        standin::plug({.model = Model::Ft232h, .wired = Wired::I2c, .stuck = Stuck::ForEver});
        QCOMPARE(faultOf([&] { sendRecording(); }).first, Fault::StuckBus);
    }

    void aPanelThatGivesNoAckCanBeUsed() {
        for (const Model model : {Model::Ft232h, Model::RaspberryPi}) {
            standin::plug({.model = model, .wired = Wired::I2c, .givesNoAck = true});
            VERIFY_CONTAINS(faultOf([&] { sendRecording(); }).second, "--no-ack");
            standin::plug({.model = model, .wired = Wired::I2c, .givesNoAck = true});
            BridgeOptions options = optionsForDesk();
            options.ignoresAck = true;
            send(options, compilePath(recordingPath(monochrome)));
            QVERIFY(showsRecording(desk().script, monochrome));
            QVERIFY(scanI2c(*open(settleScan(options))).empty());
        }
    }

    void aUsbAdapterOnLinuxGetsShortWrites() {
        const QTemporaryDir root;
        for (const char* folder : {"dev", "sys/class/i2c-dev", "sys/devices/usb1/1-4/i2c-7"})
            QDir(root.path()).mkpath(folder);
        writeBytes(root.filePath("dev/i2c-7"), "");
        QVERIFY(QFile::link(root.filePath("sys/devices/usb1/1-4/i2c-7"), root.filePath("sys/class/i2c-dev/i2c-7")));
        standin::plug({.model = Model::RaspberryPi, .wired = Wired::I2c, .isUsbAdapter = true});
        const BridgeOptions options{.bridge = "linux:" + root.filePath("dev/i2c-7").toStdString(),
                                    .pins = "reset=none"};
        send(options, compilePath(recordingPath(monochrome)));
        QVERIFY(showsRecording(desk().script, monochrome));
        QCOMPARE(scanI2c(*open(settleScan(options))), std::vector<Byte>{0x3C});
    }

    void resetStaysHighOnceLinuxLetsGo() {
        standin::plug({.model = Model::RaspberryPi});
        sendRecording();
        QVERIFY(desk().isResetPulledUp);
    }

    void twoFtdiChipsAreNeverGuessedBetween() {
        const Program program = compileText("panel ssd1306-128x64\ndisplay on");
        standin::plug({.model = Model::Ft2232h, .hasTwin = true});
        VERIFY_CONTAINS(faultOf([&] { send({"ftdi"}, program); }).second, "ftdi:1-4 (FT2232H) or ftdi:1-5 (FT2232H)");
        QCOMPARE(desk().opens, 0);
        send({"ftdi:1-4"}, program);
        VERIFY_CONTAINS(desk().script, "AF");
        standin::plug({.model = Model::Ft2232h, .lacksWinUsb = true});
        VERIFY_CONTAINS(faultOf([&] { send({"ftdi"}, program); }).second, "Zadig");
        standin::plug({.model = Model::Ft4232h});
        VERIFY_CONTAINS(faultOf([&] { send({.bridge = "ftdi:B", .pins = "dc=AC0"}, program); }).second, "no AC pins");
    }

    void theMcp2221RecoversAStuckBus() {
        for (const Stuck stuck : {Stuck::UntilCancel, Stuck::UntilPanelReset, Stuck::UntilRestart}) {
            standin::plug({.model = Model::Mcp2221, .wired = Wired::I2c, .stuck = stuck});
            sendRecording();
            QVERIFY(showsRecording(desk().script, monochrome));
            QCOMPARE(desk().complaints, "");
        }
        standin::plug({.model = Model::Mcp2221, .wired = Wired::I2c, .stuck = Stuck::ForEver});
        QCOMPARE(faultOf([&] { sendRecording(); }).first, Fault::StuckBus);
    }

    void whatIsAbsentIsNoDevice() {
        standin::plug({.model = Model::Ft232h});
        const Program program = compileText("panel ssd1306-128x64");
        const std::string onPi = "linux:" + folder_.path().toStdString();
        // The last is there, but with no Pi plugged in the kernel answers for an ordinary file.
        for (const std::string& name :
             std::vector<std::string>{"mcp2221", "ftdi:1-5", "ftdi:B", onPi + "/spidev9.9", onPi + "/i2c-1"})
            QCOMPARE(faultOf([&] { send({name}, program); }).first, Fault::NoDevice);
    }

    void listingOpensNothing() {
        standin::plug({.model = Model::Ft2232h});
        QCOMPARE(namesOf(listUsbBridges()), (std::vector<std::string>{"ftdi:1-4", "ftdi:1-4:B"}));
        QCOMPARE(desk().opens, 0);
        QCOMPARE(listLinuxBridges(folder_.path().toStdString()).size(), 2U);
    }
};

OLEDLAB_SUITE(DevicesTest)

} // namespace oledlab::test

#include "devices_test.moc"
