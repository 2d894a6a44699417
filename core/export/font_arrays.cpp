
#include "drivers/source_text.h"
#include "export/asset_code.h"
#include "export/formats.h"
#include "export/library_fonts.h"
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

/// The fonts of the script's text, with the extra characters that each has. One asked for by name and
/// not there is an omission.
template <typename Add>
ExportReport writeSubsets(const Program& program, const ExportOptions& options, std::ostream& out,
                          std::string_view about, std::string_view types, Add add) {
    AssetNames names(options);
    CodeWriter code(CodeWriter::Comments::Block);
    code.setIndent(0);
    openAssetHeader(code, names, "fonts", about);
    code.text(types);
    std::vector<UsedFont> fonts = usedFonts(program);
    if (fonts.empty())
        throw ValueError("the script has no text, so no fonts to export; put some text in each font on a screen");
    for (UsedFont& used : fonts) {
        const std::string name = names.add("font", fontWords(*used.first));
        code.text("\n");
        code.comment(fontCredit(*used.first, program));
        for (const char32_t extra : extraCharacters(options)) {
            if (used.font->glyph(extra))
                used.characters.insert(extra);
            else if (options.characters)
                code.omit(used.first->line, "hold " + codeName(extra) + ", which the font lacks");
        }
        add(code, used, name);
    }
    code.text("\n#endif\n");
    return code.finish(out);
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

void addGfxSubset(CodeWriter& code, const UsedFont& used, const std::string& name) {
    SlotGlyphs glyphs;
    for (const char32_t character : used.characters) {
        if (character > 0xFF)
            code.omit(used.first->line, "hold " + codeName(character) + ", since Adafruit GFX prints single bytes");
        else if (!fitsGfxFont(*(glyphs[character] = used.font->glyph(character)), *used.font))
            throw ValueError(fmt::format("the font of line {} is too large for Adafruit GFX; choose a smaller size",
                                         used.first->line));
    }
    if (glyphs.empty())
        return;
    code.text(fmt::format("#define {}_ASCENT {} /* Add it to the y of a text, for setCursor(). */\n", upperCase(name),
                          used.font->ascent()));
    addGfxFont(code, name, glyphs, *used.font);
}

} // namespace

ExportReport writeNativeFonts(const Program& program, const ExportOptions& options, std::ostream& out) {
    const std::string prefix = AssetNames(options).prefix();
    const auto add = [&](CodeWriter& code, const UsedFont& used, const std::string& name) {
        addNativeFont(code, used, name, prefix);
    };
    return writeSubsets(program, options, out, "Font subsets in the page order of the monochrome controllers.",
                        fmt::format(nativeGlyphType, prefix), add);
}

ExportReport writeGfxFonts(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeSubsets(program, options, out,
                        "Font subsets for setFont() of Adafruit GFX. Include Adafruit_GFX.h first.", "", addGfxSubset);
}

} // namespace oledlab
