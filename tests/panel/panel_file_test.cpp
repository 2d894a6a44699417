#include "base/input_error.h"
#include "panel/light.h"
#include "panel/panel_file.h"
#include "support/harness.h"
#include "support/rig.h"

#include <QTemporaryDir>

namespace oledlab::test {

class PanelFileTest : public QObject {
    Q_OBJECT

    static std::string complaint(const std::string& json) {
        try {
            parsePanel(json, "my.json");
            return {};
        } catch (const InputError& error) {
            return error.what();
        }
    }

private slots:
    void builtInWiring() {
        struct Case {
            const char* id;
            int leftSegment, topCom, secondCom, bottomCom;
        };
        const std::array cases{Case{"nhd-2.23-12832", 127, 47, 15, 0},   Case{"nhd-2.23-12832umb3", 127, 47, 15, 0},
                               Case{"dd-12832we-1b", 127, 47, 15, 0},    Case{"nhd-1.5-128128g", 0, 127, 63, 0},
                               Case{"ssd1305-128x64", 131, 63, 31, 0},   Case{"ssd1309-128x64", 127, 63, 31, 0},
                               Case{"ssd1306-128x64", 127, 63, 31, 0},   Case{"ssd1306-128x32", 127, 31, 30, 0},
                               Case{"sh1106-128x64", 129, 63, 62, 0},    Case{"sh1107-128x64", 0, 95, 94, 32},
                               Case{"sh1107-128x128", 0, 0, 1, 127},     Case{"ssd1322-256x64", 112, 63, 62, 0},
                               Case{"ssd1327-128x128", 127, 127, 63, 0}, Case{"ssd1331-96x64", 95, 63, 31, 0},
                               Case{"ssd1306-64x48", 95, 55, 23, 0},     Case{"ssd1306-72x40", 99, 51, 19, 0},
                               Case{"ssd1306-96x16", 127, 15, 14, 0},    Case{"ssd1306-64x32", 95, 47, 15, 0},
                               Case{"ssd1351-128x96", 0, 111, 47, 0}};
        QCOMPARE(builtInPanels().size(), cases.size());
        for (const Case& each : cases) {
            const Panel panel = findPanel(each.id);
            QCOMPARE((std::array{panel.segmentAt(0), panel.comAt(0), panel.comAt(1), panel.comAt(panel.height - 1)}),
                     (std::array{each.leftSegment, each.topCom, each.secondCom, each.bottomCom}));
        }
    }

    void eachExampleSendsItsPanelsInit() {
        for (const Panel& panel : builtInPanels()) {
            const std::string example = readBytes(sourcePath("resources/examples/%1.oled").arg(panel.id.c_str()));
            const std::string init =
                wireOf(compileText(example.substr(0, example.find("  clear\n")) + "display on\nend").stream);
            QCOMPARE(init, wireOf(compileText(initScript(panel.id)).stream));
        }
    }

    void overridesChangeTheWiring() {
        QCOMPARE(compileText("panel ssd1305-128x64 first-column=2").panel.segmentAt(0), 129);
        QCOMPARE(compileText("panel ssd1306-128x32 com-pins=alternative").panel.comAt(0), 47);
        QCOMPARE(compileText("panel nhd-2.23-12832 colour=yellow").panel.colour, "yellow");
        QCOMPARE(Rig("panel nhd-1.5-128128g subpixels=bgr\ncmd AF FD\ndata B1\noffset 0\nremap "
                     "scan=reversed\nwrite-ram\ndata F8 00")
                     .picture()
                     .row(0)[0],
                 argbOf(255, 0, 0));
        VERIFY_CONTAINS(errorsOf("panel ssd1309-128x64 first-column=2"),
                        "1:22: error: with 128 columns on an SSD1309, first-column cannot be '2'");
        VERIFY_CONTAINS(errorsOf("panel ssd1309-128x64 first-colum=0"), "did you mean 'first-column'");
    }

    void aUsersFileIsFoundBesideItsScript() {
        const QTemporaryDir folder;
        writeBytes(folder.filePath("0.42 inch.json"), readBytes(sourcePath("tests/data/stored/panel-format-1.json")));
        writeBytes(folder.filePath("a.oled"),
                   "panel \"0.42 inch.json\"\ncmd 8D 14 A1 C8 A8 27 AF\nclear\ncmd 0C 11\ndata 01");
        const Rig rig(compilePath(folder.filePath("a.oled")));
        QCOMPARE(rig.picture().box.width, 72);
        QCOMPARE(rig.litDots(), (std::vector<std::pair<int, int>>{{0, 0}}));
        QCOMPARE(rig.panel.sources.at("wiring"), "From the panel file.");
    }

    void oldConstantsGiveTheLightThatTheyGave() {
        const Panel old = parsePanel(readBytes(sourcePath("tests/data/stored/panel-format-1-whole.json")), "old.json");
        // Release 0.1 gave 6.36 cd/m² here.
        QVERIFY(std::abs(LightModel(old).luminance(old.ratedRegisters().with(Reg::MasterCurrent, 0), 0.5) / 6.36 - 1) <
                0.07);
        QVERIFY(!parsePanel(R"({"chip": "SSD1306", "rated": {"all-on-ma": 20}})", "mine.json").rated.allOnRangeMa);
        QCOMPARE(parsePanel(R"({"chip": "SSD1351", "init": ["FD B1", "C1 00 00 FF"]})", "blue.json").id, "blue");
    }

    void printedPanelsReadBack() {
        for (const Panel& panel : builtInPanels())
            QCOMPARE(printPanel(parsePanel(printPanel(panel), "copy.json")), printPanel(panel));
    }

    void keysAndValuesTakeAnyCase() {
        QCOMPARE(parsePanel(R"({"Chip": "ssd1306", "HEIGHT": "32", "Wiring": {"COM_PINS": "Sequential"}})", "my.json")
                     .comAt(0),
                 31);
    }

    void mistakesNameTheirLine() {
        VERIFY_CONTAINS(complaint("{\n\"chip\": \"SSD1306\",\n\"widht\": 64}"),
                        "my.json:3: error: 'widht' is not a key of a panel file; did you mean 'width'?");
        VERIFY_CONTAINS(complaint("{\"chip\": \"SSD1306\",\n\"width\": 200}"),
                        "my.json:2: error: width cannot be '200'");
        VERIFY_CONTAINS(complaint("{\"chip\": \"SSD1306\",\n\"light\": {\n\"droop\": -1}}"),
                        "my.json:3: error: droop cannot be '-1'");
        VERIFY_CONTAINS(complaint("{\"chip\": \"SSD1306\"\n\n\"width\": 1}"),
                        "my.json:3: error: this is not valid JSON");
        VERIFY_CONTAINS(complaint(R"({"chip": "SSD1306", "init": ["81"]})"), "not one whole SSD1306 command");
        VERIFY_CONTAINS(complaint(R"({"chip": "SSD1305", "init": ["81 00", "D9 11", "DB 00"]})"), "gives no light");
        VERIFY_CONTAINS(complaint(R"({"format": 2, "new-key": 1})"), "panel format 2");
        VERIFY_CONTAINS(complaint("{}"), "names no chip");
        VERIFY_CONTAINS(complaint("[]"), "JSON object");
        VERIFY_CONTAINS(complaint(std::string(100'000, '[')), "nest");
    }

    /// From the example sequence in each module's datasheet. The 2.23" one leaves the contrast open.
    void newhavensInitsAreTheirDatasheets() {
        const auto bytesOf = [](const char* id) {
            std::string text;
            const Panel panel = findPanel(id);
            for (const std::vector<Byte>& command : panel.init)
                text += hexBytes(command) + " ";
            return text;
        };
        QCOMPARE(bytesOf("nhd-1.5-128128g"), "FD 12 FD B1 AE B3 F1 CA 7F A2 00 A1 00 A0 B4 B5 00 AB 01 B4 A0 B5 55 C1 "
                                             "C8 80 C8 C7 0F B9 B1 32 BB 17 B2 A4 00 00 B6 01 BE 05 A6 AF ");
        for (const char* id : {"nhd-2.23-12832", "nhd-2.23-12832umb3"})
            QCOMPARE(bytesOf(id), "AE D5 10 A8 1F D3 00 40 AD 8E D8 05 20 02 A1 C8 DA 12 91 3F 3F 3F 3F 81 BF 82 BF D9 "
                                  "D2 DB 08 A4 A6 AF ");
    }

    void limitsBelongToOneModule() {
        QCOMPARE(parsePanel(R"({"base": "nhd-1.5-128128g"})", "a.json").limits.dataLines, 8);
        QCOMPARE(parsePanel(R"({"chip": "SSD1351"})", "a.json").limits.dataLines, 0);
        const Panel own = parsePanel(R"({"chip": "SSD1306", "limits": {"buses": ["I2C"]}})", "a.json");
        QVERIFY(own.limits.hasBus(BusKind::I2c) && !own.limits.hasBus(BusKind::Spi));
    }
};

OLEDLAB_SUITE(PanelFileTest)

} // namespace oledlab::test

#include "panel_file_test.moc"
