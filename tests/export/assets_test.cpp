#include "base/words.h"
#include "export/export.h"
#include "support/arduino_board.h"
#include "support/process.h"
#include "support/studio.h"

#include <fmt/core.h>

#include <sstream>

namespace oledlab::test {
namespace {

/// Prints what exported code does as raw statements, and pictures as `pixels` would have them.
constexpr const char* printingC = R"(#include <stdint.h>
#include <stdio.h>
void put(int high, const uint8_t *bytes, size_t count) {
    printf(high ? "data" : "cmd");
    while (count--) printf(" %02X", *bytes++);
    puts("");
}
void pause(uint32_t us) { printf("wait %luus\n", (unsigned long)us); }
void pulse(void) { puts("reset"); }
void dot(int x, int y) { printf("pixels %d %d X\n", x, y); }
)";

} // namespace

/// Exports are compiled and run, and what they send goes into the controller.
class ExportsTest : public QObject {
    Q_OBJECT

    Studio studio_;
    /// The image is 11 by 9, so that neither a row nor a page comes out even.
    const std::string drawing_ = "text 1 12 \"Hi, 21°\" colour=orange\ncircle 60 15 9 colour=cyan\nimage 3 2 odd.png\n";

    static std::string codeOf(const Program& program, std::string_view format, const ExportOptions& options = {}) {
        std::ostringstream out;
        exportFormats()[chooseName(format, namesOf(exportFormats()), "a format")].write(program, options, out);
        return out.str();
    }
    std::string run(const QString& compiler, const QString& file, const std::string& source) {
        writeBytes(studio_.path(file), source);
        const Ran built = runProgram(compiler, {compiler == "gcc" ? "-std=c99" : "-std=c++17", "-Wall", "-Wextra",
                                                "-Wpedantic", "-Werror", "-I", studio_.folder.path(),
                                                studio_.path(file), "-o", studio_.path("program")});
        if (built.status != 0)
            qFatal("%s", built.err.c_str());
        return runProgram(studio_.path("program"), {}).out;
    }
    std::string runC(const std::string& header, const std::string& body, const std::string& before = {}) {
        writeBytes(studio_.path("export.h"), header);
        return run("gcc", "main.c",
                   printingC + before + "\n#include \"export.h\"\nint main(void) {\n" + body + "\nreturn 0; }");
    }
    Bitmap pictureOf(const std::string& elements) { return Rig(studio_.show(elements)).picture(); }

private slots:
    void initTestCase() {
        NEEDS_UNIX();
        QImage odd(11, 9, QImage::Format_ARGB32);
        Box{0, 0, 11, 9}.forEachDot(
            [&](int x, int y) { odd.setPixel(x, y, x == y ? 0 : qRgb(x * y % 3 * 127, (x + y) % 2 * 255, 23 * x)); });
        QVERIFY(odd.save(studio_.path("odd.png")));
    }

    void theCAndArduinoExportsPlayTheExamples() {
        for (const char* name : {"instrument", "ticker", "watch"}) {
            const Program program = compilePath(sourcePath("resources/examples/%1.oled").arg(name));
            const std::string sent =
                runC(codeOf(program, "c"), "oled_init(put, pause, pulse); oled_play(put, pause, pulse);");
            const Program played = compileText("panel " + program.panel.id + "\n" + sent);
            QVERIFY(wireOf(played.stream) == wireOf(program.stream));
            QVERIFY(Rig(played).picture() == Rig(program).picture());
            QVERIFY(codeOf(program, "c", {.screens = false}).find("oled_play") == std::string::npos);
        }
        // With no init block, the init ends at the first screen.
        const Program program = studio_.compile("nhd-2.23-12832", "screen \"*/ a\"\n" + drawing_ +
                                                                      "end\nshow \"*/ a\"\nwait 2s\ninverse on");
        writeBytes(studio_.path("Arduino.h"), recordingArduino);
        writeBytes(studio_.path("SPI.h"), "");
        const Rig board("panel nhd-2.23-12832\n" + run("g++", "sketch.cpp", codeOf(program, "arduino")));
        QVERIFY(board.picture() == Rig(program).picture());
        QCOMPARE(board.controller.now(), std::chrono::seconds(2));
    }

    void nativeArraysGiveThePreview() {
        for (const auto& [panel, setup, format] : std::vector<std::array<std::string, 3>>{
                 {"nhd-2.23-12832", "cmd 20 00 21 04 83 22 00 03", "bitmaps"},
                 {"ssd1306-128x64", "cmd 20 01", "bitmaps"},
                 {"nhd-1.5-128128g", "cmd A0\ndata B5 \ncmd 5C", "bitmaps"},
                 {"nhd-1.5-128128g", "cmd A0\ndata 74\ncmd 5C", "bitmaps-rgb565"},
                 {"nhd-1.5-128128g", "cmd A0\ndata 74\ncmd 5C", "bitmaps-rgb565-le"}}) {
            const Program program = studio_.compile(panel, fmt::format("{}\nscreen s\n{}end\nshow s", setup, drawing_));
            const std::string sent =
                runC(codeOf(program, format),
                     fmt::format("for (size_t i = 0; i < sizeof oled_screen_s; ++i) put(1, &oled_screen_s[i ^ {}], 1);",
                                 format.ends_with("-le") ? 1 : 0));
            QVERIFY2(Rig(studio_.compile(panel, fmt::format("{}\n{}", setup, sent))).picture() ==
                         Rig(program).picture(),
                     setup.c_str());
        }
    }

    void oddWidthsComeOutRight() {
        // How drawBitmap, drawXBMP and a page of RAM each find a dot.
        for (const auto& [format, bit] : {std::pair{"bitmaps-gfx", "[y * 2 + x / 8] & 0x80 >> x % 8"},
                                          {"bitmaps-xbm", "[y * 2 + x / 8] & 1 << x % 8"},
                                          {"bitmaps", "[y / 8 * 11 + x] & 1 << y % 8"}}) {
            const std::string dots = runC(
                codeOf(studio_.show(drawing_), format),
                fmt::format(
                    "for (int y = 0; y < OLED_IMAGE_ODD_HEIGHT; ++y) for (int x = 0; x < OLED_IMAGE_ODD_WIDTH; ++x)"
                    "if ((oled_image_odd{0}) || !(oled_image_odd_mask{0})) dot(x, y);",
                    bit));
            QVERIFY2(pictureOf(dots) == pictureOf("rect 0 0 11 9 fill\nimage 0 0 odd.png"), format);
        }
    }

    void fontsDrawAsThePreviewDoes() {
        const std::string text = "text 4 6 \"jÅg 1\" font=sans size=17";
        const Program program = studio_.show(text);
        const std::string loop = "int pen = 4; for (const uint8_t *c = (const uint8_t *)\"j\\305g 1\"; *c; ++c) {";
        const std::string gfx = runC(
            codeOf(program, "fonts-gfx"), loop + R"(
            const GFXfont *font = &oled_font_sans_17;
            const GFXglyph *g = &font->glyph[*c - font->first];
            for (int i = 0; i < g->width * g->height; ++i)
                if (font->bitmap[g->bitmapOffset + i / 8] & 0x80 >> i % 8)
                    dot(pen + g->xOffset + i % g->width, 6 + OLED_FONT_SANS_17_ASCENT + g->yOffset + i / g->width);
            pen += g->xAdvance; })",
            "typedef struct { uint16_t bitmapOffset; uint8_t width, height, xAdvance; int8_t xOffset, yOffset; } "
            "GFXglyph;\n"
            "typedef struct { uint8_t *bitmap; GFXglyph *glyph; uint16_t first, last; uint8_t yAdvance; } GFXfont;");
        QVERIFY(pictureOf(gfx) == pictureOf(text));

        const std::string subset = codeOf(program, "fonts", {.characters = "12"});
        VERIFY_CONTAINS(subset, "OLED_FONT_SANS_17_COUNT 6\n");
        QVERIFY(pictureOf(runC(subset, loop + R"(
            const oled_glyph *g = oled_font_sans_17_glyphs;
            while (g->code != *c) ++g;
            for (int y = 0; y < OLED_FONT_SANS_17_HEIGHT; ++y) for (int x = 0; x < g->width; ++x)
                if (oled_font_sans_17_bitmaps[g->offset + y / 8 * g->width + x] >> y % 8 & 1) dot(pen + g->left + x, 6 + y);
            pen += g->advance; })")) == pictureOf(text));
        VERIFY_CONTAINS(codeOf(studio_.show("text 0 0 aЖ font=8x16"), "fonts-gfx"), "cannot hold U+0416");
    }

    void theRomReaderDrawsAsThePreviewDoes() {
        const std::string panel = "nhd-2.23-12832umb3";
        const Program program =
            studio_.show("text -2 3 \"Wié Ж你한\" font=rom-proportional\ntext 0 21 \"5x7 Ж\" font=rom-5x7\n"
                         "text 60 21 Lcm font=rom-lcm",
                         panel);
        const std::vector<Byte> rom = program.fontRom.read(0, romMapEnd);
        writeBytes(studio_.path("rom.bin"), {rom.begin(), rom.end()});
        const std::string chip =
            "void transfer(const uint8_t *out, size_t sent, uint8_t *in, size_t count) {\n"
            "FILE *rom = fopen(\"" +
            studio_.path("rom.bin").toStdString() +
            "\", \"rb\");\n"
            "fseek(rom, out[1] << 16 | out[2] << 8 | out[3], SEEK_SET);\n"
            "if (out[0] != 0x0B || sent != 5 || fread(in, 1, count, rom) != count) puts(\"bad read\");\n"
            "fclose(rom); }";
        const std::string sent = runC(codeOf(program, "font-rom"), R"(
            static uint8_t frame[OLED_ROM_FRAME_BYTES];
            int missing = oled_rom_draw(frame, transfer, oled_rom_font_proportional, -2, 3, "Wié Ж你한");
            missing += oled_rom_draw(frame, transfer, oled_rom_font_5x7, 0, 21, "5x7 Ж");
            missing += oled_rom_draw(frame, transfer, oled_rom_font_lcm, 60, 21, "Lcm😀");
            oled_rom_show(put, frame);
            printf("# missing %d\n", missing);)",
                                      chip);
        VERIFY_CONTAINS(sent, "# missing 1\n");
        QVERIFY(Rig(studio_.compile(panel, sent)).picture() == Rig(program).picture());
    }

    void namesNeverCollideAndEmptyScriptsAreRefused() {
        const Program program =
            studio_.compile("ssd1306-128x32", "screen \"a b\"\nend\nscreen A-B\nend\nscreen 日\nend");
        QCOMPARE(runC(codeOf(program, "bitmaps", {"my"}),
                      "printf(\"%d\", (int)(sizeof my_screen_a_b + sizeof my_screen_A_B_2 + sizeof my_screen));"),
                 "1536");
        for (const char* format : {"bitmaps", "fonts", "font-rom"})
            QVERIFY_THROWS_EXCEPTION(ValueError, codeOf(studio_.compile("nhd-1.5-128128g", ""), format));
    }
};

OLEDLAB_SUITE(ExportsTest)

} // namespace oledlab::test

#include "assets_test.moc"
