#include "graphics/font/characters.h"

#include <fmt/core.h>
#include <fribidi.h>
#include <utf8.h>
#include <utf8proc.h>

#include <algorithm>
#include <vector>

namespace oledlab {

std::u32string codePoints(std::string_view utf8) {
    std::string valid;
    utf8::replace_invalid(utf8.begin(), utf8.end(), std::back_inserter(valid));
    std::u32string codes;
    utf8::utf8to32(valid.begin(), valid.end(), std::back_inserter(codes));
    return codes;
}

std::string utf8Of(char32_t code) {
    std::string text;
    utf8::append(code, std::back_inserter(text));
    return text;
}

std::string codeName(char32_t code) {
    return fmt::format("U+{:04X}", std::uint32_t{code});
}

bool isSpace(char32_t code) {
    return code == ' ' || code == 0xA0 || code == 0x202F || code == 0x3000;
}

std::u32string composed(std::u32string_view text) {
    std::vector<utf8proc_int32_t> codes(text.begin(), text.end());
    const auto length = utf8proc_normalize_utf32(codes.data(), std::ssize(codes),
                                                 static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE));
    return length < 0 ? std::u32string(text) : std::u32string(codes.begin(), codes.begin() + length);
}

std::u32string visualOrder(std::u32string_view line) {
    constexpr char32_t firstRightToLeft = 0x590;
    if (std::all_of(line.begin(), line.end(), [](char32_t code) { return code < firstRightToLeft; }))
        return std::u32string(line);
    const std::vector<FriBidiChar> logical(line.begin(), line.end());
    std::vector<FriBidiChar> visual(logical.size() + 1);
    FriBidiParType direction = FRIBIDI_PAR_ON;
    const auto length = static_cast<FriBidiStrIndex>(logical.size());
    if (fribidi_log2vis(logical.data(), length, &direction, visual.data(), nullptr, nullptr, nullptr) == 0)
        return std::u32string(line);
    return {visual.begin(),
            visual.begin() + fribidi_remove_bidi_marks(visual.data(), length, nullptr, nullptr, nullptr)};
}

} // namespace oledlab
