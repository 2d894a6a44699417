#include "base/input_error.h"
#include "bridge/hookup.h"
#include "bridge/serial_packet.h"
#include "helpers.h"
#include "panel/panel_file.h"
#include "support/property.h"

#include <QRegularExpression>
#include <QTemporaryDir>

namespace oledlab::test {

class SetupTest : public QObject {
    Q_OBJECT

    /// The bus that is settled on, or the refusal.
    static std::string settled(const BridgeOptions& options, const std::string& script) {
        try {
            return settleBridge(options, compileText("panel " + script)).describeBus();
        } catch (const ValueError& error) {
            return error.what();
        }
    }

    static std::string wiring(const BridgeOptions& options, const char* panelId) {
        const Panel panel = findPanel(panelId);
        const Hookup hookup = hookupFor(settleBridge(options, panel, {}), panel);
        std::string text;
        for (const Wire& wire : hookup.wires)
            text += wire.bridgePin + " > " + wire.modulePin + "\n";
        for (const std::string& warning : hookup.warnings)
            text += warning + "\n";
        return text;
    }

private slots:
    void theDefaultClockIsTheDatasheets() {
        // Cycles of 100 ns, 250 ns and 220 ns, from 30 MHz divided by 3, 8 and 7.
        QCOMPARE(settled({"ftdi"}, "ssd1306-128x64"), "SPI at 10 MHz");
        QCOMPARE(settled({"ftdi"}, "ssd1305-128x64\nbus spi 20MHz"), "SPI at 3.75 MHz");
        QCOMPARE(settled({"FTDI"}, "nhd-1.5-128128g"), "SPI at 4.29 MHz");
        QCOMPARE(settled({"mcp2221"}, "ssd1309-128x64\nbus spi"), "I2C at 400 kHz, address 3C");
    }

    void theScriptChoosesTheBusAndAddress() {
        QCOMPARE(settled({"ftdi"}, "ssd1306-128x64\ni2c 50 00\ni2c 3D 00 AF"), "I2C at 400 kHz, address 3D");
        QCOMPARE(settled({"ftdi"}, "ssd1306-128x64\nbus spi-3wire"), "3-wire SPI at 10 MHz");
        QCOMPARE(settled({"serial:COM3"}, "ssd1306-128x64\nbus 8080"), "SPI at up to 1 MHz");
    }

    void fasterNeedsADeliberateChoice() {
        VERIFY_CONTAINS(settled({"ftdi", {BusKind::Spi, 0, 15'000'000}}, "ssd1306-128x64"), "at most 10MHz");
        QCOMPARE(settled({"ftdi", {BusKind::Spi, 0, 15'000'000}, true}, "ssd1306-128x64"), "SPI at 15 MHz");
        VERIFY_CONTAINS(settled({"mcp2221", {BusKind::I2c, 0, 1'000'000}, true}, "ssd1306-128x64"), "cannot make");
    }

    void impossiblePairingsAreRefusedWithTheReason() {
        VERIFY_CONTAINS(settled({"ftdi", {BusKind::I2c}}, "nhd-1.5-128128g"), "SSD1351 has no I2C");
        VERIFY_CONTAINS(settled({"mcp2221"}, "nhd-1.5-128128g"), "SSD1351 has no I2C");
        VERIFY_CONTAINS(settled({"mcp2221", {BusKind::Spi}}, "ssd1306-128x64"), "MCP2221A has no SPI");
        VERIFY_CONTAINS(settled({"ftdi", {BusKind::Spi3Wire}}, "ssd1305-128x64"), "no 3-wire");
        VERIFY_CONTAINS(settled({"linux:/dev/i2c-1", {BusKind::Spi}}, "ssd1306-128x64"), "is an I2C device");
        VERIFY_CONTAINS(settled({"ftdi"}, "nhd-1.5-128128g\nwords 1234"), "line 2 sends words");
        VERIFY_CONTAINS(settled({"fdti"}, "ssd1306-128x64"), "'ftdi'");
        VERIFY_CONTAINS(settled({"serial"}, "ssd1306-128x64"), "name the port");
    }

    void pinsCanBeMoved() {
        const auto pins = [](const char* text, BusKind bus = BusKind::Spi) -> std::string {
            try {
                return printPins(parsePins(text, BridgeKind::Ftdi, bus), BridgeKind::Ftdi, bus);
            } catch (const ValueError& error) {
                return error.what();
            }
        };
        QCOMPARE(pins(""), "clock=AD0,data=AD1,cs=AD3,dc=AD5,reset=AD6");
        QCOMPARE(pins(" DC = ac1 , reset=None,cs=4,"), "clock=AD0,data=AD1,cs=AD4,dc=AC1,reset=none");
        VERIFY_CONTAINS(pins("dc=AD6"), "dc and reset are both on AD6");
        VERIFY_CONTAINS(pins("dc=none"), "needs a pin");
        VERIFY_CONTAINS(pins("dc"), "does not choose a pin");
        VERIFY_CONTAINS(pins("reset=AD2", BusKind::I2c), "AD3 to AC7");
    }

    void wiringFollowsTheDatasheets() {
        const std::string spi = wiring({"ftdi"}, "nhd-2.23-12832");
        for (const char* wire : {"AD0 > 7 ", "AD1 > 8 ", "AD3 > 17 ", "AD5 > 4 ", "AD6 > 16 ", "GND > 20 BS1", "5 V"})
            VERIFY_CONTAINS(spi, wire);
        QVERIFY(spi.find("bare glass") == std::string::npos);
        const std::string i2c = wiring({"serial:COM3", {BusKind::I2c, 0x3D}}, "nhd-2.23-12832umb3");
        for (const char* wire :
             {"3.3 V > 18 BS1", "GND > 17 BS2", "3.3 V > 4 ", "D8 > 15 ", "level shifter", "pull-up"})
            VERIFY_CONTAINS(i2c, wire);
        const std::string glass = wiring({"ftdi", {BusKind::Spi3Wire}}, "nhd-1.5-128128g");
        for (const char* wire : {"3.3 V > 17 BS0", "GND > 20 D/C", "13 V > 2 VCC", "bare glass"})
            VERIFY_CONTAINS(glass, wire);
    }

    void onlyAModulesOwnDatasheetGivesPinNumbers() {
        const auto wiringOfFile = [](const std::string& json) {
            const QTemporaryDir folder;
            writeBytes(folder.filePath("mine.json"), json);
            return wiring({"ftdi"}, qPrintable(folder.filePath("mine.json")));
        };
        VERIFY_CONTAINS(wiring({"ftdi"}, "nhd-1.5-128128g"), "no supply; 1 µF to GND > 26 VDD");
        for (const std::string& json :
             {std::string(R"({"base": "nhd-1.5-128128g"})"), printPanel(findPanel("nhd-1.5-128128g"))}) {
            const std::string text = wiringOfFile(json);
            for (const char* wire : {"3.3 V > VCI and VDDIO", "no supply; 1 µF to GND > VDD",
                                     "13 V > VCC of bare glass", "If your module is like nhd-1.5-128128g: VSL"})
                VERIFY_CONTAINS(text, wire);
            QVERIFY2(!QString::fromStdString(text).contains(QRegularExpression("> \\d")), text.c_str());
        }
        const std::string own =
            wiringOfFile(R"({"chip": "SSD1351", "connector": {"logic": "3 VIN", "notes": ["Mind the flex."]}})");
        VERIFY_CONTAINS(own, "3.3 V > 3 VIN");
        VERIFY_CONTAINS(own, "Mind the flex.");
        // A breakout board calls its 3.3 V pin VCC.
        const std::string board = wiringOfFile(R"({"base": "nhd-1.5-128128g", "connector": {"logic": "1 VCC"}})");
        VERIFY_CONTAINS(board, "13 V > VCC of bare glass");
        VERIFY_CONTAINS(board, "never put it on a breakout board's VCC pin");
    }

    void whatCannotWorkIsSaid() {
        VERIFY_CONTAINS(wiring({"serial:COM3", {BusKind::Spi}, false, "dc=D13"}, "ssd1306-128x64"),
                        "D/C is on D13, which is also SCK");
        VERIFY_CONTAINS(wiring({"ftdi", {BusKind::Spi, 0, 10'000'000}}, "dd-12832we-1b"), "rated for at most 5MHz");
        VERIFY_CONTAINS(wiring({"ftdi:B"}, "nhd-2.23-12832"), "BD5 > 4 ");
        QVERIFY_THROWS_EXCEPTION(ValueError, wiring({"ftdi", {BusKind::Spi3Wire}}, "nhd-2.23-12832"));
    }

    void bareGlassGetsWhatItsDatasheetRequires() {
        const std::string text = wiring({"ftdi"}, "dd-12832we-1b");
        for (const char* words : {"GND > 1, 2 VLSS, 3 VSS, 24", "12.5 V > 23 VCC", "100 ms", "must float", "no margin"})
            VERIFY_CONTAINS(text, words);
        VERIFY_CONTAINS(wiring({"ftdi"}, "nhd-1.5-128128g"), "VSL");
        VERIFY_CONTAINS(wiring({"ftdi"}, "nhd-2.23-12832"), "120 mA");
        QCOMPARE(settled({"ftdi"}, "dd-12832we-1b"), "SPI at 5 MHz"); // 100 ns low and 100 ns high.
    }

    void noUdevLineNeedsAGroupToGrantAccess() {
        int grants = 0;
        for (const QString& line : QString::fromStdString(std::string(udevRule())).split('\n')) {
            grants += line.contains("uaccess");
            QVERIFY2(!line.contains("uaccess") || !line.contains("GROUP"), qPrintable(line));
        }
        QVERIFY(grants >= 3);
    }

    void aSerialFrameIsAsDocumented() {
        // The CRC is that of Python's binascii.crc_hqx(bytes([7, 4, 2, 0x81, 0]), 0xFFFF).
        QCOMPARE(hexBytes(encodeSerialPacket({7, 4, {0x81, 0x00}})), "00 05 07 04 02 81 03 FA E0 00");
        QCOMPARE(encodeSerialPacket({1, 5, std::vector<Byte>(SerialPacket::longestPayload)}).size(), 63U);
    }

    void aSerialFrameSurvivesOnlyUndamaged() {
        QVERIFY(holds([] {
            SerialPacket frame{static_cast<Byte>(anyInt(0, 255)), static_cast<Byte>(anyInt(0, 6))};
            for (int count = anyInt(0, SerialPacket::longestPayload); count > 0; --count)
                frame.payload.push_back(static_cast<Byte>(std::max(0, anyInt(-100, 255))));
            const std::vector<Byte> whole = encodeSerialPacket(frame);
            std::vector<Byte> inside(whole.begin() + 1, whole.end() - 1);
            RC_ASSERT(std::count(inside.begin(), inside.end(), 0) == 0);
            RC_ASSERT(decodeSerialPacket(inside) == frame);
            const auto victim = inside.begin() + anyInt(0, static_cast<int>(inside.size()) - 1);
            if (anyInt(0, 1) == 0)
                inside.erase(victim);
            else
                *victim ^= static_cast<Byte>(anyInt(1, 255));
            RC_ASSERT(!decodeSerialPacket(inside));
        }));
    }
};

OLEDLAB_SUITE(SetupTest)

} // namespace oledlab::test

#include "setup_test.moc"
