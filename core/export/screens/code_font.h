#pragma once

#include "script/program.h"

namespace oledlab {

/// The glyphs of a font that exported screens can come to draw.
struct CodeFont {
    /// The code of the box that stands for any other character. It sorts last.
    static constexpr char32_t anyOther = 0xFFFFFFFF;

    /// One glyph as the routines read it. `at` is where its dots start or, in a library's font, its slot.
    struct Entry {
        char32_t code;
        std::size_t at;
        std::array<int, 5> metrics; ///< Advance, left, top, width and height.
    };

    std::vector<Entry> entries() const;
    /// Of each glyph in turn: a byte for each dot of a smooth font, and otherwise pages of 8 rows.
    std::vector<Byte> dots() const;

    SharedFont font;
    std::string name;
    std::string credit;
    bool isSmooth = false;
    bool isLibrary = false; ///< It is in a library's own format, and the library draws it.
    bool isLaidOut = false; ///< The routines need its entries.
    std::map<char32_t, Glyph> glyphs{};
    std::map<char32_t, char32_t> slots{}; ///< Of a library's font: the byte that stands for each code.
};

/// A text's words, in the form and order in which they are drawn. Throws ValueError where that depends on a value.
std::vector<TextPiece> piecesAsDrawn(const Element& text, const Program& program);

/// The glyphs for any state of the values in these pieces, cut down to their dots. Unless `isSmooth`, a dot is whole
/// or absent. `extra` are the characters to hold for a text value.
std::map<char32_t, Glyph> glyphsFor(const std::vector<TextPiece>& pieces, const Program& program, const Font& font,
                                    std::u32string_view extra, bool isSmooth);

} // namespace oledlab
