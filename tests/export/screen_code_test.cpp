#include "base/words.h"
#include "export/export.h"
#include "panel/panel_file.h"
#include "random_screens.h"
#include "script/named.h"
#include "support/process.h"
#include "support/studio.h"

#include <fmt/core.h>

#include <sstream>

namespace oledlab::test {
namespace {

constexpr int statesEach = 3;

constexpr const char* sendingC = R"(#include <math.h>
#include <stdio.h>
#include "screens.h"
static void put(int high, const uint8_t *bytes, size_t count) {
    printf(high ? "data" : "cmd");
    while (count--) printf(" %02X", *bytes++);
    puts("");
}
)";

std::string screensCode(const Program& program, std::string_view format, ExportReport* report = nullptr) {
    std::ostringstream out;
    const ExportReport made =
        exportFormats()[chooseName(format, namesOf(exportFormats()), "a format")].write(program, {}, out);
    if (report)
        *report = made;
    return out.str();
}

/// SCREENS_SEED tries other screens than the usual ones.
unsigned seedFor(const std::string& row) {
    unsigned seed = static_cast<unsigned>(qEnvironmentVariableIntValue("SCREENS_SEED"));
    for (const char letter : row)
        seed = seed * 31 + static_cast<unsigned char>(letter);
    return seed;
}

} // namespace

/// Exported screens are compiled and run, and must give the dots of the preview.
class ScreenCodeTest : public QObject {
    Q_OBJECT

    Studio studio_;

    Program compile(const std::string& script) const {
        return compileText(script, {.folder = pathFromUtf8(studio_.folder.path().toStdString())});
    }

    std::string run(const std::string& header, const std::string& source, bool isCpp = false) {
        writeBytes(studio_.path("screens.h"), header);
        writeBytes(studio_.path("main.c"), source);
        const Ran built =
            runProgram(isCpp ? "g++" : "gcc", {isCpp ? "-std=c++17" : "-std=c99", "-Wall", "-Wextra", "-Wpedantic",
                                               "-Wshadow", "-Werror", "-I", sourcePath("tests/export/libraries"),
                                               studio_.path("main.c"), "-o", studio_.path("program")});
        if (built.status != 0)
            qFatal("%s", built.err.c_str());
        return runProgram(studio_.path("program"), {}).out;
    }

    /// The panel's init, and then each of its commands that sets this register, with another code for it.
    static std::string initWith(const std::string& panelId, Reg reg, int code) {
        const Rig rig(initScript(panelId));
        const Chip& chip = *rig.panel.chip;
        const std::vector<Byte> bytes =
            code < 0 ? std::vector<Byte>() : chip.bytesSetting(reg, rig.controller.registers().with(reg, code));
        return initScript(panelId) + (bytes.empty() ? "" : namedStatement(chip, bytes).value() + "\n") + "clear\n";
    }

    static void compareDots(const Bitmap& got, const Bitmap& wanted, const std::string& what) {
        const auto differs = std::ranges::mismatch(got.values, wanted.values).in1 - got.values.begin();
        QVERIFY2(got == wanted,
                 fmt::format("dot {}, {} of {}", differs % got.box.width, differs / got.box.width, what).c_str());
    }

private slots:
    void initTestCase() {
        NEEDS_UNIX();
        QImage few(13, 9, QImage::Format_ARGB32), many(21, 15, QImage::Format_ARGB32);
        Box{0, 0, 13, 9}.forEachDot(
            [&](int x, int y) { few.setPixel(x, y, x * y % 3 == 0 ? opaqueWhite : opaqueBlack); });
        Box{0, 0, 21, 15}.forEachDot(
            [&](int x, int y) { many.setPixel(x, y, x == y ? 0 : qRgb(12 * x, 17 * y, x * y % 4 * 85)); });
        QVERIFY(few.save(studio_.path("few.png")) && many.save(studio_.path("many.png")));
    }

    void cGivesThePreviewThroughTheController_data() {
        QTest::addColumn<QString>("init");
        const auto add = [](const std::string& panel, const char* about, Reg reg = Reg::AddressMode, int code = -1) {
            QTest::addRow("%s %s", panel.c_str(), about) << QString::fromStdString(initWith(panel, reg, code));
        };
        for (const Panel& panel : builtInPanels())
            add(panel.id, "as rated");
        for (const char* panel : {"ssd1306-128x64", "nhd-2.23-12832", "sh1107-128x64", "sh1107-128x128",
                                  "ssd1322-256x64", "ssd1327-128x128", "nhd-1.5-128128g"})
            add(panel, "vertical", Reg::AddressMode, code::vertical);
        add("ssd1306-72x40", "horizontal", Reg::AddressMode, code::horizontal);
        add("ssd1306-72x40", "by pages", Reg::AddressMode, code::page);
        for (const int depth : {0, 1, 2})
            add("ssd1331-96x64", std::to_string(depth).c_str(), Reg::ColourDepth, depth);
        add("nhd-1.5-128128g", "65k", Reg::ColourDepth, 0);
    }

    void cGivesThePreviewThroughTheController() {
        const QFETCH(QString, init);
        const Rig started(init.toStdString());
        RandomScreens random(seedFor(QTest::currentDataTag()), {0, 0, started.panel.width, started.panel.height},
                             started.panel.chip->ram.hasShades());
        const std::string script = init.toStdString() + random.statements();
        std::string calls;
        std::vector<std::string> shows;
        for (int screen = 0; screen < RandomScreens::screenCount; ++screen) {
            for (int state = 0; state < statesEach; ++state) {
                const RandomValues values = random.values();
                calls += fmt::format(
                    "{{ const oled_values now = {{{}}}; oled_{}_s{}({}&now, put); shown = now; puts(\"@\"); }}\n",
                    values.inC, state == 0 ? "draw" : "update", screen, state == 0 ? "" : "&shown, ");
                shows.push_back(fmt::format("show s{}{}", screen, values.inScript));
            }
        }
        const std::string sent =
            run(screensCode(compile(script), "screens-c"),
                sendingC + ("int main(void) { oled_values shown = OLED_SAMPLES;\n" + calls + "return 0; }\n"));
        const std::vector<std::string_view> parts = split(sent, '@');
        QCOMPARE(parts.size(), shows.size() + 1);
        Rig board = started;
        for (std::size_t index = 0; index < shows.size(); ++index) {
            for (const Event event : compile("panel " + board.panel.id + "\n" + std::string(parts[index])).stream)
                board.controller.apply(event);
            compareDots(board.picture(), Rig(compile(script + shows[index])).picture(), shows[index] + "\n" + script);
            for (const Reg reg : {Reg::ColumnStart, Reg::ColumnEnd, Reg::RowStart, Reg::RowEnd})
                QCOMPARE(board.reg(reg), started.reg(reg));
        }
    }

    void librariesGiveThePreview_data() {
        QTest::addColumn<QString>("format");
        QTest::addColumn<QString>("panel");
        for (const char* format : {"u8g2", "gfx", "micropython"})
            for (const char* panel : {"ssd1306-128x64", "sh1107-128x64", "ssd1327-128x128", "ssd1331-96x64"})
                if (format[0] != 'u' || !findPanel(panel).chip->ram.hasShades())
                    QTest::addRow("%s %s", format, panel) << format << panel;
    }

    void librariesGiveThePreview() {
        const QFETCH(QString, format);
        const QFETCH(QString, panel);
        const Panel glass = findPanel(panel.toStdString());
        const RamLayout& ram = glass.chip->ram;
        RandomScreens random(seedFor(QTest::currentDataTag()), {0, 0, glass.width, glass.height}, ram.hasShades());
        const std::string script = initScript(glass.id) + random.statements();
        std::string inC, inPython;
        std::vector<std::string> shows;
        for (int index = 0; index < RandomScreens::screenCount * statesEach; ++index) {
            const RandomValues values = random.values();
            inC += fmt::format(
                "{{ const oled_values now = {{{}}}; DRAW_AND_REPORT({}, {}, oled_draw_s{}(&now, {}), report) }}\n",
                values.inC, glass.width, glass.height, index / statesEach, format.toStdString());
            inPython += fmt::format("report(draw_s{}, Values({}))\n", index / statesEach, values.inPython);
            shows.push_back(fmt::format("show s{}{}", index / statesEach, values.inScript));
        }
        const std::string code = screensCode(compile(script), "screens-" + format.toStdString());
        std::istringstream dots;
        if (format == "micropython") {
            const Ran ran = runProgram("python3", {"-B", "-"},
                                       fmt::format(R"(import sys
sys.path.insert(0, {0:?})
{1}
swap_bytes = False
def report(draw, values):
    display = framebuf.FrameBuffer(bytearray(2 * {2} * {3}), {2}, {3}, framebuf.{4})
    draw(values, display)
    for y in range({3}):
        print(*(display.pixel(x, y) for x in range({2})))
{5})",
                                                   sourcePath("tests/export/libraries").toStdString(), code,
                                                   glass.width, glass.height,
                                                   ram.hasColour()   ? "RGB565"
                                                   : ram.hasShades() ? "GS4_HMSB"
                                                                     : "MONO_VLSB",
                                                   inPython));
            QCOMPARE(ran.err, "");
            dots.str(ran.out);
        } else {
            dots.str(
                run(code,
                    fmt::format(
                        "#include <math.h>\n#include <stdio.h>\n#define IS_MONOCHROME {}\n{}#include \"screens.h\"\n"
                        "static void report(int dot) {{ printf(\"%d \", dot); }}\nint main(void) {{\n{}return 0; }}\n",
                        !ram.hasShades(), format == "u8g2" ? "#include <u8g2.h>\n" : "", inC),
                    format == "gfx"));
        }
        for (const std::string& show : shows) {
            Bitmap wanted = Rig(compile(script + show)).picture(), got = wanted;
            for (Argb& dot : wanted.values)
                dot = ram.hasColour() ? (dot >> 8 & 0xF800) | (dot >> 5 & 0x7E0) | (dot >> 3 & 0x1F)
                                      : dot & (ram.hasShades() ? 15 : 1);
            for (Argb& dot : got.values)
                QVERIFY(dots >> dot);
            compareDots(got, wanted, fmt::format("{}\n{}", show, script));
        }
    }

    void anUpdateSendsOnlyWhatChanged() {
        const Program program = compilePath(sourcePath("resources/examples/thermostat.oled"));
        const std::string sent = run(screensCode(program, "screens-c"), sendingC + std::string(R"(int main(void) {
            oled_values before = OLED_SAMPLES, after = OLED_SAMPLES;
            after.temp = 21.54f;
            oled_update_home(&before, &after, put);
            puts("@");
            after.temp = 21.8f;
            oled_update_home(&before, &after, put);
            return 0; })"),
                                     true);
        QVERIFY(sent.starts_with("@\n"));
        const Position bytes = compile("panel nhd-2.23-12832\n" + sent.substr(1)).stream.endPosition();
        QVERIFY(bytes > 0 && bytes < 128 * 32 / 8 / 10);
    }

    void aPictureGoesWhereItIsShown() {
        const std::string script =
            initScript("ssd1306-64x48") +
            "clear\ncmd 21 05 70\nvalue n 3\nscreen s background=lit\ntext 2 2 \"{n}\" colour=dark\nend\n";
        const Program program = compile(script + "show s column=30 row=3");
        const std::string sent = run(
            screensCode(program, "screens-c"),
            sendingC + std::string("int main(void) { oled_values v = OLED_SAMPLES; oled_draw_s(&v, put); return 0; }"));
        QVERIFY(Rig(compile(script + sent)).picture() == Rig(program).picture());
    }

    void itHoldsOnlyWhatIsUsed() {
        const std::string code = screensCode(
            studio_.compile("ssd1306-128x64", "value n 3\nscreen s\ntext 0 0 \"{n} V\"\ntext 0 9 Q hidden\nend"),
            "screens-c");
        VERIFY_CONTAINS(code, "/* 'V' */");
        for (const char* unused :
             {"'W'", "'Q'", "/* '.' */", "oled_pen_arc", "oled_pen_fixed", "oled_pen_inset", "printf", "alloc"})
            QVERIFY2(code.find(unused) == std::string::npos, unused);
    }

    void whatCannotBeSaidIsNamed() {
        const auto refusal = [&](const std::string& statements, std::string_view format,
                                 const std::string& panel = "ssd1306-128x64") {
            try {
                ExportReport report;
                screensCode(studio_.compile(panel, statements), format, &report);
                return report.notes.empty() ? std::string() : report.notes[0].message;
            } catch (const ValueError& error) {
                return std::string(error.what());
            }
        };
        const std::string screen = "\nscreen s\ntext 0 0 \"{n}\" font=8x16 colour=grey\nend\nshow s\n";
        VERIFY_CONTAINS(refusal("value int 3" + screen, "screens-c"), "a name that C keeps");
        VERIFY_CONTAINS(refusal("value from 3" + screen, "screens-micropython"), "a name that Python keeps");
        VERIFY_CONTAINS(refusal("value n \"שלום\"" + screen, "screens-c"), "right to left");
        VERIFY_CONTAINS(refusal("value n \"a\"" + screen, "screens-c"), "--characters");
        VERIFY_CONTAINS(refusal("value n 3" + screen, "bitmaps"), "cannot follow values");
        VERIFY_CONTAINS(refusal("value n 3" + screen, "screens-u8g2", "ssd1322-256x64"), "greys as lit or dark");
        VERIFY_CONTAINS(refusal("value n 3" + screen, "screens-u8g2", "ssd1331-96x64"), "screens-gfx");
        VERIFY_CONTAINS(refusal("value n 3" + screen, "screens-gfx", "nhd-1.5-128128g"), "draws in 65k colours");
        VERIFY_CONTAINS(refusal("value n 3" + screen + "show s row=8", "screens-c"), "another column or row");
        VERIFY_CONTAINS(refusal("value n 3\nscreen s\nimage 0 0 few.png width={n}\nend", "screens-c"),
                        "narrower range");
        QCOMPARE(refusal("value n 3" + screen, "screens-c"), "");
    }
};

OLEDLAB_SUITE(ScreenCodeTest)

} // namespace oledlab::test

#include "screen_code_test.moc"
