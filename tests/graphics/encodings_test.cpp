#include "graphics/rom/tables.h"
#include "support/harness.h"

#ifdef __GLIBC__
#include <iconv.h>
#endif

namespace oledlab::test {

class EncodingsTest : public QObject {
    Q_OBJECT

    /// What glibc makes of each code, or 0.
    static std::u32string converted([[maybe_unused]] const std::string& encoding,
                                    [[maybe_unused]] const std::vector<std::string>& codes) {
        std::u32string result;
#ifdef __GLIBC__
        iconv_t converter = iconv_open("UTF-32LE", encoding.c_str());
        for (std::string bytes : codes) {
            char32_t code = 0;
            char *in = bytes.data(), *out = reinterpret_cast<char*>(&code);
            std::size_t inLeft = bytes.size(), outLeft = sizeof code;
            iconv(converter, &in, &inLeft, &out, &outLeft);
            result += code < 0xA0 ? 0 : code;
        }
        iconv_close(converter);
#endif
        return result;
    }

    /// EUC rows have 94 cells, A1 to FE.
    static std::u32string cells(const std::string& encoding, int firstRow, int count) {
        std::vector<std::string> codes(static_cast<std::size_t>(count));
        for (int cell = 0; std::string & code : codes) {
            code = {static_cast<char>(firstRow + cell / 94), static_cast<char>(0xA1 + cell % 94)};
            ++cell;
        }
        return converted(encoding, codes);
    }

private slots:
    void theRomsTablesAgreeWithGlibc() {
        if (cells("EUC-CN", 0xB0, 1).empty())
            QSKIP("This system does not have glibc.");
        QVERIFY(romTable(22).codes() == cells("EUC-CN", 0xA1, 846) + cells("EUC-CN", 0xB0, 72 * 94));
        QVERIFY(romTable(23).codes() == cells("EUC-KR", 0xA1, 1115) + cells("EUC-KR", 0xB0, 2350));
        QVERIFY(romTable(24).codes() == cells("EUC-JP", 0xA1, 7999));
        std::vector<std::string> upperHalf;
        for (int code = 0x80; code <= 0xFF; ++code)
            upperHalf.emplace_back(1, static_cast<char>(code));
        std::u32string parts;
        for (const int part : {1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 13, 14, 15, 16})
            parts += converted("ISO-8859-" + std::to_string(part), upperHalf);
        QVERIFY(romTable(25).codes() == parts);
    }
};

OLEDLAB_SUITE(EncodingsTest)

} // namespace oledlab::test

#include "encodings_test.moc"
