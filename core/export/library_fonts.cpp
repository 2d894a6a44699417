#include "export/library_fonts.h"

#include "export/asset_code.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

/// From the pen on the baseline.
Box inkFromBaseline(const Glyph& glyph, const Font& font) {
    return glyph.ink(128).movedBy(glyph.left, glyph.top - font.ascent());
}

// The bits of each field of a u8g2 glyph. Its decoder keeps them in int8_t.
constexpr int gapBits = 4, runBits = 3, sizeBits = 7, offsetBits = 7;

/// Its fields, and then pairs of a gap and a run of dots. The low bit comes first.
std::vector<Byte> u8g2Glyph(const Glyph& glyph, const Font& font) {
    std::vector<Byte> bytes;
    int used = 0;
    const auto put = [&](int number, int bits) {
        for (int bit = 0; bit < bits; ++bit, ++used) {
            if (used % 8 == 0)
                bytes.push_back(0);
            bytes.back() |= static_cast<Byte>((number >> bit & 1) << used % 8);
        }
    };
    const Box ink = inkFromBaseline(glyph, font);
    put(ink.width, sizeBits);
    put(ink.height, sizeBits);
    for (const int offset : {ink.x, -ink.bottom(), glyph.advance})
        put(offset + (1 << (offsetBits - 1)), offsetBits);
    std::vector<bool> dots;
    glyph.ink(128).forEachDot([&](int x, int y) { dots.push_back(glyph.at(x, y) >= 128); });
    std::optional<std::pair<int, int>> last;
    for (std::size_t at = 0; at < dots.size();) {
        const auto take = [&](bool lit, int bits) {
            int count = 0;
            for (; at < dots.size() && dots[at] == lit && count + 1 < 1 << bits; ++at)
                ++count;
            return count;
        };
        const int gap = take(false, gapBits);
        const std::pair pair{gap, take(true, runBits)};
        if (last) // Says whether the last pair comes again.
            put(pair == last, 1);
        if (std::exchange(last, pair) != pair) {
            put(pair.first, gapBits);
            put(pair.second, runBits);
        }
    }
    put(0, 1);
    return bytes;
}

} // namespace

bool fitsGfxFont(const Glyph& glyph, const Font& font) {
    const Box ink = inkFromBaseline(glyph, font);
    return std::max({ink.width, ink.height, glyph.advance, font.lineHeight()}) <= 255 &&
           std::min(ink.x, ink.y) >= -128 && std::max(ink.x, ink.y) <= 127 && glyph.advance >= 0;
}

/// Its glyphs are one run of codes, and their bits run on from row to row.
void addGfxFont(CodeWriter& code, const std::string& name, const SlotGlyphs& glyphs, const Font& font) {
    const char32_t first = glyphs.begin()->first, last = glyphs.rbegin()->first;
    std::vector<Byte> bytes;
    std::string rows;
    for (char32_t slot = first; slot <= last; ++slot) {
        if (!glyphs.contains(slot)) {
            rows += "    {0, 0, 0, 0, 0, 0},\n";
            continue;
        }
        if (bytes.size() > 0xFFFF)
            throw ValueError("a font is too large for Adafruit GFX; choose a smaller size, or fewer characters");
        const Glyph& glyph = *glyphs.at(slot);
        const Box ink = inkFromBaseline(glyph, font);
        rows += fmt::format("    {{{}, {}, {}, {}, {}, {}}}, /* {} */\n", bytes.size(), ink.width, ink.height,
                            glyph.advance, ink.x, ink.y, glyphRemark(slot));
        int bit = 0;
        glyph.ink(128).forEachDot([&](int x, int y) {
            if (bit % 8 == 0)
                bytes.push_back(0);
            bytes.back() |= static_cast<Byte>((glyph.at(x, y) & 0x80) >> bit++ % 8);
        });
    }
    addByteArray(code, name + "_bitmaps", bytes);
    code.addEstimatedBytes(8 * (last - first + 1));
    code.text(
        fmt::format("static const GFXglyph {0}_glyphs[] PROGMEM = {{\n{1}}};\nstatic const GFXfont {0} PROGMEM = {{\n"
                    "    (uint8_t *){0}_bitmaps, (GFXglyph *){0}_glyphs, 0x{2:02X}, 0x{3:02X}, {4}}};\n",
                    name, rows, std::uint32_t{first}, std::uint32_t{last}, font.lineHeight()));
}

bool fitsU8g2Font(const Glyph& glyph, const Font& font) {
    const Box ink = inkFromBaseline(glyph, font);
    return std::ranges::all_of(std::array{ink.x, ink.y, ink.right(), ink.bottom(), glyph.advance},
                               [](int each) { return std::abs(each) < 1 << (offsetBits - 1); }) &&
           u8g2Glyph(glyph, font).size() + 2 <= 255;
}

std::vector<Byte> u8g2Font(const SlotGlyphs& glyphs, const Font& font) {
    std::vector<Byte> body;
    Box all;
    for (const auto& [slot, glyph] : glyphs) {
        const std::vector<Byte> bytes = u8g2Glyph(*glyph, font);
        body.insert(body.end(), {static_cast<Byte>(slot), static_cast<Byte>(bytes.size() + 2)});
        body.insert(body.end(), bytes.begin(), bytes.end());
        all = all | inkFromBaseline(*glyph, font);
    }
    const int unicodeStart = static_cast<int>(body.size()) + 2;
    std::vector<Byte> bytes;
    // The ascent and descent come twice, for letters and for brackets. The search for A and for a starts at the top.
    for (const int field : {static_cast<int>(glyphs.size()),
                            0,
                            gapBits,
                            runBits,
                            sizeBits,
                            sizeBits,
                            offsetBits,
                            offsetBits,
                            offsetBits,
                            all.width,
                            all.height,
                            all.x,
                            -all.bottom(),
                            -all.y,
                            -all.bottom(),
                            -all.y,
                            -all.bottom(),
                            0,
                            0,
                            0,
                            0,
                            unicodeStart >> 8,
                            unicodeStart})
        bytes.push_back(static_cast<Byte>(field));
    bytes.insert(bytes.end(), body.begin(), body.end());
    // The end of the glyphs, and an empty table of those past U+00FF.
    bytes.insert(bytes.end(), {0, 0, 0, 4, 0xFF, 0xFF, 0, 0});
    return bytes;
}

} // namespace oledlab
