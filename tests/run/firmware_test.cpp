#include "workshop.h"

#include "app/shared/run/builder.h"
#include "app/shared/run/sketch.h"
#include "timeline/timeline.h"

namespace oledlab::test {

class FirmwareTest : public QObject {
    Q_OBJECT

    static bool isAlive(int process) {
        QFile status(QString("/proc/%1/stat").arg(process));
        return status.open(QIODevice::ReadOnly) && !status.readAll().contains(") Z ");
    }

private slots:
    void everyBusGivesThePicture_data() {
        QTest::addColumn<QString>("options");
        QTest::addColumn<QString>("found");
        const std::pair<const char*, const char*> buses[] = {
            {"hardware I2C", "i2c, with res=8,address=3C."},
            {"software I2C", "i2c, with clk=6,data=5,res=8,address=3D."},
            {"hardware SPI", "spi, with dc=9,cs=10,res=8."},
            {"software SPI", "spi, with clk=6,data=5,dc=9,cs=10,res=8."},
            {"3-wire SPI", "spi-3wire, with clk=6,data=5,cs=10,res=8."},
            {"8080", "8080, with clk=6,dc=9,cs=10,res=8,d0=30"}};
        for (const char* route : {"", " --emulate"})
            for (int bus = 0; bus < 6; ++bus)
                QTest::addRow("%s%s", buses[bus].first, route)
                    << QString("--input A1=%1 --board %2%3").arg(bus).arg(bus == 5 ? "mega" : "uno", route)
                    << buses[bus].second;
        QTest::newRow("Leonardo") << "--input A1=0 --board leonardo --emulate" << buses[0].second;
        QTest::newRow("stated pins") << "--input A1=2 --pins DC=D9,cs=PB2,res=none"
                                     << "spi, with dc=9,cs=10.";
    }

    void everyBusGivesThePicture() {
        QFETCH(QString, options);
        QFETCH(QString, found);
        const Workshop shop;
        const Ran ran = shop.run(testSketch("Buses"), options + " --for 500ms");
        QVERIFY2(ran.status == 0, ran.err.c_str());
        VERIFY_CONTAINS(ran.err, found.toStdString());
        QVERIFY(shop.picture() == testPicture(1));
        QVERIFY(std::chrono::abs(Timeline(compileText(shop.script())).duration() - std::chrono::milliseconds(500)) <
                std::chrono::milliseconds(3));
    }

    void aWrongPinIsDoubted() {
        VERIFY_CONTAINS(Workshop().run(testSketch("Buses"), "--for 1s --input A1=2 --pins dc=3,cs=10").err,
                        "Pin 3 is taken for D/C, and has had one level");
    }

    void inputsReachBothRoutesAndRunsRepeat() {
        for (const QString route : {"", " --emulate"}) {
            const Workshop shop;
            const QString options =
                "--for 2s --press 2@300ms --press PD4@600ms+200ms --press 2@1100ms --type 77@1500ms" + route;
            const Ran ran = shop.run(testSketch("Buses/Buses.ino"), options);
            QCOMPARE(ran.out, "1\r\n2\r\n18\r\n19\r\n77\r\n");
            QVERIFY(shop.picture() == testPicture(77));
            const std::string first = shop.script();
            VERIFY_CONTAINS(shop.run(testSketch("Buses"), options + " --press 12@0ms").err, "not seen to read pin 12");
            QVERIFY(shop.script() == first);
        }
    }

    void theCoreGivesWhatArduinosOwnGives() {
        const Workshop shop;
        const QString options = "--for 1s --type \"x-31 2.75 the end tail;\"@100ms";
        const Ran real = shop.run(testSketch("Language"), options + " --emulate");
        VERIFY_CONTAINS(real.out, "-31\r\n2.75\r\n1\r\n tail\r\n");
        const Ran host = shop.run(testSketch("Language"), options);
        QCOMPARE(QString::fromStdString(host.out).split("\r\n"), QString::fromStdString(real.out).split("\r\n"));
        VERIFY_CONTAINS(host.err, "Wire holds 32");
        VERIFY_CONTAINS(host.err, "an int has 32 bits");
        VERIFY_CONTAINS(host.err, "Nothing answers at the I2C address 68");
        VERIFY_CONTAINS(shop.script(), " 1E 1F\n");
    }

    void theStandInsAreOffline() {
        const Workshop shop;
        const Ran ran =
            shop.run(sourcePath("tests/run/Services/Services.ino"), "--for 3s --input 34=1234 --press 27@2500ms");
        VERIFY_CONTAINS(ran.err, "for the ESP32");
        VERIFY_CONTAINS(ran.err, "oledlab is offline");
        const qint64 from1900 =
            QDateTime({1900, 1, 1}, {0, 0}, Qt::UTC).secsTo(QDateTime({2026, 6, 1}, {10, 9}, Qt::UTC));
        const std::size_t services = ran.out.find("pins");
        QCOMPARE(ran.out.substr(0, services), "home 192.0.2.10\r\n-1\r\n2026-06-01 06:09:00\r\n" +
                                                  std::to_string(from1900) + "\r\n-7 9 stored\n1:6\n2:13\n3:20\n");
        QVERIFY(shop.picture() == testPicture(3));
        // The sketch says where each of these comes from.
        const QStringList expected{"pins 4 15 16 21",
                                   "registers 1 0 1 0 1",
                                   "gpio 1 0 1234",
                                   "notices 2 1 0 1 0 1 5 0",
                                   "groups 1 0 3 2",
                                   "mutex 1 1 0 0 0 1",
                                   "timers 3 1 0 4 259 2 5",
                                   "events 5:8 4 7 192.0.2.10 1",
                                   "calendar 1 2026 12:09 10:09",
                                   "fifo 8 0",
                                   "base64 Zg== Zm8= Zm9v Zm9vYmFy",
                                   "files 0 0 0 0 1 7",
                                   "pixels ff0000 ffff00 ff 0 10203 0",
                                   "sleep 4 50 2 25",
                                   ""};
        QCOMPARE(QString::fromStdString(ran.out.substr(services)).split('\n'), expected);
        VERIFY_CONTAINS(ran.err, "SD card, and there is none");
        VERIFY_CONTAINS(ran.err, "nobody is in range");
    }

    void theBoardIsGuessed_data() {
        QTest::addColumn<QString>("code");
        QTest::addColumn<QString>("board");
        QTest::newRow("WiFi") << "#include <WiFi.h>"
                              << "esp32";
        QTest::newRow("ThingPulse's header") << "#include \"SSD1306.h\""
                                             << "esp32";
        QTest::newRow("its own header") << "#include \"OLEDDisplay.h\""
                                        << "uno";
        QTest::newRow("a modem") << "#include <WiFiEsp.h>"
                                 << "uno";
        QTest::newRow("Heltec's pins") << "int pin = RST_OLED;"
                                       << "esp32";
        QTest::newRow("its own pins") << "const int RST_OLED = 4;"
                                      << "uno";
        QTest::newRow("zones") << "#include <TZ.h>"
                               << "esp8266";
        QTest::newRow("two cores") << "void setup1() {}"
                                   << "pico";
    }

    void theBoardIsGuessed() {
        QFETCH(QString, code);
        QFETCH(QString, board);
        const Workshop shop;
        shop.write("OLEDDisplay.h", "");
        const QString sketch = shop.write("a.ino", code.toStdString() + "\nvoid setup() {}\nvoid loop() {}\n");
        QCOMPARE(QString::fromStdString(Sketch::read(sketch, {}).likeliestBoard().name), board);
    }

    void aFaultEndsClearlyAndKeepsThePicture_data() {
        QTest::addColumn<int>("fault");
        QTest::addColumn<QString>("message");
        QTest::newRow("null") << 1 << "Faults.ino:21: error: The sketch crashed: it used a bad pointer";
        QTest::newRow("division") << 2 << "Faults.ino:22: error: The sketch crashed: it divided";
        QTest::newRow("recursion") << 3 << "overflowed its stack";
        QTest::newRow("loop") << 4 << "Faults.ino:43: error: The sketch is in an endless loop";
        QTest::newRow("exit") << 5 << "calling exit()";
        QTest::newRow("memory") << 6 << "Faults.ino:28: error: The sketch ran out of memory";
        QTest::newRow("flood") << 7 << "flooded";
    }

    void aFaultEndsClearlyAndKeepsThePicture() {
        QFETCH(int, fault);
        QFETCH(QString, message);
        const Workshop shop;
        const Ran ran = shop.run(testSketch("Faults"), QString("--for 1s --input A1=%1").arg(fault));
        VERIFY_CONTAINS(ran.err, message.toStdString());
        QCOMPARE(ran.status, 1);
        QVERIFY(shop.picture() == testPicture(1));
    }

    void noChildOutlivesAKill() {
        const Workshop shop;
        QProcess cli;
        cli.start(QCoreApplication::applicationDirPath() + "/oledlab-cli",
                  shop.arguments(testSketch("Faults"), "--for 80000s --input A1=8"));
        QByteArray printed;
        QTRY_VERIFY_WITH_TIMEOUT((printed += cli.readAllStandardOutput()).count('\n') == 2, 120'000);
        const int grandchild = printed.split('\n')[0].trimmed().toInt(),
                  sketch = printed.split('\n')[1].trimmed().toInt();
        QVERIFY(isAlive(sketch) && isAlive(grandchild));
        cli.kill();
        cli.waitForFinished();
        QTRY_VERIFY(!isAlive(sketch) && !isAlive(grandchild));
    }

    void anImageRunsAsHexAndAsElf() {
        const Workshop shop;
        QCOMPARE(runProgram("avr-gcc",
                            {"-mmcu=attiny85", "-Os", "-std=c99", testSketch("usi.c"), "-o", shop.path("usi.elf")})
                     .status,
                 0);
        QCOMPARE(runProgram("avr-objcopy", {"-O", "ihex", shop.path("usi.elf"), shop.path("usi.hex")}).status, 0);
        for (const char* image : {"usi.elf", "usi.hex"}) {
            const Ran ran = shop.run(shop.path(image), "--for 200ms");
            VERIFY_CONTAINS(ran.err, "for the ATtiny85, at 8MHz");
            VERIFY_CONTAINS(ran.err, "clk=PB2,data=PB0");
            QVERIFY(shop.picture() == testPicture(1));
        }
        const Ran absent = shop.run(shop.path("usi.hex"), "--for 1s --mcu atmega4809 --clock 16MHz");
        VERIFY_CONTAINS(absent.err, "simavr has no chip 'atmega4809'");
        QCOMPARE(absent.status, 2);
        QVERIFY(shop.picture() == testPicture(1)); // The earlier script is as it was.
        QCOMPARE(runCli({"run", shop.path("usi.hex"), "--panel", "ssd1306-128x64", "--for", "1s", "-o",
                         shop.path("usi.hex")})
                     .status,
                 2);
    }

    void aSketchThatUsesRegistersIsEmulated() {
        const Workshop shop;
        const Ran ran = shop.run(
            shop.write("a.ino", "#include <TestPanel.h>\nTestPanel panel;\nvoid setup() { panel.begin(HardwareSpi); "
                                "panel.draw(DDRB); }\nvoid loop() {}\n"),
            "--for 100ms");
        VERIFY_CONTAINS(ran.err, "needs a real AVR (a.ino:3)");
        QVERIFY(shop.picture() == testPicture(0b101111)); // Pins 8, 9, 10, 11 and 13 are outputs.
    }

    void filesBuildAsPeopleSaveThem() {
        const Workshop shop;
        const std::string text = "#include <testpanel.h>\r\n#include \"PARTS\\Seed.H\"\r\nTestPanel panel;\r\n"
                                 "void setup() { panel.begin(HardwareI2c); drawIt(); }\r\nvoid loop() {}\r\n";
        const QString name = "it's $(a) {b} \"c\" ü.INO";
        shop.write("x/parts/seed.h", "\xEF\xBB\xBF#define SEED 9 // \xB0");
        shop.write("x/second tab.ino", "void drawIt() {\r panel.draw(SEED);\r}");
        const Ran ran =
            shop.run(shop.write("x/" + name, encodeText(text, {.unitBytes = 2, .hasBom = true})), "--for 300ms");
        QVERIFY2(ran.status == 0, ran.err.c_str());
        QVERIFY(shop.picture() == testPicture(9));

        VERIFY_CONTAINS(shop.run(shop.path("x/second tab.ino"), "--for 300ms").err, "is taken as a part of it's");

        shop.write("x/second tab.ino", "void drawIt() {\n\n  panel.drow(SEED);\n}");
        const Ran slip = shop.run(shop.path("x/" + name), "--for 300ms");
        QCOMPARE(slip.status, 2);
        VERIFY_CONTAINS(slip.err, shop.path("x/second tab.ino").toStdString() + ":3:9: error: ");
    }

    void whatIsMissingIsNamed() {
        const Workshop shop;
        shop.write("other.ino", "void setup() { not for this sketch }");
        const QString sketch = shop.write("a.ino", "\n#include <U8g2lib.h>\nvoid setup() {}\nvoid loop() {}\n");
        VERIFY_CONTAINS(shop.run(sketch, "--for 1s").err,
                        "a.ino:2:10: error: U8g2lib.h is missing. Install the library 'U8g2'");
        shop.write("a.ino", "void setup() {}\n");
        VERIFY_CONTAINS(shop.run(sketch, "--for 1s").err, "needs a setup() and a loop()");
        shop.write("a.ino", "void setup() { while (digitalRead(3)) {} }\nvoid loop() {}\n");
        const Ran silent = shop.run(sketch, "--for 1s");
        QCOMPARE(silent.status, 1);
        VERIFY_CONTAINS(silent.err, "can drive: 3.");
        VERIFY_CONTAINS(silent.err, "Nothing reached a panel in 1s");
        VERIFY_CONTAINS(
            runProgram("env", QStringList{"PATH=/absent", QCoreApplication::applicationDirPath() + "/oledlab-cli"} +
                                  shop.arguments(sketch, "--for 1s"))
                .err,
            "apt-get install arduino-builder");
    }

    void aPlatformIoProjectWithNoSecretsFileRuns() {
        const Workshop shop;
        shop.write("lib/WiFiManager/src/WiFiManager.h", "#include \"settings.h\"\nint own();\n");
        shop.write("lib/WiFiManager/src/own.cpp", "#include \"wifimanager.h\"\nint own() { return SETTING; }\n");
        shop.write("include/Settings.h", "#define SETTING 42\n");
        const QString main = shop.write("src/main.cpp", R"(#include <WiFi.h>
#include <unistd.h>
#include "WiFiManager.h"
#include "secrets.h"
char name[] = SECRET_SSID;
int timezone = 2, daylight = 1;
void setup() {
    WiFi.begin(name, password);
    sleep(2);
    Serial.printf("%d %d %d %ld", own(), timezone + daylight, MQTT_PORT, millis() / 1000);
}
void loop() {})");
        QCOMPARE(firmwareKindOf(main), FirmwareKind::Sketch);
        const Ran ran = shop.run(main, "--for 3s");
        VERIFY_CONTAINS(ran.err, "values for SECRET_SSID, password, MQTT_PORT");
        QCOMPARE(ran.out, "42 3 1 2");
    }

    void aRegisterAfterAnotherErrorIsEmulated() {
        const Workshop shop;
        const QString sketch = shop.write("own/own.ino", R"(#include <arduino.h>
void setup() {
    const int bits = 1 << SPE;
    SPCR = bits;
    Serial.begin(9600);
    Serial.print(SPCR);
}
void loop() {})");
        const Ran ran = shop.run(sketch, "--for 1s");
        VERIFY_CONTAINS(ran.err, "needs a real AVR (own.ino:4)");
        QCOMPARE(ran.out, "64"); // SPE is bit 6.
    }

    void aSelectThatStaysLowIsNotTakenForDc() {
        const Workshop shop;
        const QString sketch = shop.write("low/low.ino", R"(#include <SPI.h>
void command(byte value) { digitalWrite(9, LOW); SPI.transfer(value); digitalWrite(9, HIGH); }
void setup() {
    pinMode(9, OUTPUT); pinMode(10, OUTPUT); digitalWrite(10, HIGH); SPI.begin(); digitalWrite(10, LOW);
    const byte init[] = {0xAE, 0xA8, 0x3F, 0xDA, 0x12, 0xA1, 0xC8, 0x20, 0, 0x8D, 0x14, 0xAF};
    for (byte value : init) command(value);
    for (int at = 0; at < 1024; ++at) SPI.transfer(3 + 7 * (at % 128) + 13 * (at / 128));
}
void loop() { if (millis() > 2000) command(0xAE); delay(100); })");
        QVERIFY(shop.run(sketch, "--for 1500ms").err.find("dark") == std::string::npos);
        QVERIFY(shop.picture() == testPicture(3));
        VERIFY_CONTAINS(shop.run(sketch, "--for 3s").err, "The panel is dark at the end");
    }
};

OLEDLAB_SUITE(FirmwareTest)

} // namespace oledlab::test

#include "firmware_test.moc"
