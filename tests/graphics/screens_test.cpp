#include "panel/panel_file.h"
#include "script/vocabulary.h"
#include "support/property.h"
#include "support/studio.h"

#include <fmt/core.h>
#include <future>

namespace oledlab::test {

class ScreensTest : public QObject {
    Q_OBJECT

    Studio studio_;
    const std::string mono_ = "panel ssd1306-128x64\n";
    const std::string bdf_ = "STARTFONT 2.1\nFONT tiny\nSIZE 3 75 75\nFONTBOUNDINGBOX 2 3 0 -1\nSTARTPROPERTIES 5\n"
                             "PIXEL_SIZE 3\nFONT_ASCENT 2\nFONT_DESCENT 1\nCHARSET_REGISTRY \"ISO10646\"\n"
                             "CHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS 1\nSTARTCHAR zhe\nENCODING 1046\n"
                             "SWIDTH 500 0\nDWIDTH 4 0\nBBX 2 2 1 -1\nBITMAP\nC0\n40\nENDCHAR\nENDFONT\n";

private slots:
    void shapes_data() {
        QTest::addColumn<QString>("elements");
        QTest::addColumn<QString>("art");
        const auto add = [](const char* elements, const char* art) {
            QTest::newRow(qPrintable(QString(elements).simplified())) << elements << art;
        };
        add("rect 1 0 4 3", ".####./.#..#./.####.");
        add("rect 0 0 5 5 thickness=2", "#####/#####/##.##/#####/#####");
        add("rect 0 0 6 4 radius=1 fill", ".####./######/######/.####.");
        add("rect -2 -2 4 4", ".#./##./...");
        add("circle 2 2 2", ".###./#...#/#...#/#...#/.###.");
        add("circle 1 1 0", ".../.#./...");
        add("line 0 0 5 1", "###.../...###");
        add("line 1 3 0 0", "#./#./.#/.#");
        add("line 1 1 1 1", "../.#");
        add("line 1 1 3 1 thickness=3", "#####/#####/#####/.....");
        add("bar 0 0 8 5 50", "########/#......#/#.##...#/#......#/########");
        add("bar 0 0 3 6 25", "###/#.#/#.#/#.#/###/###");
        add("pixels 1 0 \"X.X2/.3X\"", ".#.#./...../..###");
        add("rect 0 0 3 1\nline 1 0 1 1 colour=invert\nline 2 0 2 1 color=dark", "#../.#.");
        add("text 0 0 \"-\\n-\" leading=-7", "..../..../..../.###/.###");
        add("text 7 -3 \"-\" align=right", "..###..");
        add("text 7 -6 \"-\" align=center scale=2", "...######./...######.");
        add("text -1 0 \"\\\"\"  # a quote", "#.#/#.#/...");
    }

    void shapes() {
        QFETCH(QString, elements);
        QFETCH(QString, art);
        const QStringList rows = art.split('/');
        QCOMPARE(studio_.art(elements.toStdString(), static_cast<int>(rows[0].size()), static_cast<int>(rows.size())),
                 art.toStdString());
    }

    void coloursReachTheGlass() {
        const Bitmap image =
            Rig(studio_.compile("nhd-1.5-128128g", "screen a background=blue\nrect 0 0 1 1 colour=#F00 # red\n"
                                                   "end\nscreen b base=A\nrect 1 0 1 1 colour=invert\n"
                                                   "rect 2 0 1 1 colour=0x41FF82\nend\nshow b"))
                .picture();
        QCOMPARE(std::vector(image.row(0), image.row(0) + 4),
                 (std::vector<Argb>{0xFFFF0000, 0xFFFFFF00, 0xFF41FF82, 0xFF0000FF}));
    }

    void showSendsTheGlassAndNoMore() {
        const auto sent = [](const std::string& script) {
            const Program program = compileText(script + "\nscreen s\nend\nshow s");
            std::string text;
            for (const Event event : program.stream)
                if (program.isDrawing(event.line))
                    text += (event.bytes.size() > 4 ? std::to_string(event.bytes.size()) : hexBytes(event.bytes)) + ",";
            return text;
        };
        // Under A1, Newhaven's glass starts at column 4 of 132.
        QCOMPARE(sent("panel nhd-2.23-12832\ncmd A1"), "B0 04 10,128,B1 04 10,128,B2 04 10,128,B3 04 10,128,B0 00 10,");
        QCOMPARE(sent("panel nhd-2.23-12832\ncmd A1 20 00"), "21 04 83,22 00 03,512,21 00 83,22 00 07,");
        QCOMPARE(sent("panel nhd-1.5-128128g"), "15,00 7F,75,00 7F,5C,32768,");
    }

    void aWrongInitShows() {
        const std::string dot = "\nscreen s\npixels 0 0 X\nend\nshow s";
        using Dots = std::vector<std::pair<int, int>>;
        QCOMPARE(Rig(studio_.compile("ssd1306-128x64", "segment-remap off" + dot)).litDots(), (Dots{{127, 0}}));
        QCOMPARE(Rig(studio_.compile("ssd1306-128x64", "start-line 4" + dot)).litDots(), (Dots{{0, 60}}));
        QCOMPARE(Rig(studio_.compile("ssd1306-128x64", "clear" + dot + " column=9 row=11")).litDots(), (Dots{{9, 11}}));
    }

    void fontFilesAsPeopleSaveThem() {
        for (const TextFormat& format : {TextFormat{}, TextFormat{.hasBom = true, .lineEnd = "\r\n"},
                                         TextFormat{.unitBytes = 2, .hasBom = true}}) {
            const QString name = QString("tiny %1%2.bdf").arg(format.unitBytes).arg(format.hasBom);
            writeBytes(studio_.path(name), encodeText(bdf_, format));
            QCOMPARE(studio_.art("text 0 0 \"Ж\\u0416\" font=\"" + name.toStdString() + '"', 7, 3),
                     "......./.##..##/..#...#");
        }
    }

    void aGuessedCodePageIsReported() {
        const Program program = studio_.show("text 0 0 \"1\xB0\"");
        QCOMPARE(program.screens[0].elements[0].text("text"), "1°");
        VERIFY_CONTAINS(problemsOf(program), "warning: this is not UTF-8");
    }

    void everyNamedFontDraws() {
        for (const std::string& font : elementKindNamed("text")->property("font")->choices) {
            const Program program = studio_.show("text 0 0 \"Ag 1\" font=" + font, "nhd-2.23-12832umb3");
            QCOMPARE(problemsOf(program), "");
            QVERIFY2(Rig(program).litDots().size() > 15, font.c_str());
        }
        const auto bounds = [&](const std::string& text) {
            return studio_.show(text).screens[0].elements[0].figure.bounds;
        };
        QCOMPARE(bounds("text 0 0 \"°Ж日\" font=8x16"), (Box{0, 0, 32, 16}));
        QVERIFY(bounds("text 0 0 W font=sans size=40").width > 3 * bounds("text 0 0 W font=sans size=10").width);
    }

    void hebrewRunsLeftwardsAndArabicJoins() {
        const auto drawn = [&](const std::string& text) {
            return studio_.show("text 0 0 " + text + " font=unifont").screens[0].elements[0].characters;
        };
        QVERIFY(drawn("\\u05D0\\u05D1") == U"\u05D1\u05D0");
        QVERIFY(drawn("\\u0628\\u0628") == U"\uFE90\uFE91"); // Beh in its final and initial forms
    }

    void troubleWithFilesAndGlyphsLeavesTheRestDrawn() {
        writeBytes(studio_.path("junk.ttf"), "junk");
        const Program program =
            compileText(mono_ + "cmd AF 8D 14 A1 C8\nscreen s\n image 0 0 \"gone.png\"\n text 0 8 \"aЖ\"\n"
                                " text 0 20 a font=junk.ttf\n pixels 100 0 X\nend\nshow s",
                        {.folder = studio_.folder.path().toStdString()});
        QCOMPARE(program.problems.size(), 3U);
        QVERIFY(program.hasErrors());
        VERIFY_CONTAINS(program.problems[0].text(), "script:4:12: error: there is no file 'gone.png'");
        VERIFY_CONTAINS(program.problems[1].text(), "script:5:11: warning: the font '5x7' has no 'Ж' (U+0416)");
        VERIFY_CONTAINS(program.problems[2].text(), "script:6:14: error: 'junk.ttf' is not a font");
        QCOMPARE(Rig(program).picture().row(0)[100], opaqueWhite);
        QCOMPARE(Rig(program).picture().row(8)[6], opaqueWhite); // The corner of the box
    }

    void mistakes_data() {
        QTest::addColumn<QString>("script");
        QTest::addColumn<QString>("error");
        const auto add = [](const char* script, const char* error) { QTest::newRow(error) << script << error; };
        add("screen a\nrect 1 2 3\nend", "3:1: error: its height is missing");
        add("screen a\nrect 1 2 3 4 fil=on\nend", "did you mean 'fill'");
        add("screen a\nrect 1 2 3 4 x=5\nend", "x is given twice");
        add("screen a\nrect 1 2 99999 4\nend", "width cannot be '99999'");
        add("screen a\ntext 1 2 two words\nend", "3:14: error: 'words' is not expected here");
        add("screen a\ntext 1 2 a font=unifnot\nend", "did you mean 'unifont'");
        add("screen a\nline 1 2 3 4 colour=rde\nend", "did you mean 'red'");
        add("screen a\npixels 0 0 \"99999999999X\"\nend", "more than 512 dots wide or high");
        add("screen a\ncirle 1 2 3\nend", "did you mean 'circle'");
        add("screen a\nshow a", "the screen of line 2 is still open");
        add("screen a", "2: error: this screen is never closed");
        add("screen a\nend\nscreen A\nend", "line 2 already has a screen");
        add("screen a base=a\nend", "no screen above is called 'a'");
        add("screen home\nend\nshow hom", "did you mean 'home'");
        add("init\nscreen a\nend\nend", "cannot be inside the init block");
        add("rect 1 2 3 4", "this belongs on a screen");
    }

    void mistakes() {
        QFETCH(QString, script);
        QFETCH(QString, error);
        const std::string errors = errorsOf(mono_ + script.toStdString());
        VERIFY_CONTAINS(errors, error.toStdString());
        QVERIFY2(errors.find('\n') == std::string::npos, errors.c_str());
    }

    void anyElementCompilesOrIsRefused() {
        QVERIFY(holds([&] {
            const ElementKind& kind =
                elementKinds()[static_cast<std::size_t>(anyInt(0, static_cast<int>(elementKinds().size()) - 1))];
            std::string statement(kind.name);
            for (const Property& each : kind.properties) {
                const int number = anyOf(
                    std::array{each.lowest, each.highest, std::clamp(anyInt(-9, 140), each.lowest, each.highest)});
                if (each.type == Property::Type::Points)
                    statement += " points=\"0,0 -512,9 40,512\"";
                else if (each.isRequired() || (anyInt(0, 1) == 0 && each.type != Property::Type::Condition))
                    statement += fmt::format(" {}={}", each.name,
                                             each.type == Property::Type::Number ? std::to_string(number)
                                             : each.choices.empty()              ? "X.X"
                                                                                 : anyOf(each.choices));
            }
            RC_ASSERT(studio_.show(statement, anyOf(builtInPanels()).id).screens[0].elements.size() == 1U);
        }));
    }

    void completionKnowsElements() {
        using Words = std::vector<std::string>;
        QCOMPARE(complete(&ssd1306(), "rect 1 2 3 4 f").words, Words{"fill="});
        QCOMPARE(complete(&ssd1306(), "image 1 2 \"a\" dither=a").words, Words{"atkinson"});
        QCOMPARE(complete(&ssd1306(), "rect 1 ").words, Words{});
    }

    void threadsShareFonts() {
        const auto compile = [this] {
            return studio_.show("text 0 0 \"Grüße\" font=mono size=23\ntext 0 9 \"Ω한\" font=rom-8x16").stream;
        };
        std::array others{std::async(std::launch::async, compile), std::async(std::launch::async, compile)};
        const Stream own = compile();
        QVERIFY(others[0].get() == own && others[1].get() == own);
    }

    void theExamplesHaveNoProblems() {
        for (const QString& path : sourceFiles("resources/examples/*.oled"))
            QCOMPARE(problemsOf(compilePath(path)), "");
    }

    void bdfFontsMayLeaveOutWhatTheirOwnToolsNeverRead() {
        int count = 0;
        for (const auto& [from, to] : {std::pair{"CHARS 1\n", ""}, {"CHARSET_REGISTRY \"ISO10646\"\n", ""}}) {
            const QString name = QString("lax%1.bdf").arg(++count);
            writeBytes(studio_.path(name), QString(bdf_.c_str()).replace(from, to).toStdString());
            QCOMPARE(studio_.art("text 0 0 \"Ж\" font=\"" + name.toStdString() + '"', 3, 3), ".../.##/..#");
        }
        writeBytes(studio_.path("icons.bdf"), QString(bdf_.c_str()).replace("ASCENT 2", "ASCENT 0").toStdString());
        QCOMPARE(studio_.art("text 0 0 \"Ж\" font=\"icons.bdf\"", 3, 2), ".##/..#");
    }

    void decomposedAccentsAreOneLetter() {
        QCOMPARE(studio_.art("text 0 0 \"e\\u0301u\\u0308\" font=6x13", 20, 13),
                 studio_.art("text 0 0 \"éü\" font=6x13", 20, 13));
    }

    void curvesPolygonsAndIcons() {
        QCOMPARE(studio_.art("ellipse 0 0 9 5", 9, 5), "..#####../##.....##/#.......#/##.....##/..#####..");
        for (const int radius : {0, 1, 2, 7, 20})
            QVERIFY(studio_.art(fmt::format("ellipse 0 0 {0} {0}", 2 * radius + 1), 42, 42) ==
                    studio_.art(fmt::format("circle {0} {0} {0}", radius), 42, 42));
        QCOMPARE(studio_.art("arc 2 2 2 0 90", 5, 5), "..##./....#/....#/...../.....");
        QCOMPARE(studio_.art("arc 2 2 2 270 90 fill", 5, 5), "...../...../#####/#####/.###.");
        QCOMPARE(studio_.art("arc 2 2 2 90 90", 5, 5), "...../...../...../...../.....");
        QCOMPARE(studio_.art("polygon 1 0 \"0,0 3,3 0,3\"", 5, 4), ".#.../.##../.#.#./.####");
        QCOMPARE(studio_.art("polygon 1 0 \"0,0 3,3 0,3\" fill", 5, 4), ".#.../.##../.###./.####");
        // The set's own drawing of it is a bar 8 wide and 2 high, from row 3.
        QCOMPARE(studio_.art("icon 0 -2 minus", 9, 4), "........./########./########./.........");
        QCOMPARE(studio_.art("icon 0 -2 minus size=16", 18, 9), studio_.art("icon 0 -2 minus scale=2", 18, 9));
        QCOMPARE(studio_.art("rect 0 0 2 2 hidden", 2, 1), "..");
        VERIFY_CONTAINS(errorsOf(mono_ + "screen s\nicon 0 0 wify\nend"), "did you mean 'wifi'?");
    }

    void imagesTurnAndFlip() {
        writeBytes(studio_.path("flag.pbm"), "P1 3 2  0 0 0  0 1 1");
        const auto art = [&](const std::string& options) { return studio_.art("image 0 0 flag.pbm " + options, 3, 3); };
        QCOMPARE(art(""), "###/#../...");
        QCOMPARE(art("rotate=90"), "##./.#./.#.");
        QCOMPARE(art("rotate=180"), "..#/###/...");
        QCOMPARE(art("rotate=270"), "#../#../##.");
        QCOMPARE(art("flip=horizontal"), "###/..#/...");
        QCOMPARE(art("rotate=90 flip=vertical"), ".#./.#./##.");
        QCOMPARE(art("rotate=90 crop-x=1"), ".#./.#./...");
    }
};

OLEDLAB_SUITE(ScreensTest)

} // namespace oledlab::test

#include "screens_test.moc"
