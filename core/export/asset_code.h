#pragma once

#include "export/code_writer.h"

#include <set>

/// What the exports of screens, images and fonts share.
namespace oledlab {

/// Names in code for a user's words: a prefix, then only letters, digits and _, and never the same twice.
class AssetNames {
public:
    /// The prefix is the export's name less any "_init". Throws ValueError.
    explicit AssetNames(const ExportOptions& options);

    const std::string& prefix() const { return prefix_; }
    std::string add(std::string_view kind, std::string_view words);

private:
    std::string prefix_;
    std::set<std::string> taken_;
};

/// A comment, an include guard that the caller closes, and a PROGMEM that means nothing away from Arduino.
void openAssetHeader(CodeWriter& code, const AssetNames& names, std::string_view kind, std::string_view about);
/// `bytesInRow` starts a line for each row of a picture.
void addByteArray(CodeWriter& code, const std::string& name, Bytes bytes, std::size_t bytesInRow = 12);

/// Throws ValueError.
void requireScreens(const Program& program);

/// Lit dots as bits, in rows padded to whole bytes.
std::vector<Byte> packRows(const Bitmap& bitmap, bool highBitFirst);
/// Lit dots as columns of 8 with bit 0 on top, page after page.
std::vector<Byte> packPages(const Bitmap& bitmap);

/// A font that the script's text uses, with the characters to export.
struct UsedFont {
    SharedFont font;
    const Element* first;
    std::set<char32_t> characters;
};

/// The characters that an export holds beside those of the script's text.
std::u32string extraCharacters(const ExportOptions& options);
std::vector<UsedFont> usedFonts(const Program& program);
/// What to name a text's font after, and a sentence on its licence.
std::string fontWords(const Element& text);
std::string fontCredit(const Element& text, const Program& program);
/// A character as a comment can hold it.
std::string glyphRemark(char32_t code);

} // namespace oledlab
