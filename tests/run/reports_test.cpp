#include "support/harness.h"
#include "support/rig.h"

#include "run/avr_image.h"
#include "run/translator.h"
#include "support/property.h"

namespace oledlab::test {

class ReportsTest : public QObject {
    Q_OBJECT

    /// A board that reports what it is told to.
    struct Puppet {
        explicit Puppet(const std::string& pins = {}) : translator(boardNamed("mega"), false, pins, true) {}

        void report(board::Report::Kind kind, int pin, std::uint32_t value, const std::vector<Byte>& bytes = {}) {
            translator.take({time, value, static_cast<std::uint16_t>(bytes.size()), kind, static_cast<Byte>(pin)},
                            bytes);
            time += 2000 * (1 + bytes.size());
        }
        void set(int pin, bool isHigh) {
            if (levels[static_cast<std::size_t>(pin)] != isHigh)
                report(board::Report::Level, pin, isHigh);
            levels[static_cast<std::size_t>(pin)] = isHigh;
        }
        void send(int dc, int select, bool isData, const std::vector<Byte>& bytes) {
            set(dc, isData);
            set(select, false);
            report(board::Report::SpiSetup, 0, 4'000'000);
            report(board::Report::Spi, 0, 2000, bytes);
            set(select, true);
        }
        std::string text() {
            translator.finish();
            return translator.takeText();
        }
        std::string wire() { return wireOf(compileText("panel ssd1306-128x64\n" + text()).stream); }

        Translator translator;
        PinLevels levels = ~PinLevels();
        std::uint64_t time = 0;
    };

    const std::vector<Byte> init_{0xAE, 0xA8, 0x3F, 0xDA, 0x12, 0x20, 0x00, 0xD3, 0x00, 0x8D, 0x14, 0xAF};

    static std::string refusalOf(const std::string& bytes) {
        try {
            parseAvrImage(bytes, "a.hex");
        } catch (const InputError& error) {
            return error.what();
        }
        return "taken";
    }

private slots:
    void pinsAreFoundAmongOtherTraffic() {
        QVERIFY(holds(
            [&] {
                const int first = anyInt(0, 60), order = anyInt(0, 3);
                const int dc = first + order, select = first + (order + 1) % 4, card = first + (order + 2) % 4,
                          lamp = first + (order + 3) % 4;
                Puppet board;
                Stream sent;
                const auto send = [&](bool isData, const std::vector<Byte>& bytes) {
                    board.send(dc, select, isData, bytes);
                    sent.add(isData ? EventKind::Data : EventKind::Command, bytes);
                    board.set(lamp, anyInt(0, 1) != 0);
                    if (anyInt(0, 1) != 0)
                        board.send(dc, card, isData, {0x51, 0x00, 0x00, 0x02, 0x00, 0xFF});
                    if (anyInt(0, 1) != 0)
                        board.report(board::Report::Reached, 0, 0);
                };
                send(false, init_);
                for (int frame = 0; frame < 4; ++frame) {
                    send(false, {0x21, 0x00, 0x7F, 0x22, 0x00, 0x07});
                    send(true, anyBytes<std::vector<Byte>>(40));
                }
                RC_ASSERT(board.wire() == wireOf(sent));
            },
            40));
    }

    void aLampIsNotTakenForAMissingSelect() {
        Puppet board;
        board.report(board::Report::SpiSetup, 0, 4'000'000);
        board.set(13, false);
        board.time += 2'000'000;
        for (int frame = 0; frame < 3; ++frame) {
            board.set(9, frame > 0);
            board.report(board::Report::Spi, 0, 2000, frame == 0 ? init_ : std::vector<Byte>(64, 0x55));
            board.report(board::Report::Reached, 0, 0);
            board.set(13, frame > 0);
        }
        QCOMPARE(QString::fromStdString(board.wire()).count("D:55"), 128);
    }

    void onlyAStatedResetCanWipeThePicture() {
        for (const bool isStated : {false, true}) {
            Puppet board(isStated ? "res=8" : "");
            const auto pulse = [&] {
                board.set(8, false);
                board.time += 1'000'000;
                board.set(8, true);
            };
            pulse();
            board.send(9, 10, false, init_);
            board.send(9, 10, true, std::vector<Byte>(64, 0x55));
            board.report(board::Report::Reached, 0, 0);
            pulse();
            const QString text = QString::fromStdString(board.text());
            QCOMPARE(text.count("reset\n"), isStated ? 2 : 1);
        }
    }

    void aSecondPanelIsNamedAndCanBeChosen() {
        for (const bool isChosen : {false, true}) {
            Puppet board(isChosen ? "address=3D" : "");
            board.report(board::Report::I2c, 0, 100'000, {0x3C, 0x00, 0xA7});
            board.report(board::Report::I2c, 0, 100'000, {0x3D, 0x00, 0xA6});
            const std::string text = board.text();
            VERIFY_CONTAINS(text, isChosen ? "i2c 3D 00 A6" : "i2c 3C 00 A7");
            VERIFY_CONTAINS(text, isChosen ? "--pins address=3C" : "--pins address=3D");
            QCOMPARE(QString::fromStdString(text).count("\ni2c "), 1);
        }
    }

    void newsSurvivesAnyBytes() {
        QVERIFY(holds([] {
            const RunNews news{RunNews::Kind::Serial, anyBytes<std::string>(anyInt(0, 60)) + "\\n\\x41\n"};
            const std::string line = news.line();
            RC_ASSERT(line.find_first_of("\r\n") == line.size() - 1);
            RC_ASSERT(RunNews::parse(std::string_view(line).substr(0, line.size() - 1))->text == news.text);
        }));
    }

    void pinsHaveTheNamesOnTheBoards() {
        QCOMPARE(PinNames(boardNamed("uno"), false).pinNamed("pb5"), 13);
        QCOMPARE(PinNames(boardNamed("uno"), true).pinNamed("A4"), 8 * 2 + 4);
        QCOMPARE(PinNames(boardNamed("mega"), true).pinNamed("53"), 8 * 1 + 0);
        QCOMPARE(PinNames(boardNamed("mega"), false).nameOf(69), "A15");
        QCOMPARE(PinNames(boardNamed("leonardo"), true).pinNamed("13"), 8 * 2 + 7);
        QCOMPARE(PinNames(boardNamed("arduboy"), true).nameOf(8 * 4 + 6), "A");
        QCOMPARE(PinNames(boardNamed("esp8266"), false).pinNamed("D1"), 5);
        QVERIFY_THROWS_EXCEPTION(ValueError, PanelPins::parse("dc=9,cs=D9", PinNames(boardNamed("uno"), false)));
    }

    void hexIsReadInPiecesAndInAnyEncoding() {
        const std::string text =
            ":020000000C945E\n:020000021000EC\n:02000400AABB95\n:0400000300007E007B\n:00000001FF\n";
        for (const TextFormat& format : {TextFormat{}, TextFormat{.unitBytes = 2, .hasBom = true, .lineEnd = "\r\n"}}) {
            const AvrImage image = parseAvrImage(encodeText(text, format), "a.hex");
            QCOMPARE(image.flash.size(), 0x10006U);
            QCOMPARE((std::array{image.flash[1], image.flash[2], image.flash[0x10005]}),
                     (std::array<Byte, 3>{0x94, 0xFF, 0xBB}));
        }
        VERIFY_CONTAINS(refusalOf(":020000000C945E\n:020000000C945F\n"), "a.hex:2: error: this record's checksum");
        VERIFY_CONTAINS(refusalOf(":020000000C945E\n"), "cut short");
        VERIFY_CONTAINS(refusalOf(":020000040800F2\n:020000000C945E\n:00000001FF\n"), "no AVR has flash");
        VERIFY_CONTAINS(refusalOf("AE 8D 14\n"), "not Intel HEX");
        VERIFY_CONTAINS(refusalOf(readBytes("/bin/sh")), "not for an AVR");
    }
};

OLEDLAB_SUITE(ReportsTest)

} // namespace oledlab::test

#include "reports_test.moc"
