#include "chip/ram.h"

#include <algorithm>

namespace oledlab {

Ram::Ram(const Chip& chip, std::uint32_t seed)
    : segments_(chip.segments), rows_(chip.ramRows()), planes_(chip.planes()), cells_(offset(rows_ * planes_)) {
    // Knuth's 64-bit linear congruential generator, whose top bits are the good ones.
    std::uint64_t state = seed;
    for (Byte& cell : cells_) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        cell = static_cast<Byte>(state >> (chip.colour ? 58 : 56));
    }
}

std::uint32_t Ram::writer(int row, int segment) const {
    return writers_.empty() ? 0 : writers_[offset(row) + static_cast<std::size_t>(segment)];
}

void Ram::noteWriter(int row, int firstSegment, int count, std::uint32_t line) {
    writers_.resize(offset(rows_));
    std::fill_n(&writers_[offset(row)] + firstSegment, count, line);
}

void Ram::rotate(const RamArea& area, std::int64_t distance) {
    const int width = area.lastSegment - area.firstSegment + 1;
    if (width <= 0 || distance % width == 0)
        return;
    const auto wrapping = (distance % width + width) % width;
    const auto turn = [&](auto* row) {
        auto* const end = row + area.lastSegment + 1;
        std::rotate(row + area.firstSegment, end - wrapping, end);
    };
    for (int row = area.firstRow; row <= std::min(area.lastRow, rows_ - 1); ++row) {
        for (int plane = 0; plane < planes_; ++plane)
            turn(cells(plane, row));
        if (!writers_.empty())
            turn(&writers_[offset(row)]);
    }
}

} // namespace oledlab
