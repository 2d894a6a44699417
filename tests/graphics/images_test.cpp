#include "edit/draft.h"
#include "export/export.h"
#include "panel/panel_file.h"
#include "support/property.h"
#include "support/studio.h"

#include <QBuffer>
#include <random>
#include <sstream>

namespace oledlab::test {

class ImagesTest : public QObject {
    Q_OBJECT

    Studio studio_;
    int saved_ = 0;
    /// From ImageMagick: red 4x2 for 50 ms; green 2x1 at 1, 0 for 200 ms, then put back; blue at 3, 1 with no delay,
    /// then cleared; white at 0, 0 for 70 ms.
    const std::string gif_ =
        QByteArray::fromBase64("R0lGODlhBAACAPAAAP8AAAAAACH5BAQFAAAAIf8LTkVUU0NBUEUyLjADAQAAACwAAAAABAACAAACA4RvBQAh+"
                               "QQMFAAAACwBAAAAAgABAIAA/wAAAAACAgQKACH5BAgAAAAALAMAAQABAAEAgAAA/"
                               "wAAAAICRAEAIfkEBAcAAAAsAAAAAAEAAQCA////AAAAAgJEAQA7")
            .toStdString();

    std::string save(const QImage& image, const char* suffix = "png") {
        const QString name = QString("%1.%2").arg(++saved_).arg(suffix);
        if (!image.save(studio_.path(name)))
            throw std::runtime_error("Qt cannot write " + name.toStdString());
        return name.toStdString();
    }
    static QImage rowOf(const std::vector<QRgb>& colours, int height = 1) {
        QImage image(static_cast<int>(colours.size()), height, QImage::Format_ARGB32);
        Box{0, 0, image.width(), height}.forEachDot(
            [&](int x, int y) { image.setPixel(x, y, colours[static_cast<std::size_t>(x)]); });
        return image;
    }
    std::shared_ptr<const ImageFile> load(const std::string& bytes) {
        const QString name = QString::number(++saved_);
        writeBytes(studio_.path(name), bytes);
        return loadImageFile({AssetFile(studio_.path(name).toStdString(), {})});
    }

private slots:
    void aShownImageIsThatImage_data() {
        QTest::addColumn<QString>("panel");
        QTest::addColumn<QString>("setup");
        QTest::addColumn<int>("bits");
        for (const Panel& panel : builtInPanels()) {
            const auto add = [&](const QString& setup, int bits) {
                QTest::addRow("%s %s", panel.id.c_str(), qPrintable(setup.simplified()))
                    << panel.id.c_str() << setup << bits;
            };
            for (const QString mode : {"page", "horizontal", "vertical"})
                if (panel.chip->ram.hasPages() && panel.chip->addressing.windows)
                    add("addressing " + mode + "\ncmd 21 10 20 22 01 02", 1);
            if (!panel.chip->has(Reg::BusWidth))
                add("", panel.chip->ram.hasColour() ? 5 : panel.chip->ram.bitsPerDot);
            // The rated A0 with each colour depth and both increments, on each width of bus.
            for (int remap = 0x34; panel.chip->has(Reg::BusWidth) && remap < 0x100; remap += 0x40)
                for (const QString bus : {"bus spi", "bus 8080\nfunction width=16", "bus 8080\nfunction width=18"})
                    add(QString("%1\ncmd A0\ndata %2").arg(bus).arg(remap + (bus.size() + remap / 0x40) % 2, 2, 16),
                        remap < 0x80 ? 5 : 6);
        }
    }

    void aShownImageIsThatImage() {
        QFETCH(QString, panel);
        QFETCH(QString, setup);
        QFETCH(int, bits);
        const Panel glass = findPanel(panel.toStdString());
        QVERIFY(holds(
            [&] {
                std::mt19937 random(static_cast<unsigned>(anyInt(0, 1 << 30)));
                const auto level = [&](int width) {
                    const auto value = static_cast<int>(random() % (1U << width));
                    const int six = width == 5 ? value << 1 | value >> 4 : value;
                    return six << 2 | six >> 4;
                };
                QImage image(glass.width, glass.height, QImage::Format_RGB32);
                Bitmap wanted = blackBitmap(glass.width, glass.height);
                Box{0, 0, glass.width, glass.height}.forEachDot([&](int x, int y) {
                    const auto grey = static_cast<int>(random() % (1U << bits) * 255 / ((1U << bits) - 1));
                    wanted.row(y)[x] = bits > 4 ? qRgb(level(bits), level(6), level(bits)) : qRgb(grey, grey, grey);
                    image.setPixel(x, y, wanted.row(y)[x]);
                });
                const std::string file = save(image, anyOf(std::array{"png", "bmp"}));
                const std::string dither = anyOf(elementKindNamed("image")->property("dither")->choices);
                const Program program = studio_.compile(glass.id, setup.toStdString() + "\nscreen s\nimage 0 0 " +
                                                                      file + " dither=" + dither + "\nend\nshow s");
                RC_ASSERT(Rig(program).picture() == wanted);
            },
            4));
    }

    void fitCropThresholdAndTransparency() {
        const std::string ramp =
            "image 0 0 " + save(rowOf({opaqueWhite, qRgb(128, 128, 128), qRgb(127, 127, 127), opaqueBlack}));
        QCOMPARE(studio_.art(ramp, 4, 1), "##..");
        QCOMPARE(studio_.art(ramp + " threshold=129", 4, 1), "#...");
        QCOMPARE(studio_.art(ramp + " threshold=127", 4, 1), "###.");
        QCOMPARE(studio_.art(ramp + " gamma=on", 4, 1), "#...");
        QCOMPARE(studio_.art(ramp + " invert=on", 4, 1), "..##");
        QCOMPARE(studio_.art(ramp + " width=8", 8, 3), "####..../####..../........");
        QCOMPARE(studio_.art(ramp + " width=2", 3, 1), "#..");
        QCOMPARE(studio_.art(ramp + " width=4 height=3", 4, 3), "..../##../....");
        QCOMPARE(studio_.art(ramp + " width=4 height=2 fit=stretch", 4, 2), "##../##..");
        QCOMPARE(studio_.art(ramp + " width=6 height=3 fit=cover", 6, 3), "###.../###.../###...");
        QCOMPARE(studio_.art(ramp + " width=1 height=2 fit=none", 2, 2), "#./..");
        QCOMPARE(studio_.art(ramp + " crop-x=1 crop-width=2 invert", 4, 1), ".#..");
        QCOMPARE(studio_.art("line 0 0 3 0\n" + ramp + " transparent=black", 4, 1), "##.#");
        QCOMPARE(studio_.art("line 0 0 3 0\nimage 0 0 " + save(rowOf({0, opaqueBlack, 0x20000000})), 3, 1), "#.#");
        VERIFY_CONTAINS(problemsOf(studio_.show(ramp + " crop-x=4")), "is 4x1, so this crop leaves nothing");
        const Program wide = studio_.show("image 0 0 " + save(rowOf(std::vector<QRgb>(512, opaqueWhite), 40)));
        QCOMPARE(wide.screens[0].elements[0].figure.bounds, (Box{0, 0, 128, 10}));
    }

    void dithers() {
        // Worked from each method's weights. Floyd-Steinberg, top row: 100, 144, 51, 122.
        const std::string grey = "image 0 0 " + save(rowOf(std::vector<QRgb>(4, qRgb(100, 100, 100)), 2)) + " dither=";
        QCOMPARE(studio_.art(grey + "floyd-steinberg", 4, 1), ".#..");
        // Atkinson: 100, 113, 127, 130.
        QCOMPARE(studio_.art(grey + "atkinson", 4, 1), "...#");
        // Bayer's ranks out of 64 are 0 32 8 40 and 48 16 56 24, and 100 is 25 of 64.
        QCOMPARE(studio_.art(grey + "ordered", 4, 2), "#.#./.#.#");

        for (const Dither dither : {Dither::FloydSteinberg, Dither::Ordered}) {
            for (const Depth depth : {Depth::Monochrome, Depth::Colour65k, Depth::Colour262k}) {
                double sum = 0;
                for (const Argb colour : reduced(Bitmap({0, 0, 64, 64}, qRgb(70, 70, 70)), depth, dither).values)
                    sum += qRed(colour);
                QVERIFY(std::abs(sum / 4096 - 70) < (depth == Depth::Monochrome ? 2.5 : 0.2));
            }
        }
    }

    void xbmAndJpeg() {
        QImage odd = rowOf({opaqueBlack, opaqueWhite, opaqueWhite, opaqueWhite, opaqueWhite, opaqueWhite, opaqueWhite,
                            opaqueWhite, opaqueWhite, opaqueBlack},
                           2);
        // Qt sets the bits of black pixels, and set bits are lit.
        QCOMPARE(studio_.art("image 0 0 " + save(odd, "xbm"), 10, 2), "#........#/#........#");
        const std::string typed = "/* a_width 9 */\r\n#define a_width 2 // dots\r\n#define a_height\t1\r\n"
                                  "static const uint8_t a_bits[1] PROGMEM={/* 0xFF */0X02};";
        QCOMPARE(load(encodeText(typed, {.unitBytes = 2, .hasBom = true}))->frames[0].values,
                 (std::vector{opaqueBlack, opaqueWhite}));

        std::string jpeg =
            readBytes(studio_.path(save(rowOf({opaqueWhite, opaqueBlack}).scaled(16, 8), "jpg").c_str()));
        QVERIFY(greyOf(load(jpeg)->frames[0].at(2, 2)) > 240 && greyOf(load(jpeg)->frames[0].at(13, 2)) < 15);
        // EXIF orientation 6: the stored left edge is the top.
        jpeg.insert(
            2, QByteArray::fromHex("FFE1 0022 457869660000 4D4D002A00000008 0001 0112 0003 00000001 00060000 00000000")
                   .toStdString());
        QCOMPARE(load(jpeg)->box(), (Box{0, 0, 8, 16}));
        QVERIFY(greyOf(load(jpeg)->frames[0].at(2, 2)) > 240 && greyOf(load(jpeg)->frames[0].at(2, 13)) < 15);
    }

    void aGifBecomesAnAnimation() {
        using namespace std::chrono_literals;
        constexpr Argb red = 0xFFFF0000, green = 0xFF00FF00, blue = 0xFF0000FF;
        const auto picture = load(gif_);
        QCOMPARE(picture->delays, (std::vector{50ms, 200ms, 100ms, 70ms}));
        QCOMPARE(picture->frames[1].values, (std::vector{red, green, green, red, red, red, red, red}));
        QCOMPARE(picture->frames[2].values, (std::vector{red, red, red, red, red, red, red, blue}));
        QCOMPARE(picture->frames[3].values, (std::vector<Argb>{opaqueWhite, red, red, red, red, red, red, 0}));

        writeBytes(studio_.path("a.gif"), gif_);
        const std::string text = "panel ssd1306-128x64\n";
        const Program empty = compileText(text);
        ScreenEditor editor(text, empty);
        QCOMPARE(editor.addAnimation("a", "image 0 0 \"a.gif\"", *picture), "a-1");
        const Rig played(studio_.compile("nhd-1.5-128128g", editor.text().substr(text.size())));
        QCOMPARE(played.controller.now(), Rig(studio_.compile("nhd-1.5-128128g", "")).controller.now() + 420ms);
        QCOMPARE(played.picture().row(0)[0], opaqueWhite);
        VERIFY_CONTAINS(problemsOf(studio_.show("image 0 0 a.gif frame=5")), "ends at frame 4");
    }

    void aFileIsReadOnceUntilItChanges() {
        const std::string name = save(rowOf({opaqueWhite}));
        const auto dots = [&] {
            return studio_.show("image 0 0 " + name).screens[0].elements[0].figure.image->dots(Depth::Colour65k);
        };
        const auto first = dots();
        QCOMPARE(dots(), first);
        rowOf({opaqueWhite, opaqueBlack, 0x80123456}, 9).save(studio_.path(name.c_str()));
        QCOMPARE(dots()->box.width, 3);
    }

    void damagedAndHugeFilesAreRefused() {
        const auto refusal = [&](const std::string& bytes) {
            try {
                return std::to_string(load(bytes)->frames.size());
            } catch (const ValueError& error) {
                return std::string(error.what());
            }
        };
        VERIFY_CONTAINS(refusal(""), "is not a PNG, JPEG, BMP, GIF, PPM or XBM image");
        VERIFY_CONTAINS(refusal("#define a_width 99999\n#define a_height 99999\nchar a_bits[] = {0};"),
                        "is no picture");
        VERIFY_CONTAINS(refusal("#define a_width 9\n#define a_height 1\nchar a_bits[] = {0};"),
                        "no picture of 9 dots across");
        VERIFY_CONTAINS(refusal(std::string(gif_).replace(6, 4, "\xFF\xFF\xFF\xFF")), "is 65535x65535");
        const std::array samples{gif_, readBytes(studio_.path(save(rowOf({1, 2, 3})).c_str())),
                                 readBytes(studio_.path(save(rowOf({1, 2, 3}), "xbm").c_str()))};
        QVERIFY(holds([&] {
            std::string bytes = anyOf(samples);
            bytes[static_cast<std::size_t>(anyInt(0, static_cast<int>(bytes.size()) - 1))] =
                static_cast<char>(anyInt(0, 255));
            const std::string outcome = refusal(bytes.substr(0, static_cast<std::size_t>(anyInt(1, 400))));
            RC_ASSERT(outcome.size() == 1 || outcome.find("; ") != std::string::npos);
        }));
    }

    void cArraysAreReadByTheirOwnSizesAndOrder() {
        const auto artOf = [&](const std::string& source, const std::string& options = "") {
            const QString name = QString("%1.h").arg(++saved_);
            writeBytes(studio_.path(name), source);
            const std::string element = "image 0 0 " + name.toStdString() + options;
            return studio_.art(element, 10, 2) + problemsOf(studio_.show(element));
        };
        const std::string art = "###......#/#.........";
        QCOMPARE(artOf("#define LOGO_WIDTH 10\n#define LOGO_HEIGHT 2\nstatic char logo_bits[] = {7, 2, 1, 0};"), art);
        QCOMPARE(artOf("#define a_width 10\n#define a_height 2\nconst uint8_t PROGMEM a_data[] = {\n"
                       "0b11100000, 0b01000000, B10000000, B00000000};"),
                 art);
        const std::string image2cpp = "// 'a', 10x2px\nconst unsigned char a [] PROGMEM = {0xe0, 0x40, 0x80, 0x00};";
        QCOMPARE(artOf(image2cpp, " layout=gfx"), art);
        VERIFY_CONTAINS(artOf(image2cpp), "does not say how its values are laid out");
        QCOMPARE(artOf("const uint8_t a[] = {3, 1, 1, 0, 0, 0, 0, 0, 0, 1};", " source-width=10 layout=pages"), art);
        const std::string frames = "#define W_WIDTH 10\n#define W_HEIGHT 2\nbyte w[][4] = {{1, 1, 1, 1}, {0xE0, 0x40, "
                                   "0x80, 0}, {2, 2, 2, 2}};";
        QCOMPARE(artOf(frames, " array=w-2 layout=gfx"), art);
        VERIFY_CONTAINS(artOf(frames), "3 arrays");
        VERIFY_CONTAINS(artOf("const uint8_t a[] = {1, 2};"), "add source-width=N");
        QCOMPARE(load("#define a_width 3\n#define a_height 1\nconst uint16_t a[] = {0xF800, 0x07E0, 0x001F};")
                     ->frames[0]
                     .values,
                 (std::vector<Argb>{0xFFFF0000, 0xFF00FF00, 0xFF0000FF}));
    }

    void ourOwnBitmapsReadBack() {
        for (const Panel& panel : builtInPanels()) {
            const Program program = studio_.show("text 1 2 \"Fj4\"\nline 0 15 40 3", panel.id);
            for (const ExportFormat& format : exportFormats()) {
                if (!format.name.starts_with("bitmaps"))
                    continue;
                std::ostringstream code;
                format.write(program, {}, code);
                const auto picture = load(code.str());
                QVERIFY2(picture->guess.empty() && picture->frames[0] == Rig(program).picture(),
                         (panel.id + " " + std::string(format.name)).c_str());
            }
        }
    }

    void runLengthBmpAndLateExif() {
        // 3x2, from the bottom: three of colour 1; then an absolute run of 0, 1, 0.
        const QByteArray bmp = QByteArray::fromHex("424d4c000000000000003e000000280000000300000002000000010008000100"
                                                   "00000e0000000000000000000000020000000000000000000000ffffff00"
                                                   "030100000003000100000000"
                                                   "0001");
        QCOMPARE(load(bmp.toStdString())->frames[0].values,
                 (std::vector<Argb>{opaqueBlack, opaqueWhite, opaqueBlack, opaqueWhite, opaqueWhite, opaqueWhite}));

        const std::string jpeg = readBytes(studio_.path(save(rowOf(std::vector<QRgb>(16), 8), "jpg").c_str()));
        const std::string comment = std::string("\xFF\xFE\x04\x02") + std::string(1024, 'x');
        const QByteArray exif = QByteArray::fromHex("ffe100224578696600004d4d002a000000080001011200030000000100060000"
                                                    "00000000");
        QCOMPARE(load(jpeg.substr(0, 2) + comment + exif.toStdString() + jpeg.substr(2))->box(), (Box{0, 0, 8, 16}));
    }

    void anImageThatLightsNothingSaysSo() {
        const std::string icon = "image 0 0 " + save(rowOf({opaqueBlack, 0}));
        VERIFY_CONTAINS(problemsOf(studio_.show(icon)), "add 'invert'");
        QCOMPARE(problemsOf(studio_.show(icon + " invert")), "");
    }
};

OLEDLAB_SUITE(ImagesTest)

} // namespace oledlab::test

#include "images_test.moc"
