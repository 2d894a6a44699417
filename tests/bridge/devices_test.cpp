// The bridges on their real libraries, with the stand-in beneath those.
#include "base/numbers.h"
#include "base/words.h"
#include "bridge/devices.h"
#include "bridge/usb.h"
#include "bridge/wch_i2c.h"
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

    static bool isCh347(Model model) {
        return model == Model::Ch347 || model == Model::Ch347Hid || model == Model::Ch347f;
    }

    BridgeOptions optionsForDesk() const {
        const bool isI2c = desk().wired == Wired::I2c;
        const std::string onPi = "linux:" + folder_.filePath(isI2c ? "i2c-1" : "spidev0.0").toStdString();
        return {desk().model == Model::RaspberryPi ? onPi
                : desk().model == Model::Mcp2221   ? "mcp2221"
                : desk().model == Model::Ch341     ? "ch341"
                : isCh347(desk().model)            ? "ch347"
                                                   : "ftdi",
                {isI2c                        ? BusKind::I2c
                 : desk().wired == Wired::Spi ? BusKind::Spi
                                              : BusKind::Spi3Wire}};
    }

    static void send(const BridgeOptions& options, const Program& program) {
        const BridgeSetup setup = settleBridge(options, program);
        Sender sender(openDevice(setup), setup, program.chip(), skipWaits);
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
        for (const auto& [name, model] : {std::pair{"CH341A", Model::Ch341},
                                          {"CH347T", Model::Ch347},
                                          {"CH347T HID", Model::Ch347Hid},
                                          {"CH347F", Model::Ch347f}}) {
            QTest::addRow("%s SPI", name) << model << Wired::Spi;
            QTest::addRow("%s I2C", name) << model << Wired::I2c;
        }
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
            // The WCH chips first ask at the reserved address 02.
            if (lines[index].endsWith("NACK") && statements.ends_with("i2c 02"))
                continue;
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
            QCOMPARE(std::lround(desk().fastestClockHz), wired == Wired::I2c     ? 400'000
                                                         : model == Model::Ch341 ? 1'500'000
                                                         : isCh347(model)        ? 7'500'000
                                                                                 : 10'000'000);
    }

    void colourAndI2cRecordingsGoOverSpi() {
        for (const Model model : {Model::Ft232h, Model::Ch341, Model::Ch347Hid, Model::RaspberryPi}) {
            for (const char* name : {"adafruit-ssd1351-rot0", "luma-ssd1306-128x32-i2c"}) {
                standin::plug({.model = model});
                sendRecording(name);
                QVERIFY2(showsRecording(desk().script, name), name);
            }
        }
    }

    void sigrokReadsTheVeryBytes() {
        const Program program = compilePath(recordingPath("luma-ssd1306-128x32-i2c"));
        for (const auto& [model, wired] : {std::pair{Model::Ft232h, Wired::Spi},
                                           {Model::Ft232h, Wired::Spi3Wire},
                                           {Model::Ft232h, Wired::I2c},
                                           {Model::Ch341, Wired::Spi},
                                           {Model::Ch341, Wired::I2c},
                                           {Model::Ch347, Wired::Spi},
                                           {Model::Ch347, Wired::I2c}}) {
            standin::plug({.model = model, .wired = wired, .recordsWaveform = true});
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
        Sender sender(openDevice(setup), setup, program.chip());
        const long before = desk().writes;
        sender.play(program.stream);
        QCOMPARE(desk().writes - before, 1);
    }

    void powerUpAndTheScriptsWaitsKeepTheirOrder() {
        standin::plug({.model = Model::Ft232h});
        const Program program = compileText("panel nhd-1.5-128128g\ncmd AE\nreset\nwait 7ms\ncmd AF");
        const BridgeSetup setup = settleBridge({"ftdi"}, program);
        Sender sender(openDevice(setup), setup, program.chip(), [](Duration time) {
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
        for (const Model model : {Model::Ft232h, Model::Mcp2221, Model::Ch341, Model::Ch347, Model::RaspberryPi}) {
            for (const Byte address : {Byte{0x3C}, Byte{0x3D}}) {
                standin::plug({.model = model, .wired = Wired::I2c, .address = address});
                QCOMPARE(scanI2c(*openDevice(settleScan(optionsForDesk()))), std::vector{address});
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
        for (const Model model : {Model::Ft232h, Model::Ch341, Model::Ch347, Model::RaspberryPi}) {
            standin::plug({.model = model, .wired = Wired::I2c, .givesNoAck = true});
            VERIFY_CONTAINS(faultOf([&] { sendRecording(); }).second, "--no-ack");
            standin::plug({.model = model, .wired = Wired::I2c, .givesNoAck = true});
            BridgeOptions options = optionsForDesk();
            options.ignoresAck = true;
            send(options, compilePath(recordingPath(monochrome)));
            QVERIFY(showsRecording(desk().script, monochrome));
            QVERIFY(scanI2c(*openDevice(settleScan(options))).empty());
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
        QCOMPARE(scanI2c(*openDevice(settleScan(options))), std::vector<Byte>{0x3C});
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
        QCOMPARE(faultOf([&] { send({"ftdi"}, program); }).first, Fault::NoDriver);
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

    /// flashrom asks a flash chip for its id with 9F, and keeps many transfers under way.
    void flashromAgreesWithTheCh341StandIn() {
#ifdef __SANITIZE_ADDRESS__
        QSKIP("flashrom cannot load a library that was built with AddressSanitizer");
#endif
        const Ran ran = runProgram("env", {QString("LD_PRELOAD=") + STAND_IN_LIBRARY, "STAND_IN=ch341 waveform",
                                           "STAND_IN_OUT=" + folder_.filePath("rom"), "/usr/sbin/flashrom", "-p",
                                           "ch341a_spi", "-c", "W25Q32.V"});
        VERIFY_CONTAINS(ran.out, "No EEPROM/flash device found");
        QCOMPARE(readBytes(folder_.filePath("rom.complaints")), "");
        QCOMPARE(decoded(readBytes(folder_.filePath("rom.vcd")), Wired::Spi), "D:9F D:FF D:FF D:FF");
    }

    void wchPacketsKeepToTheirLimits() {
        // The figures of frank-zago's driver: the address and 27 bytes fill the first packet, and 29 a later one.
        const std::vector<wch::I2cPacket> packets = wch::packetsOf(0x3C, std::vector<Byte>(27 + 29), 32);
        QCOMPARE(packets.size(), 3U);
        QCOMPARE(hexBytes(Bytes(packets[0].steps).first(4)), "AA 74 9C 78");
        QCOMPARE(packets[1].busBytes, 29U);
        QCOMPARE(hexBytes(packets[2].steps), "AA 75 00");

        // Every length about a packet's or a report's end, and those whose low byte is 0.
        for (const Model model : {Model::Ch341, Model::Ch347Hid}) {
            for (const Wired wired : {Wired::Spi, Wired::I2c}) {
                standin::plug({.model = model, .wired = wired});
                const std::unique_ptr<Bridge> bridge = openDevice(settleBridge(optionsForDesk(), ssd1306()));
                for (const std::size_t near : {0U, 26U, 54U, 59U, 243U, 250U, 494U, 504U}) {
                    for (std::size_t size = near + 1; size < near + 7; ++size) {
                        desk().script.clear();
                        const std::vector<Byte> bytes(size, static_cast<Byte>(size));
                        bridge->write(std::array{Burst{true, bytes}});
                        QCOMPARE(wireOfStatements(desk().script), wireOfStatements("data " + hexBytes(bytes)));
                    }
                }
                QCOMPARE(desk().complaints, "");
            }
        }
    }

    void wchChipsCopeWithWhatTheyFind() {
        for (const Model model : {Model::Ch341, Model::Ch347}) {
            standin::plug({.model = model, .wired = Wired::I2c, .hasKernelDriver = true, .hasStaleReply = true});
            sendRecording();
            QVERIFY(showsRecording(desk().script, monochrome));
            standin::plug({.model = model});
            openDevice(settleBridge(optionsForDesk(), ssd1306()));
            QCOMPARE(desk().script, ""); // Opening makes no glitch on RES#.
            standin::plug({.model = model, .wired = Wired::I2c, .stuck = Stuck::ForEver});
            QCOMPARE(faultOf([&] { sendRecording(); }).first, Fault::StuckBus);
            standin::plug({.model = model, .wired = Wired::I2c, .nackAfter = 100});
            QCOMPARE(faultOf([&] { sendRecording(); }).first, Fault::Nack);
            standin::plug({.model = model, .hasTwin = true});
            VERIFY_CONTAINS(faultOf([&] { sendRecording(); }).second, "name one");
            standin::plug({.model = model, .lacksWinUsb = true});
            VERIFY_CONTAINS(faultOf([&] { sendRecording(); }).second, "Zadig");
        }
    }

    void wchClocksAreRoundedDown() {
        for (const auto& [model, wired, wanted, made] : {std::tuple{Model::Ch341, Wired::I2c, 399'000U, 100'000},
                                                         {Model::Ch347, Wired::I2c, 99'000U, 20'000},
                                                         {Model::Ch347, Wired::Spi, 4'000'000U, 3'750'000},
                                                         {Model::Ch347f, Wired::Spi, 900'000U, 468'750}}) {
            standin::plug({.model = model, .wired = wired});
            BridgeOptions options = optionsForDesk();
            options.bus.clockHz = wanted;
            send(options, compileText("panel ssd1306-128x64\ndisplay on"));
            QCOMPARE(std::lround(desk().fastestClockHz), made);
        }
    }

    void ftdisOwnDriverTakesThePlaceOfLibusb() {
        for (const Wired wired : {Wired::Spi, Wired::I2c}) {
            standin::plug({.model = Model::Ft232h, .wired = wired, .hasD2xx = true});
            sendRecording();
            QVERIFY(showsRecording(desk().script, monochrome));
            QCOMPARE(desk().complaints, "");
        }
        const auto faultWith = [&](standin::Desk broken, const char* name = "ftdi") {
            broken.model = Model::Ft4232h;
            broken.hasD2xx = true;
            standin::plug(broken);
            return faultOf([&] { send({name}, compilePath(recordingPath(monochrome))); }).first;
        };
        QCOMPARE(faultWith({.claimed = true}), Fault::Busy);
        QCOMPARE(faultWith({.unplugAfter = 700}), Fault::Unplugged);
        QCOMPARE(faultWith({.hangAfter = 700}), Fault::Timeout);
        QCOMPARE(faultWith({.hasTwin = true, .claimed = true}), Fault::Busy); // The free one may be a debug probe.
        QCOMPARE(faultWith({.hasTwin = true}), Fault::NoDevice);
        QCOMPARE(namesOf(listUsbBridges()),
                 (std::vector<std::string>{"ftdi:FT7ZQ1", "ftdi:FT7ZQ1:B", "ftdi:port15", "ftdi:port15:B"}));
        QCOMPARE(desk().opens, 0);
        QCOMPARE(faultWith({.hasTwin = true}, "ftdi:FT7ZQ1:B"), std::nullopt);
        QCOMPARE(desk().endpoint, 0x04);
    }

    void twoHidChipsAreToldApartOnAnySystem() {
        const auto assigned = [](const std::vector<std::string>& paths) {
            UsbChip first{BridgeKind::Mcp2221, {}, "1-4"}, second{BridgeKind::Mcp2221, {}, "1-4.2"};
            assignHidPaths(std::array{&first, &second}, paths);
            return first.place + "=" + first.hidPath + " " + second.place + "=" + second.hidPath;
        };
        QCOMPARE(assigned({"1-4.2:1.2", "1-4:1.2"}), "1-4=1-4:1.2 1-4.2=1-4.2:1.2");
        QCOMPARE(assigned({"DevSrvsID:42", "DevSrvsID:17"}), "1=DevSrvsID:17 2=DevSrvsID:42");
    }
};

OLEDLAB_SUITE(DevicesTest)

} // namespace oledlab::test

#include "devices_test.moc"
