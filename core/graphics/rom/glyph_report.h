#pragma once

#include "graphics/rom/font_rom.h"

namespace oledlab {

/// All that firmware needs to know about one place in a table.
struct GlyphReport {
    /// Throws ValueError where the ROM cannot be read.
    GlyphReport(const FontRom& rom, const RomTable& romTable, std::size_t place);

    /// "'A' U+0041"
    std::string character() const;
    /// A script's statement that sends the glyph to the display, one for each page of it.
    std::vector<std::string> statements() const;
    /// A few short lines.
    std::string text() const;

    const RomTable* table;
    char32_t code;
    std::uint32_t address;
    std::vector<Byte> bytes;
};

/// Whose the shapes are.
std::string_view romShapesNote(const FontRom& rom);

/// "U+0416" is one character, and anything else is its own.
std::u32string charactersNamed(std::string_view typed);

} // namespace oledlab
