#pragma once

#include <string>

namespace oledlab {

/// A BDF font written out again as FreeType wants it. Fonts made for small displays, such as many of u8g2's, leave out
/// the count of glyphs, the character set or the ascent, which their own tools never read.
std::string tidyBdf(std::string_view text);

} // namespace oledlab
