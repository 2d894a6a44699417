#include "drivers/source_text.h"
#include "export/asset_code.h"
#include "export/formats.h"
#include "graphics/font/characters.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

// {0} is the prefix, {1} the prefix in capitals, {2} and {3} the glass's size, and {4} its first column.
constexpr std::string_view romReaderHead =
    R"(/* Draws UTF-8 text with the Multi-Font ROM. From oledlab; its addresses have not been checked on a real ROM.
 *
 *     static uint8_t frame[{1}_ROM_FRAME_BYTES];
 *     {0}_rom_draw(frame, transfer, FONT, 0, 0, "Hello");
 *     {0}_rom_show(write, frame);
 *
 *   transfer  takes /MF_CS2 low, sends `out`, reads `in` and takes /MF_CS2 high: SPI, MSB first, up to 30 MHz
 *   write     sends `count` bytes to the display, with D/C high if `is_data` is 1 and low if it is 0
 *   FONT      is one of the tables at the end */
#ifndef {1}_ROM_H
#define {1}_ROM_H

#include <stddef.h>
#include <stdint.h>

#define {1}_ROM_WIDTH {2}
#define {1}_ROM_HEIGHT {3}
#define {1}_ROM_PAGES (({1}_ROM_HEIGHT + 7) / 8)
#define {1}_ROM_FRAME_BYTES ({1}_ROM_WIDTH * {1}_ROM_PAGES)

/* Characters that lie side by side in the ROM. A font is a list of these that ends with a count of 0. */
typedef struct {{
    uint32_t address;
    uint16_t first, count;
    uint8_t columns, height;
    uint8_t advance; /* 0 where a glyph starts with its width in two bytes */
}} {0}_rom_range;

static inline uint32_t {0}_rom_next(const char **utf8)
{{
    uint32_t code = (uint8_t)*(*utf8)++;
    int more = code >= 0xF0 ? 3 : code >= 0xE0 ? 2 : code >= 0xC0 ? 1 : 0;
    if (more > 0)
        code &= 0x3Fu >> more;
    for (; more > 0 && ((uint8_t)**utf8 & 0xC0) == 0x80; --more)
        code = code << 6 | ((uint8_t)*(*utf8)++ & 0x3F);
    return code;
}}

/* Lights the text in `frame`, from left to right with its top left at x, y.
 * Returns how many characters the font has no place for; each leaves a gap. */
static inline int {0}_rom_draw(uint8_t *frame,
    void (*transfer)(const uint8_t *out, size_t out_count, uint8_t *in, size_t in_count),
    const {0}_rom_range *font, int x, int y, const char *utf8)
{{
    const int left = x;
    int missing = 0;
    while (*utf8) {{
        const uint32_t code = {0}_rom_next(&utf8);
        const {0}_rom_range *range = font;
        uint8_t read[5] = {{0x0B, 0, 0, 0, 0}}, glyph[34];
        uint32_t address;
        int header, size, advance, column, row;
        while (range->count != 0 && (code < range->first || code - range->first >= range->count))
            ++range;
        if (code == '\n') {{
            x = left;
            y += font->height;
            continue;
        }}
        if (range->count == 0) {{
            ++missing;
            x += font->height / 2;
            continue;
        }}
        header = range->advance == 0 ? 2 : 0;
        size = header + range->columns * ((range->height + 7) / 8);
        address = range->address + (code - range->first) * (uint32_t)size;
        read[1] = (uint8_t)(address >> 16);
        read[2] = (uint8_t)(address >> 8);
        read[3] = (uint8_t)address;
        transfer(read, sizeof read, glyph, (size_t)size);
        advance = header == 0 ? range->advance : glyph[0] != 0 || glyph[1] > range->columns ? range->columns : glyph[1];
        for (column = 0; column < advance && column < range->columns; ++column, ++x)
            for (row = 0; row < range->height; ++row)
                if ((glyph[header + row / 8 * range->columns + column] >> row % 8 & 1) && x >= 0 &&
                    x < {1}_ROM_WIDTH && y + row >= 0 && y + row < {1}_ROM_HEIGHT)
                    frame[(y + row) / 8 * {1}_ROM_WIDTH + x] |= (uint8_t)(1 << (y + row) % 8);
        x += advance - column;
    }}
    return missing;
}}

/* Sends the frame in page mode, then goes back to the addressing mode of the script. */
static inline void {0}_rom_show(void (*write)(int is_data, const uint8_t *bytes, size_t count), const uint8_t *frame)
{{
    static const uint8_t before[] = {{{6}}}, after[] = {{{5}}};
    uint8_t start[3] = {{0xB0, {4} & 0x0F, 0x10 | {4} >> 4}};
    write(0, before, sizeof before);
    for (; start[0] < 0xB0 + {1}_ROM_PAGES; ++start[0], frame += {1}_ROM_WIDTH) {{
        write(0, start, sizeof start);
        write(1, frame, {1}_ROM_WIDTH);
    }}
    write(0, after, sizeof after);
}}
)";

/// The tables in Unicode order come whole. The others would need a large map, so only `wanted` is taken from them.
void addRomRanges(CodeWriter& code, const RomFace& face, std::set<char32_t> wanted) {
    for (const int row : face.rows)
        if (romTable(row).coding == RomCoding::Ranges)
            wanted.insert(romTable(row).codes().begin(), romTable(row).codes().end());
    std::erase_if(wanted, [&](char32_t character) { return !face.tableFor(character); });
    for (auto next = wanted.begin(); next != wanted.end();) {
        const char32_t first = *next;
        const RomTable& table = *face.tableFor(first);
        const std::uint32_t address = *table.addressOf(first);
        std::uint32_t count = 0;
        for (; next != wanted.end() && *next == first + count && face.tableFor(*next) == &table &&
               table.addressOf(*next) == address + count * table.layout.size();
             ++next)
            ++count;
        code.addEstimatedBytes(12);
        code.line(fmt::format("{{0x{:06X}, 0x{:04X}, {}, {}, {}, {}}},", address, std::uint32_t{first}, count,
                              table.layout.columns, table.layout.height, table.layout.advance),
                  fmt::format("{}{}", table.name, table.certainty == RomCertainty::Uncertain ? ", uncertain" : ""));
    }
    code.line("{0, 0, 0, 0, 0, 0}");
}

} // namespace

ExportReport writeRomReader(const Program& program, const ExportOptions& options, std::ostream& out) {
    AssetNames names(options);
    const Chip& chip = program.chip();
    if (!chip.ram.hasPages() || program.panel.isTurnedInRam())
        throw ValueError(
            "the font ROM's glyphs are pages of 8 rows, which this panel does not take; use panel nhd-2.23-12832umb3");
    const Registers registers = program.finalRegisters();
    const auto modeIn = [&](const Registers& set) {
        return chip.has(Reg::AddressMode) ? chip.bytesSetting(Reg::AddressMode, set) : chip.bytesFor(Effect::Nothing);
    };
    CodeWriter code(CodeWriter::Comments::Block);
    code.text(fmt::format(romReaderHead, names.prefix(), upperCase(names.prefix()), program.panel.width,
                          program.panel.height, program.panel.pictureCells(registers).x, hexLiterals(modeIn(registers)),
                          hexLiterals(modeIn(chip.resetRegisters))));
    const std::u32string extras = extraCharacters(options);
    for (const RomFace& face : romFaces()) {
        std::set<char32_t> wanted(extras.begin(), extras.end());
        for (const UsedFont& used : usedFonts(program))
            if (used.first->text("font") == face.name)
                wanted.insert(used.characters.begin(), used.characters.end());
        code.text(fmt::format("\nstatic const {}_rom_range {}[] = {{\n", names.prefix(),
                              names.add("rom_font", face.name.substr(face.name.find('-')))));
        addRomRanges(code, face, wanted);
        code.text("};\n");
    }
    for (const char32_t extra : extras)
        if (std::ranges::none_of(romFaces(), [&](const RomFace& face) { return face.tableFor(extra); }))
            code.omit(program.panelLine, "draw " + codeName(extra) + ", which no table of the ROM has");
    code.text("\n#endif\n");
    return code.finish(out);
}

} // namespace oledlab
