#include "base/encoding.h"

#include <utf8.h>

#include <algorithm>

namespace oledlab {
namespace {

/// Windows-1252 bytes 80 to 9F; the others equal their code points.
constexpr std::u32string_view windowsExtras = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
constexpr char32_t replacement = 0xFFFD;

void appendUnit(std::string& bytes, char32_t unit, const TextFormat& format) {
    for (int index = 0; index < format.unitBytes; ++index)
        bytes += static_cast<char>(unit >> 8 * (format.bigEndian ? format.unitBytes - 1 - index : index));
}

} // namespace

TextFormat detectFormat(std::string_view firstBytes) {
    using namespace std::string_view_literals;
    if (firstBytes.starts_with("\xEF\xBB\xBF"))
        return {.hasBom = true};
    if (firstBytes.starts_with("\xFF\xFE\0\0"sv) || firstBytes.starts_with("\0\0\xFE\xFF"sv))
        return {.unitBytes = 4, .bigEndian = firstBytes[0] == 0, .hasBom = true};
    if (firstBytes.starts_with("\xFF\xFE") || firstBytes.starts_with("\xFE\xFF"))
        return {.unitBytes = 2, .bigEndian = firstBytes[0] == '\xFE', .hasBom = true};
    if (firstBytes.size() >= 2 && (firstBytes[0] == 0) != (firstBytes[1] == 0))
        return {.unitBytes = 2, .bigEndian = firstBytes[0] == 0};
    return {};
}

std::size_t bomBytes(const TextFormat& format) {
    if (!format.hasBom)
        return 0;
    return format.unitBytes == 1 ? 3 : static_cast<std::size_t>(format.unitBytes);
}

char32_t unitAt(std::string_view bytes, std::size_t offset, const TextFormat& format) {
    char32_t unit = 0;
    for (int index = 0; index < format.unitBytes; ++index)
        unit = unit << 8 |
               static_cast<unsigned char>(
                   bytes[offset + static_cast<std::size_t>(format.bigEndian ? index : format.unitBytes - 1 - index)]);
    return unit;
}

bool isUtf8(std::string_view bytes) {
    char all = 0;
    for (const char byte : bytes)
        all = static_cast<char>(all | byte);
    return (all & 0x80) == 0 || utf8::is_valid(bytes.begin(), bytes.end());
}

std::string decodeText(std::string_view bytes, const TextFormat& format) {
    if (format.unitBytes == 1 && !format.windows1252)
        return std::string(bytes);
    const auto size = static_cast<std::size_t>(format.unitBytes);
    std::string text;
    for (std::size_t offset = 0; offset + size <= bytes.size(); offset += size) {
        char32_t point = unitAt(bytes, offset, format);
        if (size == 1 && point >= 0x80 && point < 0xA0)
            point = windowsExtras[point - 0x80];
        if (size == 2 && point >> 10 == 0x36 && offset + 4 <= bytes.size() &&
            unitAt(bytes, offset + 2, format) >> 10 == 0x37) {
            offset += 2;
            point = 0x10000 + ((point & 0x3FF) << 10 | (unitAt(bytes, offset, format) & 0x3FF));
        }
        utf8::append(point > 0x10FFFF || point >> 11 == 0x1B ? replacement : point, std::back_inserter(text));
    }
    return text;
}

std::string encodeText(std::string_view text, const TextFormat& format) {
    std::u32string points = format.hasBom ? U"\uFEFF" : U"";
    for (auto next = text.begin(); next != text.end();) {
        const char32_t point = utf8::next(next, text.end());
        if (point == '\n')
            points.append(format.lineEnd.begin(), format.lineEnd.end());
        else
            points += point;
    }
    const bool singleBytes = format.windows1252 && std::all_of(points.begin(), points.end(), [](char32_t point) {
                                 return point < 0x100 || windowsExtras.find(point) != std::u32string_view::npos;
                             });

    std::string bytes;
    for (const char32_t point : points) {
        if (singleBytes) {
            bytes += static_cast<char>(point < 0x100 ? point : 0x80 + windowsExtras.find(point));
        } else if (format.unitBytes == 1) {
            utf8::append(point, std::back_inserter(bytes));
        } else if (format.unitBytes == 2 && point > 0xFFFF) {
            appendUnit(bytes, 0xD800 + ((point - 0x10000) >> 10), format);
            appendUnit(bytes, 0xDC00 + (point & 0x3FF), format);
        } else {
            appendUnit(bytes, point, format);
        }
    }
    return bytes;
}

int characterCount(std::string_view utf8) {
    return static_cast<int>(std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
}

} // namespace oledlab
