#include "oledlab.h"
#include "oledlab_wire.h"
#include "support/harness.h"
#include "support/rig.h"

#include <QImage>
#include <QTemporaryDir>

#include <thread>

namespace oledlab::test {

class LibraryTest : public QObject {
    Q_OBJECT

    using Handle = std::unique_ptr<oledlab_panel, void (*)(oledlab_panel*)>;

    static Handle create(const std::string& name) {
        oledlab_panel* panel = nullptr;
        oledlab_create(name.c_str(), &panel);
        return {panel, oledlab_destroy};
    }

    static oledlab_status feed(const Handle& panel, const std::string& text) {
        return oledlab_feed(panel.get(), text.data(), text.size());
    }

    static std::string pictureBeside(const QString& script) { return (script.chopped(4) + "png").toStdString(); }

    static Handle played(const Program& program) {
        Handle panel = create(program.panelArguments);
        for (const Event event : program.stream) {
            if (event.kind == EventKind::Command)
                oledlab_command(panel.get(), event.bytes.data(), event.bytes.size());
            else if (event.kind == EventKind::Data)
                oledlab_data(panel.get(), event.bytes.data(), event.bytes.size());
            else if (event.kind == EventKind::I2c)
                oledlab_i2c(panel.get(), event.bytes[0], event.bytes.data() + 1, event.bytes.size() - 1);
            else if (event.kind == EventKind::Reset)
                oledlab_reset(panel.get());
        }
        return panel;
    }

    std::string path(const char* name) const { return folder_.filePath(name).toStdString(); }

    QTemporaryDir folder_;
    const std::string blank_ =
        "reset\ncmd 8D 14 20 00 A1 C8 AF\ndata" + QString(" 00").repeated(1024).toStdString() + "\n";

private slots:
    void recordedDriversDrawTheirPictures_data() { addFileRows("tests/data/recordings/*.oled"); }
    void recordedDriversDrawTheirPictures() {
        QFETCH(QString, path);
        const Program program = compilePath(path);
        QVERIFY2(oledlab_expect(played(program).get(), pictureBeside(path).c_str(), nullptr) == OLEDLAB_OK,
                 oledlab_message());

        const Handle panel = create(program.panelArguments);
        oledlab_wire wire;
        oledlab_wire_init(&wire, oledlab_sink, panel.get());
        for (const Event event : program.stream) {
            if (event.kind == EventKind::Command)
                oledlab_wire_command(&wire, event.bytes.data(), event.bytes.size());
            else if (event.kind == EventKind::Data)
                oledlab_wire_data(&wire, event.bytes.data(), event.bytes.size());
            else if (event.kind == EventKind::I2c)
                oledlab_wire_i2c(&wire, event.bytes[0], event.bytes.data() + 1, event.bytes.size() - 1);
            else if (event.kind == EventKind::Reset)
                oledlab_wire_reset(&wire);
        }
        QVERIFY(!wire.failed);
        QCOMPARE(oledlab_expect(panel.get(), pictureBeside(path).c_str(), nullptr), OLEDLAB_OK);
    }

    void aDifferenceIsToldAndDrawn() {
        const Handle panel = create("ssd1306-128x64");
        feed(panel, blank_ + "data 05\n");
        QCOMPARE(oledlab_save_picture(panel.get(), path("ref.png").c_str()), OLEDLAB_OK);
        QCOMPARE(oledlab_expect(panel.get(), path("ref.png").c_str(), path("diff.png").c_str()), OLEDLAB_OK);
        QVERIFY(!QFile::exists(folder_.filePath("diff.png")));

        feed(panel, "cmd 21 00 7F\ndata 06\n");
        QCOMPARE(oledlab_expect(panel.get(), path("ref.png").c_str(), path("diff.png").c_str()), OLEDLAB_DIFFERS);
        VERIFY_CONTAINS(oledlab_message(), "2 of 8192 pixels differ, within x 0-0 and y 0-1");
        const QImage diff(folder_.filePath("diff.png"));
        QVERIFY(qBlue(diff.pixel(0, 0)) == 255 && qRed(diff.pixel(0, 1)) == 255);
        QCOMPARE(diff.pixel(0, 2), qRgb(85, 85, 85));
        QCOMPARE(diff.pixel(0, 3), qRgb(0, 0, 0));
        QCOMPARE(oledlab_expect(panel.get(), path("ref.png").c_str(), path("ref.png").c_str()), OLEDLAB_BAD_INPUT);
    }

    void aReferenceMayBeSavedAtAnyDepth() {
        const Handle panel = create("ssd1306-128x64");
        feed(panel, blank_ + "data 05\n");
        QImage picture(128, 64, QImage::Format_RGB32);
        picture.fill(Qt::black);
        picture.setPixel(0, 0, qRgb(255, 255, 255));
        picture.setPixel(0, 2, qRgb(255, 255, 255));
        for (const auto format : {QImage::Format_Mono, QImage::Format_Indexed8, QImage::Format_Grayscale8,
                                  QImage::Format_ARGB32, QImage::Format_RGBA64}) {
            QVERIFY(picture.convertToFormat(format).save(folder_.filePath("é.png")));
            QCOMPARE(oledlab_expect(panel.get(), path("é.png").c_str(), nullptr), OLEDLAB_OK);
        }
    }

    void readsAreThoseOfTheDatasheet() {
        const Handle panel = create("ssd1305-128x64");
        std::array<Byte, 3> bytes{};
        QCOMPARE(oledlab_read_status(panel.get(), bytes.data()), OLEDLAB_OK);
        QCOMPARE(bytes[0], 0x40); // Table 9-2: the display is off.
        feed(panel, "cmd B1 04 10\ndata 12 34\ncmd 04\n");
        QCOMPARE(oledlab_read_data(panel.get(), bytes.data(), 3), OLEDLAB_OK);
        QVERIFY(bytes[1] == 0x12 && bytes[2] == 0x34);
        const Byte* ram = nullptr;
        std::size_t count = 0;
        QCOMPARE(oledlab_ram(panel.get(), &ram, &count), OLEDLAB_OK);
        QCOMPARE(count, 132U * 8);
        QCOMPARE(ram[132 + 5], 0x34);
        feed(panel, "bus spi\n");
        QCOMPARE(oledlab_read_status(panel.get(), bytes.data()), OLEDLAB_NO_REPLY);
        QCOMPARE(oledlab_i2c(panel.get(), 0x50, nullptr, 0), OLEDLAB_NO_REPLY);
    }

    void theFontRomAnswersItsReadCommand() {
        const Handle panel = create("nhd-2.23-12832umb3");
        // The 5x7 table starts at 0 with the space, and has 8 bytes a glyph, so "!" is at 8.
        const std::array<Byte, 5> read{0x0B, 0, 0, 0, 0};
        std::array<Byte, 16> bytes{};
        const auto isLit = [](Byte byte) { return byte != 0; };
        QCOMPARE(oledlab_read_font_rom(panel.get(), read.data(), 5, bytes.data(), 16), OLEDLAB_OK);
        QVERIFY(std::none_of(bytes.begin(), bytes.begin() + 8, isLit));
        QVERIFY(std::any_of(bytes.begin() + 8, bytes.end(), isLit));

        writeBytes(folder_.filePath("rom.bin"), std::string(8, '\0') + "abcdefgh");
        QCOMPARE(oledlab_load_font_rom(panel.get(), path("rom.bin").c_str()), OLEDLAB_OK);
        QCOMPARE(oledlab_read_font_rom(panel.get(), read.data(), 5, bytes.data(), 16), OLEDLAB_OK);
        QCOMPARE(std::string(bytes.begin() + 8, bytes.end()), "abcdefgh");
        QCOMPARE(oledlab_read_font_rom(panel.get(), read.data(), 2, bytes.data(), 1), OLEDLAB_BAD_INPUT);
        QCOMPARE(oledlab_load_font_rom(panel.get(), path("none.bin").c_str()), OLEDLAB_BAD_INPUT);
    }

    void timeMovesAScroll() {
        const Program program = compileText(initScript("ssd1305-128x64") +
                                            "clear\ndata 01\nscroll-horizontal right frames=3\nscroll start");
        const Handle scrolling = played(program);
        // 550 kHz / (79 x 64) is 108.8 frames in a second, so 36 steps.
        QCOMPARE(oledlab_advance(scrolling.get(), 1'000'000), OLEDLAB_OK);
        std::vector<Byte> rgb(128 * 64 * 3);
        QCOMPARE(oledlab_picture(scrolling.get(), rgb.data(), rgb.size()), OLEDLAB_OK);
        QCOMPARE(std::find(rgb.begin(), rgb.end(), 255) - rgb.begin(), 3 * 36);
    }

    void findingsPointIntoTheSavedScript() {
        const Handle panel = create("ssd1306-128x64");
        const std::vector<Byte> zeros(1024);
        feed(panel, "reset\ncmd 8D 14 20 00 A1 C8 AF\n");
        oledlab_data(panel.get(), zeros.data(), zeros.size());
        feed(panel, "cmd FE\n");
        const oledlab_finding* findings = nullptr;
        std::size_t count = 0;
        QCOMPARE(oledlab_findings(panel.get(), &findings, &count), OLEDLAB_OK);
        const auto* found = std::find_if(findings, findings + count, [](const oledlab_finding& each) {
            return std::string(each.rule) == "unknown-opcode";
        });
        QVERIFY(found != findings + count);
        QCOMPARE(oledlab_save_script(panel.get(), path("sent.oled").c_str()), OLEDLAB_OK);
        QCOMPARE(QString::fromStdString(readBytes(folder_.filePath("sent.oled"))).split('\n').value(found->line - 1),
                 "cmd FE");
    }

    void mistakesAreReturnValues() {
        QVERIFY(!create("ssd1306-128x46"));
        VERIFY_CONTAINS(oledlab_message(), "did you mean 'ssd1306-128x64'");
        QVERIFY(!create(""));
        const Handle panel = create("ssd1306-128x32");
        QVERIFY(oledlab_width(panel.get()) == 128 && oledlab_height(panel.get()) == 32);
        writeBytes(folder_.filePath("text.png"), "not a picture");
        Byte byte = 0;
        for (const std::function<oledlab_status()>& call : std::vector<std::function<oledlab_status()>>{
                 [&] { return oledlab_reset(nullptr); },
                 [&] { return oledlab_data(panel.get(), nullptr, 1); },
                 [&] { return oledlab_data(panel.get(), &byte, SIZE_MAX); },
                 [&] { return oledlab_i2c(panel.get(), 0xF8, &byte, 1); },
                 [&] { return oledlab_advance(panel.get(), UINT64_MAX); },
                 [&] { return oledlab_picture(panel.get(), &byte, 1); },
                 [&] { return oledlab_expect(panel.get(), path("none.png").c_str(), nullptr); },
                 [&] { return oledlab_expect(panel.get(), path("text.png").c_str(), nullptr); },
                 [&] { return oledlab_expect(panel.get(), path(".").c_str(), nullptr); },
                 [&] { return oledlab_save_script(panel.get(), path("no/such.oled").c_str()); },
                 [&] { return feed(panel, "cmd ZZ\ncmd AF\n"); },
                 [&] { return feed(panel, "contrast 3\n"); },
             }) {
            QCOMPARE(call(), OLEDLAB_BAD_INPUT);
            QVERIFY(*oledlab_message() != '\0');
        }
        QCOMPARE(oledlab_read_status(panel.get(), &byte), OLEDLAB_OK);
        QCOMPARE(byte, 0); // The good line after the bad one has turned the display on.
        QCOMPARE(oledlab_message(), "");
    }

    void panelsOnSeparateThreadsDoNotMeet() {
        const QStringList paths = sourceFiles("tests/data/recordings/luma-*.oled");
        QVERIFY(paths.size() > 3);
        std::atomic<int> passed = 0;
        {
            std::vector<std::jthread> threads;
            for (const QString& script : paths) {
                threads.emplace_back([&passed, script, program = compilePath(script)] {
                    const std::string own = "own" + std::to_string(script.size());
                    const bool drew =
                        oledlab_expect(played(program).get(), pictureBeside(script).c_str(), nullptr) == OLEDLAB_OK;
                    create(own);
                    std::this_thread::yield();
                    passed += drew && std::string(oledlab_message()).find(own) != std::string::npos;
                });
            }
        }
        QCOMPARE(passed, paths.size());
    }
};

OLEDLAB_SUITE(LibraryTest)

} // namespace oledlab::test

#include "library_test.moc"
