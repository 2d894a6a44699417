#include "export/screens/colour_code.h"

#include "graphics/draw/dither.h"

namespace oledlab {

ColourCode::ColourCode(CellFormat format) : depth(shapeOf(format).depth) {
    if (depth < Depth::Colour256) {
        bits = bitsOf(depth, 0);
        shifts_ = {0};
        return;
    }
    const CellShape shape = shapeOf(format);
    shifts_.resize(3);
    for (int channel = 2; channel >= 0; --channel) {
        shifts_[static_cast<std::size_t>(channel)] = bits + shape.bitsIn(channel) - bitsOf(depth, channel);
        bits += shape.transferBits == 6 ? 8 : shape.bitsIn(channel);
    }
}

std::uint32_t ColourCode::of(Argb colour) const {
    std::uint32_t code = 0;
    for (int channel = 0; const int shift : shifts_) {
        code |= static_cast<std::uint32_t>(channelOf(colour, channel) >> (8 - bitsOf(depth, channel)) << shift);
        ++channel;
    }
    return code;
}

std::vector<Byte> ColourCode::pack(const Bitmap& bitmap) const {
    std::vector<Byte> bytes;
    for (std::size_t index = 0; index < bitmap.values.size(); ++index) {
        const std::uint32_t code = of(bitmap.values[index]);
        if (bits == 4 && index % 2 == 1)
            bytes.back() |= static_cast<Byte>(code);
        else if (bits == 4)
            bytes.push_back(static_cast<Byte>(code << 4));
        for (int shift = bits - 8; shift >= 0; shift -= 8)
            bytes.push_back(static_cast<Byte>(code >> shift));
    }
    return bytes;
}

std::vector<int> ColourCode::shadeTable() const {
    std::vector<int> table;
    for (int channel = 0; const int shift : shifts_) {
        const int levels = 1 << bitsOf(depth, channel);
        table.insert(table.end(), {shift, levels - 1});
        for (int level = 0; level < levels; ++level)
            table.push_back(shadeOfLevel(depth, channel, level));
        ++channel;
    }
    return table;
}

CellFormat libraryFormatOf(const Chip& chip) {
    return chip.ram.hasColour() ? CellFormat::Bytes65k : chip.ram.hasShades() ? CellFormat::TwoGreys : CellFormat::Page;
}

} // namespace oledlab
