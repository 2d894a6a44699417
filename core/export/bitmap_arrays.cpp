#include "base/line_reader.h"
#include "chip/ram_writer.h"
#include "drivers/source_text.h"
#include "export/asset_code.h"
#include "export/formats.h"

#include <fmt/core.h>

#include <bit>

namespace oledlab {
namespace {

/// How one picture is written.
struct Packing {
    Packing(ArrayLayout wanted, const Panel& glass, const Registers& set)
        : layout(wanted), panel(glass), registers(set), depth(wanted == ArrayLayout::Native  ? glass.chip->depth(set)
                                                              : wanted < ArrayLayout::Rgb565 ? Depth::Monochrome
                                                                                             : Depth::Colour65k) {}

    bool runsDown() const { return layout == ArrayLayout::Native && registers[Reg::AddressMode] == code::vertical; }

    /// As the chip takes it through a window of its own size.
    std::vector<Byte> native(const Bitmap& bitmap) const {
        const Chip& chip = *panel.chip;
        const bool turned = panel.isTurnedInRam();
        const Box cells = chip.ram.cellsUnder(turned ? bitmap.box.transposed() : bitmap.box);
        const CellSource cellAt = cellsOf(chip, [&](int across, int down) {
            const int x = turned ? down : across, y = turned ? bitmap.box.height - 1 - across : down;
            return bitmap.box.contains(x, y) ? bitmap.at(x, y) : 0;
        });
        std::vector<Byte> bytes;
        (runsDown() ? cells.transposed() : cells).forEachDot([&](int inner, int outer) {
            CellLatch latch;
            do
                bytes.push_back(static_cast<Byte>(latch.send(chip.cellFormat(registers, {BusKind::Spi}), [&] {
                    return cellAt(runsDown() ? Pointer{outer, inner} : Pointer{inner, outer});
                })));
            while (!latch.isEmpty());
        });
        return bytes;
    }

    std::vector<Byte> bits(const Bitmap& bitmap) const {
        if (layout == ArrayLayout::Native && depth == Depth::Monochrome)
            return native(bitmap);
        return packRows(bitmap, layout != ArrayLayout::Xbm);
    }

    std::vector<Byte> pixels(const Bitmap& bitmap) const {
        if (layout == ArrayLayout::Native)
            return native(bitmap);
        std::vector<Byte> bytes;
        for (const Argb colour : bitmap.values) {
            const int word =
                channelOf(colour, 0) >> 3 << 11 | channelOf(colour, 1) >> 2 << 5 | channelOf(colour, 2) >> 3;
            for (const int shift : layout == ArrayLayout::Rgb565LowFirst ? std::array{0, 8} : std::array{8, 0})
                bytes.push_back(static_cast<Byte>(word >> shift));
        }
        return bytes;
    }

    std::string description() const {
        if (layout == ArrayLayout::Gfx || layout == ArrayLayout::Xbm)
            return fmt::format("rows padded to whole bytes, {} bit first", layout == ArrayLayout::Gfx ? "high" : "low");
        if (layout == ArrayLayout::Rgb565Words)
            return "RGB565, a uint16_t for each pixel, row by row";
        if (layout != ArrayLayout::Native)
            return fmt::format("RGB565, {} byte first, row by row", layout == ArrayLayout::Rgb565 ? "high" : "low");
        constexpr std::array cells{"8 rows a byte with bit 0 on top",
                                   "4 bits a dot with the left one high, in rows padded to 2 dots",
                                   "4 bits a dot with the left one high, in rows padded to 4 dots",
                                   "RGB332",
                                   "RGB565, high byte first",
                                   "red, green and blue in the top 5, 6 and 5 of the low 6 bits of 3 bytes",
                                   "6 bits each of red, green and blue in 3 bytes"};
        const Chip& chip = *panel.chip;
        return fmt::format("{0}{1}, {2} by {2}", panel.isTurnedInRam() ? "turned a quarter turn clockwise, " : "",
                           cells.at(static_cast<std::size_t>(chip.cellFormat(registers, {BusKind::Spi}))),
                           runsDown() ? "column" : chip.ram.rowName());
    }

    ArrayLayout layout;
    const Panel& panel;
    Registers registers;
    Depth depth;
};

void addArray(CodeWriter& code, const std::string& name, Bytes bytes, const Packing& packing, std::size_t bytesInRow) {
    if (packing.layout != ArrayLayout::Rgb565Words) {
        addByteArray(code, name, bytes, bytesInRow);
        return;
    }
    code.text("static const uint16_t " + name + "[] PROGMEM = {\n");
    for (const Bytes row : chunksOf(bytes, 24)) {
        code.text("   ");
        for (const Bytes word : chunksOf(row, 2))
            code.text(fmt::format(" 0x{:02X}{:02X},", word[0], word[1]));
        code.text("\n");
    }
    code.text("};\n");
    code.addTableBytes(bytes.size());
}

/// An AVR gets a picture that is too long for one array as bands of whole lines.
void addPicture(CodeWriter& code, const std::string& name, Bytes bytes, const Packing& packing, std::size_t bytesInRow,
                int lines) {
    if (bytes.size() <= longestAvrArray) {
        addArray(code, name, bytes, packing, bytesInRow);
        return;
    }
    code.text("#ifndef __AVR__\n");
    addArray(code, name, bytes, packing, bytesInRow);
    const std::size_t lineBytes = bytes.size() / static_cast<std::size_t>(lines);
    const std::size_t bandLines = std::bit_floor(longestAvrArray / lineBytes);
    CodeWriter bands(CodeWriter::Comments::Block); // Apart, so that its bytes are not counted twice.
    int number = 0;
    for (const Bytes band : chunksOf(bytes, bandLines * lineBytes))
        addArray(bands, fmt::format("{}_band{}", name, ++number), band, packing, bytesInRow);
    code.text(fmt::format("#else /* An AVR's arrays end at 32767 bytes, so this comes in {0} bands. Draw one after the "
                          "other. */\n#define {1}_BANDS {0}\n#define {1}_BAND_{2} {3}\n{4}#endif\n",
                          number, upperCase(name), packing.runsDown() ? "WIDTH" : "HEIGHT", bandLines, bands.text()));
}

void addBitmap(CodeWriter& code, const std::string& name, const Bitmap& bitmap, const Packing& packing) {
    const bool inRows = packing.layout == ArrayLayout::Gfx || packing.layout == ArrayLayout::Xbm;
    code.text(fmt::format("\n/* {1} */\n#define {0}_WIDTH {2}\n#define {0}_HEIGHT {3}\n", upperCase(name),
                          packing.description(), bitmap.box.width, bitmap.box.height));
    addPicture(code, name, packing.depth == Depth::Monochrome ? packing.bits(bitmap) : packing.pixels(bitmap), packing,
               inRows ? static_cast<std::size_t>(bitmap.box.width + 7) / 8 : 16,
               packing.runsDown() ? bitmap.box.width : bitmap.box.height);
    if (std::find(bitmap.values.begin(), bitmap.values.end(), 0U) == bitmap.values.end())
        return;
    Bitmap opaque = bitmap;
    for (Argb& colour : opaque.values)
        colour = colour == 0 ? opaqueBlack : opaqueWhite;
    code.text(packing.depth == Depth::Monochrome
                  ? "/* 1 where it is opaque, in the same layout */\n"
                  : "/* 1 where it is opaque; rows padded to whole bytes, high bit first */\n");
    addByteArray(code, name + "_mask", packing.bits(opaque));
}

/// Follows "Screens and images".
std::string purposeOf(ArrayLayout layout, const Chip& chip) {
    switch (layout) {
    case ArrayLayout::Gfx: return "for drawBitmap() of Adafruit GFX";
    case ArrayLayout::Xbm: return "for drawXBMP() of u8g2";
    case ArrayLayout::Rgb565: return "in the byte order of the wire";
    case ArrayLayout::Rgb565LowFirst: return "in the byte order of a little-endian processor";
    case ArrayLayout::Rgb565Words: return "for drawRGBBitmap() of Adafruit GFX";
    default: return fmt::format("as the {} takes them in RAM", chip.name);
    }
}

} // namespace

ExportReport writeBitmaps(const Program& program, const ExportOptions& options, std::ostream& out, ArrayLayout layout) {
    AssetNames names(options);
    requireScreens(program);
    CodeWriter code(CodeWriter::Comments::Block);
    // Images are converted one by one, and their headers must be able to stand side by side.
    openAssetHeader(
        code, names,
        options.onlyImages
            ? AssetNames(options).add("bitmaps", program.screens[0].name()).substr(names.prefix().size() + 1)
            : "bitmaps",
        "Screens and images " + purposeOf(layout, program.chip()) + ".");
    std::set<std::pair<int, std::vector<Argb>>> written;
    for (const Screen& screen : program.screens) {
        const Packing packing(layout, program.panel, registersFor(program, screen));
        if (options.onlyImages) {
            addBitmap(code, names.add("image", screen.name()),
                      *screen.elements.front().figure.image->dots(packing.depth), packing);
            continue;
        }
        addBitmap(code, names.add("screen", screen.name()), drawScreen(program, screen, packing.depth), packing);
        for (const Element& element : screen.elements) {
            if (!element.figure.image || element.isHidden())
                continue;
            const std::shared_ptr<const Bitmap> dots = element.figure.image->dots(packing.depth);
            if (written.emplace(dots->box.width, dots->values).second)
                addBitmap(code, names.add("image", utf8FromPath(AssetFile::pathOf(element.text("file"), {}).stem())),
                          *dots, packing);
        }
    }
    code.text("\n#endif\n");
    return code.finish(out);
}

} // namespace oledlab
