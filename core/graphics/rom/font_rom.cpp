#include "graphics/rom/font_rom.h"

#include "base/cache.h"
#include "graphics/font/characters.h"
#include "graphics/rom/stand_ins.h"

#include <fmt/core.h>

#include <algorithm>

namespace oledlab {
namespace {

constexpr Byte fastRead = 0x0B;
constexpr Byte plainRead = 0x03; ///< With no dummy byte. It is in Genitop's datasheets, and not in Newhaven's.
constexpr std::size_t opcodeAndAddress = 4;

class RomFont : public Font {
public:
    RomFont(FontRom rom, const RomFace& face) : rom_(std::move(rom)), face_(face) {
        lineHeight_ = romTable(face.rows[0]).layout.height;
        ascent_ = lineHeight_ == 16 ? 12 : 7;
    }

private:
    std::optional<Glyph> render(char32_t code) const override {
        const RomTable* table = face_.tableFor(code);
        if (!table || *table->addressOf(code) + table->layout.size() > rom_.size())
            return std::nullopt;
        Glyph glyph = unpackRomGlyph(table->layout, rom_.read(*table->addressOf(code), table->layout.size()));
        const bool blank = std::all_of(glyph.coverage.begin(), glyph.coverage.end(), std::logical_not());
        return blank && !isSpace(code) ? std::nullopt : std::optional(std::move(glyph));
    }

    FontRom rom_;
    const RomFace& face_;
};

/// From `address` to the end of its glyph. What lies between tables is not known, and reads as 0.
std::vector<Byte> standInsFrom(std::uint32_t address) {
    const RomTable& table = *std::find_if(romTables().rbegin(), romTables().rend(),
                                          [&](const RomTable& each) { return each.base <= address; });
    const std::size_t index = (address - table.base) / table.layout.size();
    if (index >= table.codes().size())
        return {0};
    const std::vector<Byte> bytes = standInBytes(table, table.codes()[index]);
    return {bytes.begin() + (address - table.addressAt(index)), bytes.end()};
}

} // namespace

FontRom::FontRom(const AssetFile& file) {
    static Cache<Dump> dumps(2 * maxBytes);
    dump_ = dumps.get(file.key(), [&] {
        auto dump = std::make_shared<Dump>(Dump{file.key(), file.read(maxBytes)});
        // A real dump starts with the 5x7 space, which is blank.
        const std::string_view start = std::string_view(dump->content).substr(0, 8);
        if (std::all_of(start.begin(), start.end(), [](char byte) { return byte >= '\n' && byte <= '~'; }))
            throw ValueError(file.name() + " is empty or is text; save the ROM's bytes from address 0 as binary");
        return dump;
    });
}

std::uint32_t FontRom::size() const {
    return dump_ ? static_cast<std::uint32_t>(dump_->bytes()) : romMapEnd;
}

std::vector<Byte> FontRom::read(std::uint32_t address, std::size_t count) const {
    if (address + count > size())
        throw ValueError(fmt::format("this reads up to {:06X}, and {} ends at {:06X}; check the address",
                                     address + count - 1, dump_ ? "the dump" : "the last font table", size() - 1));
    if (dump_) {
        const std::string_view bytes = std::string_view(dump_->content).substr(address, count);
        return {bytes.begin(), bytes.end()};
    }
    std::vector<Byte> bytes;
    while (bytes.size() < count) {
        const std::vector<Byte> more = standInsFrom(address + static_cast<std::uint32_t>(bytes.size()));
        bytes.insert(bytes.end(), more.begin(), more.end());
    }
    bytes.resize(count);
    return bytes;
}

std::vector<Byte> FontRom::transfer(Bytes sent, std::size_t count) const {
    if (sent.size() < opcodeAndAddress || (sent[0] != fastRead && sent[0] != plainRead))
        throw ValueError("the font ROM answers only a read; send 0B, three address bytes and a dummy byte");
    const auto address = static_cast<std::uint32_t>(sent[1] << 16 | sent[2] << 8 | sent[3]);
    const std::size_t preamble = opcodeAndAddress + (sent[0] == fastRead ? 1 : 0);
    if (sent.size() >= preamble)
        return read(address + static_cast<std::uint32_t>(sent.size() - preamble), count);
    std::vector<Byte> bytes = read(address, std::max<std::size_t>(count, 1) - 1);
    bytes.insert(bytes.begin(), 0xFF); // Nothing drives the line during the dummy; it is taken to float high.
    bytes.resize(count);
    return bytes;
}

SharedFont FontRom::font(const RomFace& face) const {
    static Cache<Font> fonts(maxBytes / 2);
    return fonts.get(fmt::format("{}|{}", dump_ ? dump_->key : "", face.name),
                     [&] { return std::make_shared<RomFont>(*this, face); });
}

std::vector<Byte> romReadCommand(std::uint32_t address) {
    return {fastRead, static_cast<Byte>(address >> 16), static_cast<Byte>(address >> 8), static_cast<Byte>(address), 0};
}

Glyph unpackRomGlyph(const RomLayout& layout, Bytes bytes) {
    const int advance = layout.advance != 0 ? layout.advance : std::min(bytes[0] << 8 | bytes[1], layout.columns);
    Glyph glyph(std::min(advance, layout.columns), layout.height, advance);
    for (int y = 0; y < glyph.height; ++y)
        for (int x = 0; x < glyph.width; ++x)
            glyph.at(x, y) = (bytes[layout.byteOf(x, y)] >> y % 8 & 1) != 0 ? 255 : 0;
    return glyph;
}

} // namespace oledlab
