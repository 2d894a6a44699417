#include "graphics/rom/stand_ins.h"

#include "graphics/font/catalogue.h"

#include <algorithm>

namespace oledlab {
namespace {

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

} // namespace

std::vector<Byte> standInBytes(const RomTable& table, char32_t code) {
    for (const StandInFont& standIn : code == 0 ? std::vector<StandInFont>{} : standInFonts(table)) {
        const SharedFont font = namedFont(standIn.name, {.size = 13});
        if (const Glyph* glyph = font->glyph(code))
            return packStandIn(table, *glyph, standIn.baseline - font->ascent());
    }
    return std::vector<Byte>(table.layout.size());
}

} // namespace oledlab
