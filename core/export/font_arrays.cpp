#include "base/line_reader.h"
#include "drivers/source_text.h"
#include "export/asset_code.h"
#include "export/formats.h"
#include "graphics/font/characters.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::string_view nativeGlyphType = R"(
/* A glyph is `width` bytes for each page of the font's height, from the top; a byte is 8 rows with bit 0 on top.
 * It is drawn from `left` dots past the pen, which then moves on by `advance`. Glyphs are sorted by code. */
typedef struct {{
    uint32_t code; /* Unicode */
    uint32_t offset;
    int16_t left, width, advance;
}} {}_glyph;
)";

std::string glyphRemark(char32_t code) {
    return code > ' ' && code < 0x7F && commentText(utf8Of(code)) == utf8Of(code) ? "'" + utf8Of(code) + "'"
                                                                                  : codeName(code);
}

/// The fonts of the script's text, with the extra characters that each has. One asked for by name and
/// not there is an omission.
template <typename Write>
void forEachSubset(const Program& program, const ExportOptions& options, AssetNames& names, CodeWriter& code,
                   Write write) {
    std::vector<UsedFont> fonts = usedFonts(program);
    if (fonts.empty())
        throw ValueError("the script has no text, so no fonts to export; put some text in each font on a screen");
    for (UsedFont& used : fonts) {
        const std::string& source = used.first->text("font");
        const std::string stem = utf8FromPath(pathFromUtf8(source).stem());
        const bool sized = used.first->value("size").length > 0;
        const std::string name =
            names.add("font", sized ? fmt::format("{}_{}", stem, used.first->number("size")) : stem);
        code.text("\n");
        code.comment(fmt::format("{}: {}.", stem,
                                 source == "5x7" ? "the font of oledlab, which is free to use"
                                 : romFaceNamed(source) && !program.fontRom.isDump()
                                     ? "stand-ins from free fonts, whose licences cover this data"
                                     : "the licence of that font covers this data"));
        for (const char32_t extra : extraCharacters(options)) {
            if (used.font->glyph(extra))
                used.characters.insert(extra);
            else if (options.characters)
                code.omit(used.first->line, "hold " + codeName(extra) + ", which the font lacks");
        }
        write(used, name);
    }
}

void addNativeFont(CodeWriter& code, const UsedFont& used, const std::string& name, const std::string& prefix) {
    const Font& font = *used.font;
    std::vector<Byte> bytes;
    std::string rows;
    for (const char32_t character : used.characters) {
        const Glyph& glyph = *font.glyph(character);
        Bitmap cell({0, 0, glyph.width, font.lineHeight()});
        (Box{0, glyph.top, glyph.width, glyph.height} & cell.box).forEachDot([&](int x, int y) {
            cell.at(x, y) = glyph.at(x, y - glyph.top) >= 128 ? opaqueWhite : opaqueBlack;
        });
        rows += fmt::format("    {{0x{:04X}, {}, {}, {}, {}}}, /* {} */\n", std::uint32_t{character}, bytes.size(),
                            glyph.left, glyph.width, glyph.advance, glyphRemark(character));
        const std::vector<Byte> packed = packPages(cell);
        bytes.insert(bytes.end(), packed.begin(), packed.end());
    }
    code.text(fmt::format("#define {0}_HEIGHT {1}\n#define {0}_COUNT {2}\n", upperCase(name), font.lineHeight(),
                          used.characters.size()));
    addByteArray(code, name + "_bitmaps", bytes);
    code.addEstimatedBytes(16 * used.characters.size());
    code.text(fmt::format("static const {}_glyph {}_glyphs[] PROGMEM = {{\n{}}};\n", prefix, name,
                          rows.empty() ? "    {0, 0, 0, 0, 0}\n" : rows));
}

/// The smallest box round a glyph's dots.
Box inkOf(const Glyph& glyph) {
    Box ink;
    Box{0, 0, glyph.width, glyph.height}.forEachDot([&](int x, int y) {
        ink = glyph.at(x, y) >= 128 ? ink | Box{x, y, 1, 1} : ink;
    });
    return ink;
}

/// Its glyphs are one run of codes, and their bits run on from row to row.
void addGfxFont(CodeWriter& code, const UsedFont& used, const std::string& name) {
    const Font& font = *used.font;
    const auto pastByte = used.characters.upper_bound(0xFF);
    for (auto wide = pastByte; wide != used.characters.end(); ++wide)
        code.omit(used.first->line, "hold " + codeName(*wide) + ", since Adafruit GFX prints single bytes");
    if (pastByte == used.characters.begin())
        return;
    const char32_t first = *used.characters.begin();
    const char32_t last = *std::prev(pastByte);
    std::vector<Byte> bytes;
    std::string rows;
    for (char32_t character = first; character <= last; ++character) {
        if (!used.characters.contains(character)) {
            rows += "    {0, 0, 0, 0, 0, 0},\n";
            continue;
        }
        const Glyph& glyph = *font.glyph(character);
        const Box ink = inkOf(glyph);
        const int left = glyph.left + ink.x;
        const int top = glyph.top + ink.y - font.ascent();
        if (bytes.size() > 0xFFFF || std::max({ink.width, ink.height, glyph.advance, font.lineHeight()}) > 255 ||
            std::min(left, top) < -128 || std::max(left, top) > 127 || glyph.advance < 0)
            throw ValueError(fmt::format("the font of line {} is too large for Adafruit GFX; choose a smaller size, or "
                                         "fewer characters",
                                         used.first->line));
        rows += fmt::format("    {{{}, {}, {}, {}, {}, {}}}, /* {} */\n", bytes.size(), ink.width, ink.height,
                            glyph.advance, left, top, glyphRemark(character));
        int bit = 0;
        ink.forEachDot([&](int x, int y) {
            if (bit % 8 == 0)
                bytes.push_back(0);
            bytes.back() |= static_cast<Byte>((glyph.at(x, y) & 0x80) >> bit++ % 8);
        });
    }
    code.text(fmt::format("#define {}_ASCENT {} /* Add it to the y of a text, for setCursor(). */\n", upperCase(name),
                          font.ascent()));
    addByteArray(code, name + "_bitmaps", bytes);
    code.addEstimatedBytes(8 * (last - first + 1));
    code.text(
        fmt::format("static const GFXglyph {0}_glyphs[] PROGMEM = {{\n{1}}};\nstatic const GFXfont {0} PROGMEM = {{\n"
                    "    (uint8_t *){0}_bitmaps, (GFXglyph *){0}_glyphs, 0x{2:02X}, 0x{3:02X}, {4}}};\n",
                    name, rows, std::uint32_t{first}, std::uint32_t{last}, font.lineHeight()));
}

} // namespace

ExportReport writeNativeFonts(const Program& program, const ExportOptions& options, std::ostream& out) {
    AssetNames names(options);
    CodeWriter code(CodeWriter::Comments::Block);
    code.setIndent(0);
    openAssetHeader(code, names, "fonts", "Font subsets in the page order of the monochrome controllers.");
    code.text(fmt::format(nativeGlyphType, names.prefix()));
    forEachSubset(program, options, names, code, [&](const UsedFont& used, const std::string& name) {
        addNativeFont(code, used, name, names.prefix());
    });
    code.text("\n#endif\n");
    return code.finish(out);
}

ExportReport writeGfxFonts(const Program& program, const ExportOptions& options, std::ostream& out) {
    AssetNames names(options);
    CodeWriter code(CodeWriter::Comments::Block);
    code.setIndent(0);
    openAssetHeader(code, names, "fonts", "Font subsets for setFont() of Adafruit GFX. Include Adafruit_GFX.h first.");
    forEachSubset(program, options, names, code,
                  [&](const UsedFont& used, const std::string& name) { addGfxFont(code, used, name); });
    code.text("\n#endif\n");
    return code.finish(out);
}

} // namespace oledlab
