#include "export/screens/code_font.h"

#include "base/words.h"
#include "export/asset_code.h"
#include "graphics/draw/lettering.h"
#include "graphics/font/characters.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

Glyph trimmedGlyph(const Glyph& glyph, bool isSmooth) {
    const Box ink = glyph.ink(isSmooth ? 1 : 128);
    Glyph trimmed(ink.width, ink.height, glyph.advance);
    trimmed.left = ink.isEmpty() ? 0 : glyph.left + ink.x;
    trimmed.top = ink.isEmpty() ? 0 : glyph.top + ink.y;
    ink.forEachDot([&](int x, int y) {
        trimmed.at(x - ink.x, y - ink.y) = isSmooth ? glyph.at(x, y) : glyph.at(x, y) < 128 ? 0 : 255;
    });
    return trimmed;
}

/// All the characters of the texts that the script gives a value.
std::u32string charactersGiven(const Program& program, std::size_t value) {
    std::string all = program.values[value].sample.text;
    for (const std::string& text : program.values[value].texts)
        all += "\n" + text;
    for (const auto& [line, show] : program.shows)
        if (const auto given = show.states.find(value); given != show.states.end())
            all += "\n" + given->second.text;
    return composed(codePoints(all));
}

bool runsLeftwards(std::u32string_view text) {
    return std::ranges::any_of(text, [](char32_t code) {
        return (code >= 0x590 && code < 0x900) || (code >= 0xFB1D && code < 0xFE00) ||
               (code >= 0xFE70 && code < 0xFEFF);
    });
}

} // namespace

std::vector<CodeFont::Entry> CodeFont::entries() const {
    std::vector<Entry> all;
    std::size_t at = 0;
    for (const auto& [code, glyph] : glyphs) {
        all.push_back(
            {code, isLibrary ? slots.at(code) : at, {glyph.advance, glyph.left, glyph.top, glyph.width, glyph.height}});
        at += static_cast<std::size_t>(glyph.width * (isSmooth ? glyph.height : (glyph.height + 7) / 8));
    }
    return all;
}

std::vector<Byte> CodeFont::dots() const {
    std::vector<Byte> bytes;
    for (const auto& each : glyphs) {
        const Glyph& glyph = each.second;
        Bitmap lit({0, 0, glyph.width, glyph.height});
        lit.box.forEachDot([&](int x, int y) { lit.at(x, y) = glyph.at(x, y) >= 128 ? opaqueWhite : opaqueBlack; });
        std::ranges::copy(isSmooth ? glyph.coverage : packPages(lit), std::back_inserter(bytes));
    }
    return bytes;
}

std::vector<TextPiece> piecesAsDrawn(const Element& text, const Program& program) {
    std::vector<TextPiece> pieces = text.pieces;
    for (TextPiece& piece : pieces) {
        if (pieces.size() > 1 &&
            runsLeftwards(codePoints(piece.words) + (piece.value ? charactersGiven(program, *piece.value) : U"")))
            throw ValueError(
                fmt::format("line {} has a value in a text that runs from right to left, and exported code cannot lay "
                            "that out; put the words and the value in separate text elements",
                            text.line));
        std::string drawn;
        for (const std::string_view line : split(piece.words, '\n')) {
            for (const char32_t code : visualOrder(composed(codePoints(line))))
                drawn += utf8Of(code);
            drawn += '\n';
        }
        piece.words = drawn.substr(0, drawn.size() - 1);
    }
    return pieces;
}

std::map<char32_t, Glyph> glyphsFor(const std::vector<TextPiece>& pieces, const Program& program, const Font& font,
                                    std::u32string_view extra, bool isSmooth) {
    std::u32string codes;
    for (const TextPiece& piece : pieces) {
        codes += codePoints(piece.words);
        if (!piece.value)
            continue;
        const ScreenValue& value = program.values[*piece.value];
        if (value.type == ScreenValue::Type::Text)
            codes += charactersGiven(program, *piece.value).append(extra);
        else
            codes += value.type == ScreenValue::Type::Switch ? U"nof"
                     : value.decimals > 0                    ? U"-0123456789."
                                                             : U"-0123456789";
        for (char32_t code = ' '; value.type == ScreenValue::Type::Text && value.texts.empty() && code < 0x100; ++code)
            if (code < 0x80 || code == U'°' || code == U'µ' || isSpace(code))
                codes += code;
    }
    std::map<char32_t, Glyph> glyphs{{CodeFont::anyOther, hollowBox(font)}};
    for (const char32_t code : codes)
        if (const Glyph* glyph = font.glyph(code) || !isSpace(code) ? font.glyph(code) : font.glyph(' ');
            glyph && code != '\n' && !glyphs.contains(code))
            glyphs.emplace(code, trimmedGlyph(*glyph, isSmooth));
    return glyphs;
}

} // namespace oledlab
