#include "chip/cell_format.h"

namespace oledlab {
namespace {

constexpr int twoFields = 12; ///< They travel in bits 13:8 and 5:0.

Word lowBits(int count) {
    return (Word{1} << count) - 1;
}

} // namespace

std::optional<Cell> CellLatch::receive(CellFormat format, Word transfer) {
    const int width = payloadBits(format);
    put(width == twoFields ? (transfer >> 8 & 0x3F) << 6 | (transfer & 0x3F) : transfer & lowBits(width), width);
    const CellShape shape = shapeOf(format);
    if (held_ < shape.bits())
        return std::nullopt;
    Cell cell{};
    for (int field = 0; field < shape.fields; ++field)
        cell[static_cast<std::size_t>(field)] = shape.decode(field, static_cast<int>(take(shape.bitsIn(field))));
    return cell;
}

int CellLatch::payloadBits(CellFormat format) const {
    return format == CellFormat::Words262k && isEmpty() ? 6 : shapeOf(format).transferBits;
}

Word CellLatch::spread(Word payload, int width) {
    return width == twoFields ? (payload >> 6) << 8 | (payload & 0x3F) : payload;
}

void CellLatch::load(CellFormat format, const Cell& cell) {
    const CellShape shape = shapeOf(format);
    for (int field = 0; field < shape.fields; ++field)
        put(shape.encode(field, cell[static_cast<std::size_t>(field)]), shape.bitsIn(field));
}

void CellLatch::put(Word payload, int width) {
    bits_ = bits_ << width | payload;
    held_ += width;
}

Word CellLatch::take(int width) {
    held_ -= width;
    const Word payload = bits_ >> held_;
    bits_ &= lowBits(held_);
    return payload;
}

} // namespace oledlab
