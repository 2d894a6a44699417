#pragma once

#include <string>

namespace oledlab {

/// Bytes that are not UTF-8 become U+FFFD.
std::u32string codePoints(std::string_view utf8);
std::string utf8Of(char32_t code);
/// "U+00B0"
std::string codeName(char32_t code);
bool isSpace(char32_t code);

/// With each letter and the accents after it as one character, where Unicode has one.
std::u32string composed(std::u32string_view text);

/// One line as it is seen from left to right: Hebrew and Arabic are reversed, and Arabic is joined.
std::u32string visualOrder(std::u32string_view line);

} // namespace oledlab
