#include "base/words.h"
#include "panel/panel_file.h"
#include "script/named.h"
#include "script/raw.h"
#include "script/vocabulary.h"
#include "support/harness.h"
#include "support/property.h"
#include "support/rig.h"
#include "support/streams.h"

#include <sstream>

namespace oledlab::test {

class CompilerTest : public QObject {
    Q_OBJECT

private slots:
    void namedStatements_data() {
        QTest::addColumn<QString>("panel");
        QTest::addColumn<QString>("named");
        QTest::addColumn<QString>("raw");
        const auto row = [](const char* panel, const char* named, const char* raw) {
            QTest::addRow("%s: %s", panel, named) << panel << named << raw;
        };
        row("nhd-2.23-12832", "display dim", "cmd AC");
        row("nhd-2.23-12832", "multiplex 32", "cmd A8 1F");
        row("nhd-2.23-12832", "contrast 0x80", "cmd 81 80");
        row("nhd-2.23-12832", "Contrast 128", "cmd 81 80");
        row("nhd-2.23-12832", "precharge phase1=2 phase2=13", "cmd D9 D2");
        row("nhd-2.23-12832", "precharge phase2 = 13", "cmd D9 D2");
        row("nhd-2.23-12832", "AREA_COLOR on power=low", "cmd D8 35");
        row("nhd-2.23-12832", "com-pins sequential swap=on", "cmd DA 22");
        row("nhd-2.23-12832", "scroll-diagonal left first-page=5 last-page=7 frames=32 columns=2 rows=3",
            "cmd 2A 02 05 01 07 03");
        row("nhd-2.23-12832", "banks-page1 b c bank32=d", "cmd 93 09 00 00 C0");
        row("ssd1306-128x64", "scroll-horizontal right frames=5", "cmd 26 00 00 00 07 00 FF");
        row("ssd1306-128x64", "fade blink frames=40", "cmd 23 34");
        row("ssd1306-128x64", "vcomh 40h", "cmd DB 40");
        row("ssd1309-128x64", "scroll-horizontal left frames=1", "cmd 27 00 00 07 07 00 00 7F");
        row("ssd1309-128x64", "scroll-step left", "cmd 2D 00 00 01 07 00 00 7F");
        row("ssd1309-128x64", "lock on", "cmd FD 16");
        row("nhd-1.5-128128g", "multiplex 96", "cmd CA\ndata 5F");
        row("nhd-1.5-128128g", "precharge phase1=5 phase2=3", "cmd B1\ndata 32");
        row("nhd-1.5-128128g", "remap scan=reversed colour-swap=on depth=65k-alt", "cmd A0\ndata 74");
        row("ssd1306-128x64", "CMD 0xae, D5h,\t8 // pasted", "cmd AE D5 08");
    }

    void namedStatements() {
        QFETCH(QString, panel);
        QFETCH(QString, named);
        QFETCH(QString, raw);
        const auto wire = [&](const QString& body) {
            return QString::fromStdString(wireOf(compileText(("panel " + panel + "\n" + body).toStdString()).stream));
        };
        QCOMPARE(wire(named), wire(raw));
    }

    void errors_data() {
        QTest::addColumn<QString>("statement");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* statement, const char* message) {
            QTest::addRow("%s", statement) << statement << message;
        };
        row("  contrst 5", "2:3: error: 'contrst' is not a statement; did you mean 'contrast'?");
        row("contrast 256", "2:10: error: contrast cannot be '256'; use 0x00 to 0xFF");
        row("contrast BF", "write 0xBF for hex");
        row("contrast", "as in 'contrast 0x80'");
        row("contrast 1 2", "2:12: error: contrast takes no more values, so '2' is one too many");
        row("multiplex 8", "use 16 to 64");
        row("vcomh 0x35", "in steps of 4");
        row("display onn", "did you mean 'on'?");
        row("precharge phase3=1", "did you mean 'phase1'?");
        row("precharge phase1=1 phase1=2", "given twice");
        row("scroll-horizontal first-page=5 last-page=2",
            "last-page cannot be 2 with the other values of scroll-horizontal; use 5 to 7");
        row("charge-pump on", "belongs to the SSD1306");
        row("cmd AE 1FF", "2:8: error: '1FF' is not a hex byte");
        row("data 00FF", "with a space between bytes");
        row("cmd", "write 'cmd BYTE...'");
        row("AE D5", "put 'cmd' or 'data' before them");
        row("i2c F8 00", "not a 7-bit address; did you mean 7C?");
        row("wait 100", "us, ms, s, min or h");
        row("wait 5000h", "over the limit");
        row("bus spi 4", "with its unit");
        row("bus spi-3wire", "the SSD1305 has no spi-3wire interface");
        row("pattern chekerboard", "did you mean 'checkerboard'?");
        row("init", "2: error: this init block is never closed");
        row("end", "no block is open");
        row("panel ssd1306-128x64", "line 1 has already named the panel");
        row("format 2", "script format 2");
        row("wait “é” é é", "2:12: error");
    }

    void errors() {
        QFETCH(QString, statement);
        QFETCH(QString, message);
        VERIFY_CONTAINS(errorsOf("panel nhd-2.23-12832\n" + statement.toStdString()), message.toStdString());
    }

    void aMissingPanelIsSaidOnce() {
        QCOMPARE(split(errorsOf("contrast 1\nmultiplex 32\nclear"), '\n').size(), 1U);
        VERIFY_CONTAINS(errorsOf("cmd AF"), "no panel is named");
        VERIFY_CONTAINS(errorsOf("panel nhd-2.23-1283"), "did you mean 'nhd-2.23-12832'?");
        QCOMPARE(compileText("panel nonsense\ncontrast 1", {.panel = "ssd1305-128x64 first-column=4"})
                     .panel.wiring.firstColumn,
                 4);
    }

    void everyMistakeIsListed() { QCOMPARE(split(errorsOf("panel ssd1306-128x64\nx\ncmd AE\ny\nz"), '\n').size(), 3U); }

    void patternsLandOnTheGlassInEveryMode() {
        const auto border = [](const char* panel, const char* setup) {
            return Rig::started(panel).send(setup).send("pattern border").picture();
        };
        const Bitmap mono = border("nhd-2.23-12832", "nop");
        QVERIFY(mono.row(31)[127] == argbOf(255, 255, 255) && mono.row(2)[2] == mono.row(31)[127] &&
                mono.row(30)[126] == argbOf(0, 0, 0));
        for (const char* setup : {"addressing horizontal", "addressing vertical\ncolumns 9 20", "columns 9 20"})
            QVERIFY(border("nhd-2.23-12832", setup) == mono);

        const Bitmap colour = border("nhd-1.5-128128g", "nop");
        QCOMPARE(colour.row(2)[2], argbOf(255, 0, 0));
        for (const char* width : {"8", "16", "18"})
            for (const char* remap : {"34", "75", "B4", "F5"})
                QVERIFY(border("nhd-1.5-128128g",
                               (std::string("function width=") + width + "\ncmd A0\ndata " + remap).c_str()) == colour);
    }

    void aWrongRemapMirrorsAPattern() {
        const Bitmap mirrored = Rig::started("nhd-2.23-12832").send("segment-remap off\npattern border").picture();
        QCOMPARE(mirrored.row(2)[125], argbOf(255, 255, 255));
        QCOMPARE(mirrored.row(2)[2], argbOf(0, 0, 0));
    }

    void clearPutsTheWindowBack() {
        const Rig rig("panel ssd1305-128x64\naddressing horizontal\ncolumns 4 9\npages 2 3\nclear\ndata FF");
        QCOMPARE(rig.cell(2, 4), 0xFF);
        QCOMPARE(rig.cell(7, 131), 0);
        QCOMPARE(rig.reg(Reg::ColumnEnd), 9);
    }

    void printingThenParsingGivesTheSameEvents() {
        QVERIFY(holds([] {
            Program program = compileText("panel " + anyOf(builtInPanels()).id);
            program.stream = anyStream(program.chip());
            std::string script = "panel " + program.panel.id + "\n";
            for (const Event event : program.stream)
                script += printEvent(event) + "\n";
            RC_ASSERT(compileText(script).stream == program.stream);

            std::ostringstream wrapped;
            printRaw(program, wrapped);
            RC_ASSERT(Rig(wrapped.str()).controller == Rig(program).controller);
        }));
    }

    void everyValidCommandPrintsAndParses() {
        QVERIFY(holds(
            [] {
                const Chip& chip = *anyOf(allChips());
                const Registers registers = anyValidRegisters(chip);
                for (const Command& command : chip.commands) {
                    const std::string statement = printNamed(command, registers);
                    RC_ASSERT(parseNamed(chip, command, tokensOf(statement)) == command.encode(registers));
                }
            },
            40));
    }

    void completion() {
        using Words = std::vector<std::string>;
        QCOMPARE(complete(&ssd1305(), "  contr").words, Words{"contrast"});
        QCOMPARE(complete(&ssd1305(), "display ").words, (Words{"off", "on", "dim"}));
        QCOMPARE(complete(&ssd1305(), "precharge phase1=2 ").words, Words{"phase2="});
        QCOMPARE(complete(&ssd1351(), "remap depth=26").words, (Words{"262k", "262k-format2"}));
        QCOMPARE(complete(nullptr, "panel dd").words, Words{"dd-12832we-1b"});
        QCOMPARE(complete(&ssd1305(), "# contr").words, Words{});
    }

    void theManualsCommandReferenceIsCurrent() {
        QVERIFY2(readBytes(sourcePath("docs/commands.md")) == commandReference(), "run ./dev docs");
    }

    void cPunctuationRoundRawBytesIsSkipped() {
        QCOMPARE(wireOf(compileText("panel ssd1306-128x64\n/* one\ncmd 00\n*/\ncmd {0x81,/* level "
                                    "*/0xCF},\n};\ninverse on /* too */\ndata 0x01;// x")
                            .stream),
                 "C:81 C:CF C:A7 D:01");
        VERIFY_CONTAINS(errorsOf("panel ssd1306-128x64\n/* open\ncmd AF"), "2: error: this comment is never closed");
        QCOMPARE(
            compileText("panel ssd1306-128x64\nscreen s\ntext 0 0 {a};/*b*/\nend").screens[0].elements[0].text("text"),
            "{a};/*b*/");
    }

    void decimalBytesInCAreRefused() {
        for (const char* line : {"cmd {0xA8, 63};", "cmd 0xA8, 63;", "data {1, 63}"})
            VERIFY_CONTAINS(errorsOf(std::string("panel ssd1306-128x64\n") + line), "write 0x3F if you mean decimal");
        QCOMPARE(
            wireOf(
                compileText("panel ssd1306-128x64\ncmd 0x81, 20 # {\ncmd {A8, 31}\ncmd 81 20;\ncmd {0x20, 0}").stream),
            "C:81 C:20 C:A8 C:31 C:81 C:20 C:20 C:00");
    }

    void storedScriptsStillOpen() {
        const Rig rig(compilePath(sourcePath("tests/data/stored/script-format-1.oled")));
        QCOMPARE(rig.reg(Reg::Contrast), 0x42);
        QCOMPARE(rig.litDots(), (std::vector<std::pair<int, int>>{{0, 0}, {1, 1}}));
    }
};

OLEDLAB_SUITE(CompilerTest)

} // namespace oledlab::test

#include "compiler_test.moc"
