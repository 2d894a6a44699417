#include "chip/ram.h"

namespace oledlab {

Ram::Ram(const Chip& chip, std::uint32_t seed)
    : chip_(&chip), width_(chip.ram.dots().width), bytes_(offset(chip.ram.rows * chip.ram.planes)) {
    // Knuth's 64-bit linear congruential generator, whose top bits are the good ones.
    std::uint64_t state = seed;
    const CellShape deepest = shapeOf(*std::max_element(layout().formats.begin(), layout().formats.end()));
    for (int plane = 0; plane < layout().planes; ++plane) {
        for (Byte& byte : std::span(bytes(plane, 0), offset(layout().rows))) {
            state = state * 6364136223846793005U + 1442695040888963407U;
            byte = deepest.decode(plane, static_cast<int>(state >> (64 - deepest.bitsIn(plane))));
        }
    }
}

std::size_t Ram::indexOf(const Registers& registers, Pointer at, int field) const {
    const int place = reversesFields(*chip_, registers) ? layout().planes * layout().dotsAcross - 1 - field : field;
    const int x = remapped(*chip_, registers, at.column) * layout().dotsAcross + place % layout().dotsAcross;
    return offset(place / layout().dotsAcross * layout().rows + at.row) + static_cast<std::size_t>(x);
}

Cell Ram::cell(const Registers& registers, Pointer at) const {
    Cell cell{};
    for (int field = 0; at.isInRam(*chip_) && field < layout().planes * layout().dotsAcross; ++field)
        cell[static_cast<std::size_t>(field)] = bytes_[indexOf(registers, at, field)];
    return cell;
}

void Ram::setCell(const Registers& registers, Pointer at, const Cell& cell, std::uint32_t line) {
    if (!at.isInRam(*chip_))
        return;
    for (int field = 0; field < layout().planes * layout().dotsAcross; ++field)
        bytes_[indexOf(registers, at, field)] = cell[static_cast<std::size_t>(field)];
    if (line != 0 || !writers_.empty())
        noteWriter(at.row, remapped(*chip_, registers, at.column) * layout().dotsAcross, layout().dotsAcross, line);
}

std::uint32_t Ram::writer(const Registers& registers, Pointer at) const {
    const int x = remapped(*chip_, registers, at.column) * layout().dotsAcross;
    return at.isInRam(*chip_) ? writer({x, at.row * layout().dotsDown}) : 0;
}

void Ram::noteWriter(int row, int firstByte, int count, std::uint32_t line) {
    writers_.resize(offset(layout().rows));
    std::fill_n(&writers_[offset(row)] + firstByte, count, line);
}

void Ram::rotate(Box area, std::int64_t distance) {
    area = area & Box{0, 0, width_, layout().rows};
    if (area.isEmpty() || distance % area.width == 0)
        return;
    const auto wrapping = (distance % area.width + area.width) % area.width;
    const auto turn = [&](auto* row) { std::rotate(row + area.x, row + area.right() - wrapping, row + area.right()); };
    for (int row = area.y; row < area.bottom(); ++row) {
        for (int plane = 0; plane < layout().planes; ++plane)
            turn(bytes(plane, row));
        if (!writers_.empty())
            turn(&writers_[offset(row)]);
    }
}

} // namespace oledlab
