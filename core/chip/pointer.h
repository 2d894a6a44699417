#pragma once

#include "chip/chip.h"

#include <algorithm>

namespace oledlab {

/// The RAM address pointer (SSD1305 section 10.1.3, SSD1351 section 10.1.1).
/// Its counters are taken to compare for equality with the window's end, so one that starts past
/// the end runs on, and wraps at the width of its register.
struct Pointer {
    int column = 0;
    int row = 0;

    static int columnMask(const Chip& chip) { return chip.segments > 128 ? 0xFF : 0x7F; }

    /// How many cells from here lie side by side, all inside RAM or all past its edge.
    int run(const Chip& chip, const Registers& registers) const {
        if (registers[Reg::AddressMode] == code::vertical)
            return 1;
        const int last = column <= registers[Reg::ColumnEnd] ? registers[Reg::ColumnEnd] : columnMask(chip);
        return (column < chip.segments ? std::min(last, chip.segments - 1) : last) - column + 1;
    }

    /// Moves past `cells` cells, at most run().
    void advance(const Chip& chip, const Registers& registers, int cells) {
        const auto step = [&](int& counter, Reg first, Reg last, int mask) {
            const bool wraps = counter == registers[last];
            counter = wraps ? registers[first] : (counter + 1) & mask;
            return wraps;
        };
        const auto nextColumn = [&] { return step(column, Reg::ColumnStart, Reg::ColumnEnd, columnMask(chip)); };
        const auto nextRow = [&] { return step(row, Reg::RowStart, Reg::RowEnd, chip.ramRows() - 1); };

        column += cells - 1;
        if (registers[Reg::AddressMode] == code::vertical) {
            if (nextRow())
                nextColumn();
        } else if (nextColumn() && registers[Reg::AddressMode] == code::horizontal) {
            nextRow();
        }
    }

    bool operator==(const Pointer&) const = default;
};

/// The SEG pin of a column address under the remap in force; equally, the address of a pin.
inline int remapped(const Chip& chip, const Registers& registers, int column) {
    return registers[Reg::SegmentRemap] ? chip.segments - 1 - column : column;
}

} // namespace oledlab
