#include "export/asset_code.h"

#include "base/line_reader.h"
#include "drivers/source_text.h"
#include "graphics/font/characters.h"

#include <fmt/core.h>

#include <numeric>

namespace oledlab {

AssetNames::AssetNames(const ExportOptions& options) : prefix_(options.name) {
    requireIdentifier(prefix_);
    if (constexpr std::string_view suffix = "_init"; prefix_.size() > suffix.size() && prefix_.ends_with(suffix))
        prefix_.resize(prefix_.size() - suffix.size());
}

std::string AssetNames::add(std::string_view kind, std::string_view words) {
    std::string stem = fmt::format("{}_{}_", prefix_, kind);
    for (const char letter : words.substr(0, 40)) {
        const bool plain = (letter >= '0' && letter <= '9') || ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z');
        if (plain || stem.back() != '_')
            stem += plain ? letter : '_';
    }
    if (stem.back() == '_')
        stem.pop_back();
    // Each name is also used in capitals, and with these endings.
    const auto forms = [](const std::string& name) {
        const std::string upper = upperCase(name);
        return std::array{
            upper,           upper + "_MASK", upper + "_BITMAPS",     upper + "_GLYPHS",     upper + "_RANGES",
            upper + "_FACE", upper + "_GFX",  upper + "_GFX_BITMAPS", upper + "_GFX_GLYPHS", upper + "_BAND1",
            upper + "_BAND2"};
    };
    for (int number = 1;; ++number) {
        std::string name = number == 1 ? stem : fmt::format("{}_{}", stem, number);
        const auto wanted = forms(name);
        if (std::ranges::none_of(wanted, [&](const std::string& each) { return taken_.contains(each); })) {
            taken_.insert(wanted.begin(), wanted.end());
            return name;
        }
    }
}

void openAssetHeader(CodeWriter& code, const AssetNames& names, std::string_view kind, std::string_view about) {
    code.text(fmt::format(
        "/* {0}\n * From oledlab. */\n#ifndef {1}_H\n#define {1}_H\n\n#include <stddef.h>\n#include <stdint.h>\n"
        "#ifdef ARDUINO\n#include <Arduino.h>\n#endif\n#ifndef PROGMEM\n#define PROGMEM\n#endif\n",
        about, upperCase(fmt::format("{}_{}", names.prefix(), kind))));
}

void addByteArray(CodeWriter& code, const std::string& name, Bytes bytes, std::size_t bytesInRow) {
    code.text("static const uint8_t " + name + "[] PROGMEM = {\n");
    for (const Bytes row : chunksOf(bytes, bytesInRow <= 16 ? bytesInRow : 16))
        code.text("    " + hexLiterals(row) + ",\n");
    code.addTableBytes(bytes.size());
    code.text(bytes.empty() ? "    0\n};\n" : "};\n");
}

void requireScreens(const Program& program) {
    if (program.screens.empty())
        throw ValueError("the script has no screens to export; draw one in the Design view, or add a screen block");
}

std::vector<Byte> packRows(const Bitmap& bitmap, bool highBitFirst) {
    const int stride = (bitmap.box.width + 7) / 8;
    Mask bytes({0, 0, stride, bitmap.box.height});
    bitmap.box.forEachDot([&](int x, int y) {
        if (bitmap.at(x, y) == opaqueWhite)
            bytes.at(x / 8, y) |= static_cast<Byte>(highBitFirst ? 0x80 >> x % 8 : 1 << x % 8);
    });
    return bytes.values;
}

std::vector<Byte> packPages(const Bitmap& bitmap) {
    Mask bytes({0, 0, bitmap.box.width, (bitmap.box.height + 7) / 8});
    bitmap.box.forEachDot([&](int x, int y) {
        if (bitmap.at(x, y) == opaqueWhite)
            bytes.at(x, y / 8) |= static_cast<Byte>(1 << y % 8);
    });
    return bytes.values;
}

std::u32string extraCharacters(const ExportOptions& options) {
    if (options.characters)
        return composed(codePoints(*options.characters));
    std::u32string ascii(U'~' - U' ' + 1, U' ');
    std::iota(ascii.begin(), ascii.end(), U' ');
    return ascii;
}

std::vector<UsedFont> usedFonts(const Program& program) {
    std::vector<UsedFont> fonts;
    for (const Screen& screen : program.screens) {
        for (const Element& element : screen.elements) {
            if (!element.font || element.isHidden())
                continue;
            auto used = std::ranges::find(fonts, element.font, &UsedFont::font);
            if (used == fonts.end())
                used = fonts.insert(used, {element.font, &element, {}});
            used->characters.insert(element.characters.begin(), element.characters.end());
        }
    }
    return fonts;
}

std::string glyphRemark(char32_t code) {
    return code > ' ' && code < 0x7F && commentText(utf8Of(code)) == utf8Of(code) ? "'" + utf8Of(code) + "'"
                                                                                  : codeName(code);
}

std::string fontWords(const Element& text) {
    const std::string stem = utf8FromPath(AssetFile::pathOf(text.text("font"), {}).stem());
    return text.value("size").length > 0 ? fmt::format("{}_{}", stem, text.number("size")) : stem;
}

std::string fontCredit(const Element& text, const Program& program) {
    const std::string& source = text.text("font");
    return fmt::format("{}: {}.", utf8FromPath(AssetFile::pathOf(source, {}).stem()),
                       source == "5x7" ? "the font of oledlab, which is free to use"
                       : romFaceNamed(source) && !program.fontRom.isDump()
                           ? "stand-ins from free fonts, whose licences cover this data"
                           : "the licence of that font covers this data");
}

} // namespace oledlab
