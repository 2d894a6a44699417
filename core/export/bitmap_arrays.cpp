#include "base/line_reader.h"
#include "drivers/source_text.h"
#include "export/asset_code.h"
#include "export/formats.h"
#include "graphics/draw/frame.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

enum class ArrayLayout : Byte { Native, Gfx, Xbm, Rgb565, Rgb565LowFirst };

/// How one picture is written.
struct Packing {
    Packing(ArrayLayout wanted, const Chip& chip, const Registers& registers)
        : layout(wanted), depth(wanted == ArrayLayout::Native  ? depthOf(chip, registers)
                                : wanted < ArrayLayout::Rgb565 ? Depth::Monochrome
                                                               : Depth::Colour65k),
          downColumns(wanted == ArrayLayout::Native && registers[Reg::AddressMode] == code::vertical) {}

    std::vector<Byte> bits(const Bitmap& bitmap) const {
        if (layout == ArrayLayout::Native && depth == Depth::Monochrome)
            return packPages(bitmap, downColumns);
        return packRows(bitmap, layout != ArrayLayout::Xbm);
    }

    std::vector<Byte> pixels(const Bitmap& bitmap) const {
        std::vector<Byte> bytes;
        const Box& box = bitmap.box;
        (downColumns ? Box{0, 0, box.height, box.width} : box).forEachDot([&](int inner, int outer) {
            const Argb colour = downColumns ? bitmap.at(outer, inner) : bitmap.at(inner, outer);
            const auto top = [&](int channel, int count) { return channelOf(colour, channel) >> (8 - count); };
            const int word = top(0, 5) << 11 | top(1, 6) << 5 | top(2, 5);
            for (const int value : depth == Depth::Colour262k ? std::vector{top(0, 6), top(1, 6), top(2, 6)}
                                   : layout == ArrayLayout::Rgb565LowFirst ? std::vector{word, word >> 8}
                                                                           : std::vector{word >> 8, word})
                bytes.push_back(static_cast<Byte>(value));
        });
        return bytes;
    }

    std::string description() const {
        if (layout == ArrayLayout::Gfx || layout == ArrayLayout::Xbm)
            return fmt::format("rows padded to whole bytes, {} bit first", layout == ArrayLayout::Gfx ? "high" : "low");
        if (depth == Depth::Monochrome)
            return std::string("8 rows a byte with bit 0 on top, ") +
                   (downColumns ? "column by column" : "page by page");
        return fmt::format("{}, {}",
                           depth == Depth::Colour262k              ? "6 bits each of red, green and blue in 3 bytes"
                           : layout == ArrayLayout::Rgb565LowFirst ? "RGB565, low byte first"
                                                                   : "RGB565, high byte first",
                           downColumns ? "column by column" : "row by row");
    }

    ArrayLayout layout;
    Depth depth;
    bool downColumns;
};

void addBitmap(CodeWriter& code, const std::string& name, const Bitmap& bitmap, const Packing& packing) {
    const bool inRows = packing.layout == ArrayLayout::Gfx || packing.layout == ArrayLayout::Xbm;
    code.text(fmt::format("\n/* {1} */\n#define {0}_WIDTH {2}\n#define {0}_HEIGHT {3}\n", upperCase(name),
                          packing.description(), bitmap.box.width, bitmap.box.height));
    addByteArray(code, name, packing.depth == Depth::Monochrome ? packing.bits(bitmap) : packing.pixels(bitmap),
                 inRows ? static_cast<std::size_t>(bitmap.box.width + 7) / 8 : 16);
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

std::vector<Omission> writeBitmaps(const Program& program, const ExportOptions& options, std::ostream& out,
                                   ArrayLayout layout, std::string_view about) {
    AssetNames names(options);
    if (program.screens.empty())
        throw ValueError("the script has no screens to export; draw one in the Design view, or add a screen block");
    CodeWriter code(CodeWriter::Comments::Block);
    openAssetHeader(code, names, "bitmaps", about);
    std::set<std::pair<int, std::vector<Argb>>> written;
    for (const Screen& screen : program.screens) {
        const Packing packing(layout, program.chip(), registersFor(program, &screen));
        addBitmap(code, names.add("screen", screen.name()), drawScreen(program, screen, packing.depth), packing);
        for (const Element& element : screen.elements) {
            if (!element.figure.image)
                continue;
            const std::shared_ptr<const Bitmap> dots = element.figure.image->dots(packing.depth);
            if (written.emplace(dots->box.width, dots->values).second)
                addBitmap(code, names.add("image", utf8FromPath(pathFromUtf8(element.text("file")).stem())), *dots,
                          packing);
        }
    }
    code.text("\n#endif\n");
    return code.finish(out);
}

} // namespace

std::vector<Omission> writeNativeBitmaps(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeBitmaps(program, options, out, ArrayLayout::Native,
                        fmt::format("Screens and images as the {} takes them in RAM.", program.chip().name));
}

std::vector<Omission> writeGfxBitmaps(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeBitmaps(program, options, out, ArrayLayout::Gfx,
                        "Screens and images for drawBitmap() of Adafruit GFX.");
}

std::vector<Omission> writeXbmBitmaps(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeBitmaps(program, options, out, ArrayLayout::Xbm, "Screens and images for drawXBMP() of u8g2.");
}

std::vector<Omission> writeRgb565(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeBitmaps(program, options, out, ArrayLayout::Rgb565,
                        "Screens and images in the byte order of the wire.");
}

std::vector<Omission> writeRgb565LowFirst(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeBitmaps(program, options, out, ArrayLayout::Rgb565LowFirst,
                        "Screens and images in the byte order of a little-endian processor.");
}

} // namespace oledlab
