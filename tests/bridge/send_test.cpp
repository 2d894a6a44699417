// `send` and `bridges`, with the stand-in preloaded.
#include "helpers.h"
#include "support/process.h"

#include <QJsonDocument>
#include <QTemporaryDir>

namespace oledlab::test {

class SendTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const QString file_ = recordingPath("luma-ssd1306-128x32-i2c");

    Ran run(const QString& desk, const QStringList& arguments, const std::string& input = {}) const {
        return runProgram("env",
                          QStringList{"LD_PRELOAD=" STAND_IN_LIBRARY, "STAND_IN=" + desk,
                                      "STAND_IN_OUT=" + folder_.filePath("desk"),
                                      QCoreApplication::applicationDirPath() + "/oledlab-cli"} +
                              arguments,
                          input);
    }
    std::string arrived() const { return readBytes(folder_.filePath("desk.oled")); }
    bool openedNothing() const { return readBytes(folder_.filePath("desk.opens")) == "0"; }

private slots:
    void playsOnThePanel() {
        VERIFY_CONTAINS(run("ft232h", {"send", file_, "--bridge", "ftdi", "--bus", "spi"}).out, "SPI at 10 MHz");
        QVERIFY(showsRecording(arrived(), "luma-ssd1306-128x32-i2c"));
        QCOMPARE(run("mcp2221 i2c 3D", {"send", file_, "--bridge", "mcp2221", "--address", "0x3d"}).status, 0);
        QVERIFY(showsRecording(arrived(), "luma-ssd1306-128x32-i2c"));
    }

    void sendCanWaitForVcc() {
        const QStringList arguments{"send", file_, "--bridge", "ftdi", "--bus", "spi", "--wait-for-vcc"};
        QCOMPARE(run("ft232h", arguments).status, 2);
        QVERIFY(arrived().starts_with("\nreset\ncmd AE") && arrived().find("AF") == std::string::npos);
        // An argument that looks like the command is not taken for it.
        writeBytes(folder_.filePath("af.oled"), "panel ssd1306-128x64\ncmd 81 AF A6 AF A7");
        run("ft232h", QStringList(arguments).replaceInStrings(file_, folder_.filePath("af.oled")));
        QCOMPARE(arrived(), "\nreset\ncmd 81 AF A6");
        VERIFY_CONTAINS(run("ft232h", arguments, "\n").err, "Turn VCC on");
        QVERIFY(showsRecording(arrived(), "luma-ssd1306-128x32-i2c"));
    }

    void otherDevicesAndReadsAreLeftOutWithANote() {
        const Ran ran = run("ft232h i2c", {"send", "-", "--bridge", "ftdi"},
                            "panel ssd1306-128x64\ni2c 50 00 12\nread status\ni2c 3C 00 AF");
        VERIFY_CONTAINS(ran.err, "<stdin>:2: note:");
        VERIFY_CONTAINS(ran.err, "<stdin>:3: note:");
        QCOMPARE(arrived(), "\nreset\ni2c 3C 00 AF");
    }

    void hardwareFaultsExitWithThree() {
        const std::map<QString, const char*> messages{{"", "was not found"},
                                                      {"ft232h forbidden", "60-oledlab.rules"},
                                                      {"ft232h claimed", "is busy"},
                                                      {"ft232h i2c 3D", "NACK"},
                                                      {"ft232h i2c unplug", "was unplugged"}};
        for (const auto& [desk, message] : messages) {
            const Ran ran = run(desk, {"send", file_, "--bridge", "ftdi"});
            QCOMPARE(ran.status, 3);
            VERIFY_CONTAINS(ran.err, message);
        }
        const Ran ran = run("", {"send", file_, "--bridge", "serial:" + folder_.filePath("absent")});
        QCOMPARE(ran.status, 3);
        VERIFY_CONTAINS(ran.err, "was not found");
    }

    void badUsageExitsWithTwoAndOpensNothing() {
        for (const QStringList& wrong : {QStringList{"--clock", "1MHz"},
                                         {"--address", "78"},
                                         {"--bus", "usb"},
                                         {"--pins", "reset=AD1"},
                                         {"--panel", "nhd-1.5-128128g", "--bus", "i2c"}}) {
            QCOMPARE(run("ft232h i2c", QStringList{"send", file_, "--bridge", "ftdi"} + wrong).status, 2);
            QVERIFY(openedNothing());
        }
    }

    void listsScansAndPrints() {
        const std::string json = run("ft232h", {"bridges", "--json"}).out;
        QVERIFY(openedNothing());
        QCOMPARE(QJsonDocument::fromJson(QByteArray::fromStdString(json))["bridges"][0]["name"].toString(), "ftdi:1-4");
        QCOMPARE(run("ft232h i2c 3D", {"bridges", "--scan", "ftdi:1-4"}).out, "3D\n");
        VERIFY_CONTAINS(run("", {"send", file_, "--bridge", "ftdi", "--wiring"}).out, "AD1 and AD2");
        QCOMPARE(runCli({"bridges", "--sketch"}).out,
                 readBytes(sourcePath("resources/sketch/oledlab_bridge/oledlab_bridge.ino")));
        QCOMPARE(runCli({"bridges", "--udev-rule"}).out, readBytes(sourcePath("installers/udev/60-oledlab.rules")));
    }
};

OLEDLAB_SUITE(SendTest)

} // namespace oledlab::test

#include "send_test.moc"
