#include "graphics/draw/lettering.h"

#include "base/words.h"
#include "graphics/font/characters.h"

namespace oledlab {
namespace {

void stampGlyph(Mask& mask, const Glyph& glyph, const Box& area, int scale) {
    (area & mask.box).forEachDot([&](int x, int y) {
        mask.at(x, y) = std::max(mask.at(x, y), glyph.at((x - area.x) / scale, (y - area.y) / scale));
    });
}

} // namespace

Glyph hollowBox(const Font& font) {
    const int height = std::max(3, font.ascent());
    const int width = std::max(3, height * 2 / 3 + 1);
    Glyph glyph(width, height, width + 1);
    const Box box{0, 0, width, height};
    box.forEachDot([&](int x, int y) { glyph.at(x, y) = box.shrunk(1).contains(x, y) ? 0 : 255; });
    return glyph;
}

Lettering letter(std::string_view text, const Font& font, const TextLayout& layout, const Box& glass) {
    Lettering result;
    const Glyph standIn = hollowBox(font);
    const auto glyphOf = [&](char32_t code) {
        const Glyph* glyph = font.glyph(code);
        if (!glyph && isSpace(code))
            glyph = font.glyph(code = ' ');
        if (std::u32string& list = glyph ? result.drawn : result.missing; list.find(code) == std::u32string::npos)
            list += code;
        return glyph ? glyph : &standIn;
    };

    const int scale = layout.scale;
    std::vector<std::pair<const Glyph*, Box>> placed;

    int top = layout.y;
    for (const std::string_view line : split(text, '\n')) {
        std::vector<const Glyph*> glyphs;
        int width = -layout.spacing;
        for (const char32_t code : visualOrder(composed(codePoints(line))))
            width += glyphs.emplace_back(glyphOf(code))->advance * scale + layout.spacing;
        int pen = layout.x - width * static_cast<int>(layout.align) / 2;
        result.figure.bounds = result.figure.bounds | Box{pen, top, std::max(width, 1), font.lineHeight() * scale};
        for (const Glyph* glyph : glyphs) {
            const Box area{pen + glyph->left * scale, top + glyph->top * scale, glyph->width * scale,
                           glyph->height * scale};
            placed.emplace_back(glyph, area);
            result.ink = result.ink | glyph->ink().scaled(scale).movedBy(area.x, area.y);
            pen += glyph->advance * scale + layout.spacing;
        }
        top += font.lineHeight() * scale + layout.leading;
    }
    const auto mask = std::make_shared<Mask>(result.ink & glass);
    for (const auto& [glyph, area] : placed)
        stampGlyph(*mask, *glyph, area, scale);
    result.figure.mask = mask;
    return result;
}

} // namespace oledlab
