#include "graphics/rom/glyph_report.h"

#include "base/numbers.h"
#include "base/words.h"
#include "graphics/font/characters.h"

#include <fmt/format.h>

namespace oledlab {

GlyphReport::GlyphReport(const FontRom& rom, const RomTable& romTable, std::size_t place)
    : table(&romTable), code(romTable.codes().at(place)), address(romTable.addressAt(place)),
      bytes(rom.read(address, romTable.layout.size())) {}

std::string GlyphReport::character() const {
    return code == 0 ? "No known character" : inQuotes(utf8Of(code)) + " " + codeName(code);
}

std::vector<std::string> GlyphReport::statements() const {
    const RomLayout& layout = table->layout;
    std::vector<std::string> lines;
    for (int y = 0; y < layout.height; y += 8) {
        const std::vector<Byte> read = romReadCommand(address + static_cast<std::uint32_t>(layout.byteOf(0, y)));
        lines.push_back(fmt::format("rom-data {:02X} count={}", fmt::join(read, " "), layout.columns));
    }
    return lines;
}

std::string GlyphReport::text() const {
    std::string lines = fmt::format("{}\nTable    {}, {}\nAddress  0x{:06X} ({}), {}\n", character(), table->row,
                                    table->name, address, address, table->certaintyName());
    const auto header = static_cast<std::size_t>(table->layout.header());
    for (std::size_t first = 0, count = 0; first < bytes.size(); first += count) {
        count = first < header ? header : std::min<std::size_t>(8, static_cast<std::size_t>(table->layout.columns));
        lines += fmt::format("{:<9}{:02X}\n",
                             first < header    ? "Width"
                             : first == header ? "Bytes"
                                               : "",
                             fmt::join(Bytes(bytes).subspan(first, count), " "));
    }
    for (const std::string& statement : statements())
        lines += statement + "\n";
    return table->doubt.empty() ? lines : fmt::format("{}{}\n", lines, table->doubt);
}

std::string_view romShapesNote(const FontRom& rom) {
    return rom.isDump() ? "The shapes are from your dump of the ROM."
                        : "The shapes and their bytes are stand-ins from free fonts: the vendor's are not public. No "
                          "address has been checked against a real ROM.";
}

std::u32string charactersNamed(std::string_view typed) {
    const std::uint32_t code = canonicalName(typed).starts_with("u+") ? parseHex(typed.substr(2)).value_or(0) : 0;
    const bool isCharacter = code != 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return isCharacter ? std::u32string(1, code) : codePoints(typed);
}

} // namespace oledlab
