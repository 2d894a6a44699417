#include "graphics/font/bdf.h"

#include "base/numbers.h"
#include "base/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

namespace oledlab {
namespace {

constexpr int farthest = 4096;

/// The numbers after a line's keyword, and 0 for any that is missing.
std::array<int, 4> numbersAfter(std::string_view values, int most = farthest) {
    std::array<int, 4> numbers{};
    for (int& number : numbers) {
        values = trimmed(values);
        const std::string_view word = values.substr(0, values.find_first_of(" \t"));
        number = static_cast<int>(std::clamp<std::int64_t>(parseInteger(word).value_or(0), -most, most));
        values.remove_prefix(word.size());
    }
    return numbers;
}

} // namespace

std::string tidyBdf(std::string_view text) {
    std::map<std::string_view, std::string_view> font, glyph; // Each keyword's values.
    std::map<int, std::string> glyphs;                        // By code.
    std::string rows;
    bool isInGlyph = false, isInBitmap = false;
    int top = 0, bottom = 0, widest = 1;
    for (const std::string_view whole : split(text, '\n')) {
        const std::string_view line = trimmed(whole), keyword = line.substr(0, line.find_first_of(" \t"));
        if (keyword == "STARTCHAR") {
            glyph = {{"DWIDTH", font["DWIDTH"]}, {"BBX", font["FONTBOUNDINGBOX"]}};
            rows.clear();
            isInGlyph = true;
        } else if (keyword == "ENDCHAR") {
            const auto [width, height, left, rise] = numbersAfter(glyph["BBX"]);
            const int code = numbersAfter(glyph["ENCODING"], 0x10FFFF)[0],
                      advance = glyph["DWIDTH"].empty() ? width : numbersAfter(glyph["DWIDTH"])[0];
            if (code >= 0 && isInGlyph && width >= 0 && height >= 0) {
                glyphs.try_emplace(code, fmt::format("STARTCHAR c{0}\nENCODING {0}\nSWIDTH 500 0\nDWIDTH {1} 0\nBBX "
                                                     "{2} {3} {4} {5}\nBITMAP\n{6}ENDCHAR\n",
                                                     code, std::max(advance, 0), width, height, left, rise, rows));
                top = std::max(top, height + rise);
                bottom = std::max(bottom, -rise);
                widest = std::max(widest, width);
            }
            isInGlyph = isInBitmap = false;
        } else if (isInBitmap) {
            rows.append(line).append(line.empty() ? "" : "\n");
        } else {
            isInBitmap = isInGlyph && keyword == "BITMAP";
            (isInGlyph ? glyph : font)[keyword] = trimmed(line.substr(keyword.size()));
        }
    }

    const auto [boxWidth, boxHeight, boxLeft, boxRise] = numbersAfter(font["FONTBOUNDINGBOX"]);
    int ascent = font.contains("FONT_ASCENT") ? numbersAfter(font["FONT_ASCENT"])[0] : boxHeight + boxRise;
    int descent = font.contains("FONT_DESCENT") ? numbersAfter(font["FONT_DESCENT"])[0] : -boxRise;
    if (2 * ascent < top || ascent <= 0) { // It would put most of each glyph above its line.
        ascent = top;
        descent = std::max(descent, bottom);
    }
    const bool hasCharset = canonicalName(font["CHARSET_REGISTRY"]).find_first_of("0123456789") != std::string::npos;
    std::string tidy = fmt::format(
        "STARTFONT 2.1\nFONT tidy\nSIZE {0} 75 75{7}\nFONTBOUNDINGBOX {1} {0} 0 {2}\nSTARTPROPERTIES 4\nFONT_ASCENT "
        "{3}\nFONT_DESCENT {4}\nCHARSET_REGISTRY {5}\nCHARSET_ENCODING {6}\nENDPROPERTIES\nCHARS {8}\n",
        std::max(1, top + bottom), widest, -bottom, ascent, descent,
        hasCharset ? font["CHARSET_REGISTRY"] : R"("ISO10646")", hasCharset ? font["CHARSET_ENCODING"] : R"("1")",
        numbersAfter(font["SIZE"])[3] > 1 ? fmt::format(" {}", numbersAfter(font["SIZE"])[3]) : "", glyphs.size());
    for (const auto& [code, definition] : glyphs)
        tidy += definition;
    return tidy + "ENDFONT\n";
}

} // namespace oledlab
