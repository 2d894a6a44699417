#include "graphics/rom/font_rom.h"

#include "base/cache.h"
#include "graphics/font/catalogue.h"
#include "graphics/font/characters.h"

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

constexpr int boldSmallRow = 2;
constexpr int boldTallRow = 3;

struct StandInFont {
    std::string_view name;
    int baseline; ///< The row of the cell that its baseline lies under.
};

std::vector<StandInFont> standInFonts(const RomTable& table) {
    if (table.layout.height < 16)
        return {{"5x7", 7}, {"5x8", 7}, {"6x13", 9}};
    if (table.layout.advance == 0)
        return {{"sans", 12}, {"unifont", 14}};
    if (table.layout.columns == 16)
        return {{"unifont", 14}};
    return {{table.row == boldTallRow ? "8x16-bold" : "8x16", 12}};
}

std::vector<Byte> packStandIn(const RomTable& table, const Glyph& glyph, int drop) {
    const RomLayout& layout = table.layout;
    std::vector<Byte> bytes(layout.size());
    const int own = glyph.advance > 0 ? glyph.advance : glyph.width + 1;
    const int advance = layout.advance != 0 ? layout.advance : std::min(own, layout.columns);
    const int columns = layout.advance == 0 || layout.advance == 8 ? advance : advance - 1;
    const int squeeze = glyph.width > columns + 1 && layout.advance == 8 ? 2 : 1;
    const auto light = [&](int x, int y) {
        if (x >= 0 && x < columns && y >= 0 && y < layout.height)
            bytes[layout.byteOf(x, y)] |= static_cast<Byte>(1 << y % 8);
    };
    // Marks that hang over the letter before them have to lie inside their own cell.
    const int left = std::clamp(glyph.left, 0, std::max(0, squeeze * columns - glyph.width));
    for (int y = 0; y < glyph.height; ++y) {
        for (int x = 0; x < glyph.width; ++x) {
            if (glyph.at(x, y) == 0)
                continue;
            light((left + x) / squeeze, glyph.top + drop + y);
            if (table.row == boldSmallRow && (x + 2 >= glyph.width || glyph.at(x + 2, y) == 0)) // Gaps stay open.
                light(left + x + 1, glyph.top + drop + y);
        }
    }
    if (layout.advance == 0)
        bytes[1] = static_cast<Byte>(advance);
    return bytes;
}

/// A glyph from a free font in a table's layout, because the vendor's shapes are not public.
/// It is blank where no font has the character. Throws ValueError if the fonts are not installed.
std::vector<Byte> standInBytes(const RomTable& table, char32_t code) {
    for (const StandInFont& standIn : code == 0 ? std::vector<StandInFont>{} : standInFonts(table)) {
        const SharedFont font = namedFont(standIn.name, {.size = 13});
        if (const Glyph* glyph = font->glyph(code))
            return packStandIn(table, *glyph, standIn.baseline - font->ascent());
    }
    return std::vector<Byte>(table.layout.size());
}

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
