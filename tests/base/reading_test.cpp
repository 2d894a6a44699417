#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/numbers.h"
#include "base/resave.h"
#include "support/harness.h"

#include <QStringEncoder>
#include <sstream>

namespace oledlab::test {

class ReadingTest : public QObject {
    Q_OBJECT

    static TextFile read(const std::string& bytes) {
        std::istringstream input(bytes);
        return readText(input, "file", 64 << 20);
    }

private slots:
    void everyEncodingReadsAlikeAndSavesBack() {
        // Long enough to cross the reader's buffer at odd places.
        const QString text = QString("wait 5µs # 21.5 °C 😀\n\n").repeated(7000) + "end";
        for (const auto encoding :
             {QStringEncoder::Utf8, QStringEncoder::Utf16LE, QStringEncoder::Utf16BE, QStringEncoder::Utf32LE}) {
            for (const char* lineEnd : {"\n", "\r\n", "\r"}) {
                const bool marked = lineEnd[0] == '\r' || encoding == QStringEncoder::Utf32LE;
                const QByteArray bytes = QStringEncoder(encoding).encode((marked ? QString(QChar(0xFEFF)) : "") +
                                                                         QString(text).replace("\n", lineEnd));
                const TextFile file = read(bytes.toStdString());
                QVERIFY(file.text == text.toStdString());
                QVERIFY(encodeText(file.text, file.format) == bytes.toStdString());
            }
        }
    }

    void windows1252() {
        const TextFile file = read("# 5 \x80, 21 \xB0\r\n");
        QCOMPARE(file.text, "# 5 €, 21 °\n");
        QCOMPARE(encodeText(file.text, file.format), "# 5 \x80, 21 \xB0\r\n");
        QCOMPARE(encodeText("Ω\n", file.format), "Ω\r\n");
    }

    void resavingKeepsTheBytesOfUnchangedLines() {
        const std::string mixed = "a # \xB0\r\nb # \xC2\xB0\n\rc\r\n\n";
        QCOMPARE(resave(mixed, read(mixed).text), mixed);
        QCOMPARE(resave(mixed, "a # °\nnew\nb # °\n\nc\n\n"), "a # \xB0\r\nnew\r\nb # \xC2\xB0\n\rc\r\n\n");
        QCOMPARE(read(resave(mixed, "\n\n")).text, "\n\n");
        QCOMPARE(resave("\xEF\xBB\xBFlast", "last\nmore"), "\xEF\xBB\xBFlast\nmore");
    }

    void refusals() {
        QVERIFY_THROWS_EXCEPTION(InputError, read(std::string("PK\x03\x04\0\0", 6)));
        QVERIFY_THROWS_EXCEPTION(InputError, read(std::string(LineReader::maxLineBytes + 1, 'x')));
        QVERIFY_THROWS_EXCEPTION(InputError, openInput("/no/such/file"));
    }

    void numbers() {
        using namespace std::chrono_literals;
        for (const char* text : {"174", "0xAE", "0Xae", "AEh", "0b10101110"})
            QCOMPARE(parseInteger(text), 174);
        for (const char* text : {"", "0x", "1e3", "12 ", "99999999999999999999"})
            QVERIFY(!parseInteger(text));
        QCOMPARE(parseDuration("1.5 S"), 1500ms);
        QCOMPARE(parseDuration("3µs"), 3us);
        QCOMPARE(formatDuration(1500ms), "1500ms");
        QCOMPARE(parseFrequency("4.5mhz"), 4'500'000U);
        QVERIFY_THROWS_EXCEPTION(ValueError, parseDuration("-1s"));
    }
};

OLEDLAB_SUITE(ReadingTest)

} // namespace oledlab::test

#include "reading_test.moc"
