#pragma once

#include "export/code_writer.h"

/// Fonts in the formats of Adafruit GFX and of u8g2.
namespace oledlab {

/// By the byte that stands for each. A dot is drawn if it is at least half covered.
using SlotGlyphs = std::map<char32_t, const Glyph*>;

bool fitsGfxFont(const Glyph& glyph, const Font& font);
/// The glyphs must fit, and there must be one. Throws ValueError if together they are too large.
void addGfxFont(CodeWriter& code, const std::string& name, const SlotGlyphs& glyphs, const Font& font);

bool fitsU8g2Font(const Glyph& glyph, const Font& font);
/// The glyphs must fit.
std::vector<Byte> u8g2Font(const SlotGlyphs& glyphs, const Font& font);

} // namespace oledlab
