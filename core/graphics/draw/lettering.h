#pragma once

#include "graphics/draw/figure.h"
#include "graphics/font/font.h"

namespace oledlab {

enum class TextAlign : std::uint8_t { Left, Centre, Right };

struct TextLayout {
    int x = 0; ///< Where each line starts, has its middle or ends.
    int y = 0; ///< The top of the first line.
    TextAlign align = TextAlign::Left;
    int scale = 1;
    int spacing = 0; ///< More dots between characters.
    int leading = 0; ///< More dots between lines.
};

struct Lettering {
    Figure figure;
    Box ink;                ///< Round all its dots, on the glass or off.
    std::u32string drawn;   ///< Each character once, in the form that was drawn.
    std::u32string missing; ///< Likewise those that the font lacks, which are drawn as hollow boxes.
};

/// What is drawn for a character that the font lacks.
Glyph hollowBox(const Font& font);

/// `text` is UTF-8, and may have several lines. Throws ValueError where the font has to load another and cannot.
Lettering letter(std::string_view text, const Font& font, const TextLayout& layout, const Box& glass);

} // namespace oledlab
