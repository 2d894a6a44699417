#include "graphics/rom/tables.h"

#include "graphics/font/characters.h"

#include <algorithm>
#include <array>
#include <mutex>

namespace oledlab {

/// Generated from resources/encodings.
std::vector<std::pair<std::string_view, std::string_view>> embeddedEncodings();

namespace {

constexpr std::size_t romTableCount = 26;

/// A file of resources/encodings has the characters of a legacy encoding in the ROM's order, with U+FFFD for each code
/// that has none. A line is a row of the encoding, or the upper half of a part of ISO 8859.
std::u32string legacyCodes(std::string_view file) {
    std::u32string codes;
    for (const auto& [name, text] : embeddedEncodings())
        if (name == file)
            for (const char32_t code : codePoints(text))
                if (code >= ' ')
                    codes += code == 0xFFFD ? 0 : code;
    return codes;
}

/// Only set 1 is known: the usual table of character LCDs, with katakana.
std::u32string lcmCodes() {
    std::u32string codes(1792, 0);
    for (char32_t code = 0x20; code < 0x7E; ++code)
        codes[code] = code;
    for (char32_t code = 0xA1; code <= 0xDF; ++code)
        codes[code] = 0xFF61 + code - 0xA1;
    codes[0x5C] = U'¥';
    codes[0x7E] = U'→';
    codes[0x7F] = U'←';
    return codes;
}

std::u32string listCodes(const RomTable& table) {
    std::u32string codes;
    switch (table.coding) {
    case RomCoding::Ranges:
        for (const auto& [first, last] : table.ranges)
            for (char32_t code = first; code <= last; ++code)
                codes += code;
        break;
    case RomCoding::Gb2312: return legacyCodes("gb2312.txt");
    case RomCoding::Ksc5601: return legacyCodes("ksc5601.txt");
    case RomCoding::Jis0208: return legacyCodes("jis0208.txt");
    case RomCoding::Iso8859: return legacyCodes("iso8859.txt");
    case RomCoding::Lcm: return lcmCodes();
    }
    return codes;
}

std::vector<RomTable> listRomTables() {
    using Codes = std::vector<RomTable::Range>;
    using enum RomCoding;
    using enum RomCertainty;
    constexpr RomLayout small{8, 8, 6}, wider{8, 8, 8}, tall{8, 16, 8}, adjusted{16, 16, 0}, square{16, 16, 16};
    const Codes ascii{{0x20, 0x7F}}, supplement{{0xA0, 0xFF}}, extendedA{{0x100, 0x17F}};
    const Codes extendedB{{0x1A0, 0x1CF}, {0x1F0, 0x1FF}, {0x210, 0x21F}}, additional{{0x1EA0, 0x1EFF}};
    const Codes greek{{0x370, 0x3CF}}, cyrillic{{0x400, 0x45F}, {0x490, 0x4FF}};
    const Codes arabic{{0x600, 0x6FF}, {0xFB50, 0xFBFF}, {0xFE70, 0xFEFF}};
    // clang-format off
    return {
        {1, "5x7 ASCII", 0, small, ascii, Ranges, Documented},
        {2, "7x8 ASCII", 768, wider, ascii},
        {3, "8x16 bold ASCII", 1536, tall, ascii},
        {4, "Width-adjusted Arial ASCII", 3072, adjusted, ascii},
        {5, "8x16 Latin Basic", 6336, tall, ascii},
        {6, "8x16 Latin Supplement", 7872, tall, supplement},
        {7, "8x16 Latin Extended A", 9408, tall, extendedA},
        {8, "8x16 Latin Extended B", 11456, tall, extendedB},
        {9, "8x16 Latin Additional", 12736, tall, additional},
        {10, "8x16 Greek", 14272, tall, greek},
        {11, "8x16 Cyrillic", 15808, tall, cyrillic},
        {12, "8x16 Hebrew", 19136, tall, {{0x590, 0x5FF}}},
        {13, "8x16 Thai", 20928, tall, {{0xE00, 0xE7F}}},
        {14, "Width-adjusted Latin Basic", 22976, adjusted, ascii},
        {15, "Width-adjusted Latin Supplement", 26240, adjusted, supplement},
        {16, "Width-adjusted Latin Extended A", 29504, adjusted, extendedA},
        {17, "Width-adjusted Latin Extended B", 33856, adjusted, extendedB},
        {18, "Width-adjusted Latin Additional", 36576, adjusted, additional},
        {19, "Width-adjusted Greek", 39840, adjusted, greek},
        {20, "Width-adjusted Cyrillic", 43104, adjusted, cyrillic},
        {21, "Width-adjusted Arabic", 50176, adjusted, arabic},
        {22, "GB2312", 69760, square, {}, Gb2312},
        {23, "KS C 5601", 379744, square, {}, Ksc5601, Uncertain,
         "That symbols come before Hangul is assumed, and Newhaven's count of 6500 cannot fit."},
        {24, "JIS X 0208", 490624, square, {}, Jis0208, Uncertain,
         "No source confirms the order by row and cell."},
        {25, "5x7 ISO 8859", 946992, small, {}, Iso8859, Uncertain,
         "The order of the 14 parts, and that each starts at 80, are assumed."},
        {26, "LCM 5x10", 961328, {5, 10, 6}, {}, Lcm, Uncertain,
         "Ten bytes a glyph and their order are assumed, and only the first of the 7 sets is known."},
    };
    // clang-format on
}

} // namespace

const std::u32string& RomTable::codes() const {
    static std::array<std::pair<std::once_flag, std::u32string>, romTableCount> lists;
    auto& list = lists[static_cast<std::size_t>(row - 1)];
    std::call_once(list.first, [&] { list.second = listCodes(*this); });
    return list.second;
}

std::optional<std::uint32_t> RomTable::addressOf(char32_t code) const {
    const std::size_t index = code == 0 ? std::u32string::npos : codes().find(code);
    return index == std::u32string::npos ? std::nullopt : std::optional(addressAt(index));
}

std::string_view RomTable::certaintyName() const {
    return std::array{"documented", "derived", "uncertain"}[static_cast<std::size_t>(certainty)];
}

const std::vector<RomTable>& romTables() {
    static const std::vector<RomTable> all = listRomTables();
    return all;
}

const RomTable& romTable(int row) {
    return romTables().at(static_cast<std::size_t>(row - 1));
}

const RomTable* RomFace::tableFor(char32_t code) const {
    const auto found =
        std::find_if(rows.begin(), rows.end(), [&](int row) { return romTable(row).addressOf(code).has_value(); });
    return found == rows.end() ? nullptr : &romTable(*found);
}

const std::vector<RomFace>& romFaces() {
    static const std::vector<RomFace> all{
        {"rom-5x7", {1, 25}},
        {"rom-7x8", {2}},
        {"rom-8x16-bold", {3}},
        {"rom-arial", {4}},
        {"rom-8x16", {5, 6, 7, 8, 9, 10, 11, 12, 13, 21, 22, 24, 23}},
        {"rom-proportional", {14, 15, 16, 17, 18, 19, 20, 21, 12, 13, 22, 24, 23}},
        {"rom-gb2312", {22, 5}},
        {"rom-ksc5601", {23, 5}},
        {"rom-jis0208", {24, 5}},
        {"rom-lcm", {26}},
    };
    return all;
}

const RomFace* romFaceNamed(std::string_view name) {
    const auto found =
        std::find_if(romFaces().begin(), romFaces().end(), [&](const RomFace& face) { return face.name == name; });
    return found == romFaces().end() ? nullptr : &*found;
}

} // namespace oledlab
