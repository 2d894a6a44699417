#pragma once

#include <string>
#include <string_view>

namespace oledlab {

/// How a text file is stored. Text in memory is always UTF-8 with LF.
struct TextFormat {
    int unitBytes = 1; ///< 2 for UTF-16, 4 for UTF-32.
    bool bigEndian = false;
    bool hasBom = false;
    bool windows1252 = false; ///< Single bytes that are not UTF-8.
    std::string lineEnd = "\n";
};

/// From a byte-order mark, or from the zero bytes beside ASCII characters.
TextFormat detectFormat(std::string_view firstBytes);
std::size_t bomBytes(const TextFormat& format);
char32_t unitAt(std::string_view bytes, std::size_t offset, const TextFormat& format);

bool isUtf8(std::string_view bytes);
std::string decodeText(std::string_view bytes, const TextFormat& format);
/// Falls back to UTF-8 where Windows-1252 cannot hold the text.
std::string encodeText(std::string_view text, const TextFormat& format);
int characterCount(std::string_view utf8);

} // namespace oledlab
