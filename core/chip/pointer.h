#pragma once

#include "chip/chip.h"

namespace oledlab {

/// Whether the pointer goes on to the next row or column of a window. Otherwise it stays in its own.
inline bool usesWindow(const Chip& chip, const Registers& registers) {
    return chip.addressing.windows && registers[Reg::AddressMode] < code::page;
}

/// The RAM address pointer (SSD1305 section 10.1.3, SSD1351 section 10.1.1).
/// Its counters are taken to compare for equality with the window's end, so one that starts past
/// the end runs on, and wraps at the width of its register.
struct Pointer {
    int column = 0;
    int row = 0;

    bool isInRam(const Chip& chip) const { return column < chip.ram.columns && row < chip.ram.rows; }

    /// How many cells from here lie side by side, all inside RAM or all past its edge.
    int run(const Chip& chip, const Registers& registers) const {
        if (registers[Reg::AddressMode] == code::vertical)
            return 1;
        const int last = column <= registers[Reg::ColumnEnd] ? registers[Reg::ColumnEnd] : chip.addressing.columnMask;
        return (column < chip.ram.columns ? std::min(last, chip.ram.columns - 1) : last) - column + 1;
    }

    /// Moves past `cells` cells, at most run().
    void advance(const Chip& chip, const Registers& registers, int cells) {
        const auto step = [&](int& counter, Reg first, Reg last, int mask) {
            const bool wraps = counter == registers[last];
            counter = wraps ? registers[first] : (counter + 1) & mask;
            return wraps && usesWindow(chip, registers);
        };
        const auto nextColumn = [&] {
            return step(column, Reg::ColumnStart, Reg::ColumnEnd, chip.addressing.columnMask);
        };
        const auto nextRow = [&] { return step(row, Reg::RowStart, Reg::RowEnd, chip.ram.rows - 1); };

        column += cells - 1;
        if (registers[Reg::AddressMode] == code::vertical) {
            if (nextRow())
                nextColumn();
        } else if (nextColumn()) {
            nextRow();
        }
    }

    bool operator==(const Pointer&) const = default;
};

/// Whether column addresses run against the order in which RAM is kept.
inline bool writesMirrored(const Chip& chip, const Registers& registers) {
    return registers[Reg::SegmentRemap] && !chip.ram.remapActsAtOnce;
}

/// Where RAM keeps a column address under the remap in force; equally, the address of what it keeps there.
inline int remapped(const Chip& chip, const Registers& registers, int column) {
    return writesMirrored(chip, registers) ? chip.ram.columns - 1 - column : column;
}

inline Box remapped(const Chip& chip, const Registers& registers, Box cells) {
    cells.x = writesMirrored(chip, registers) ? chip.ram.columns - cells.right() : cells.x;
    return cells;
}

/// Whether the first field that is sent of a cell lands in its last plane, or on its highest SEG pin.
inline bool reversesFields(const Chip& chip, const Registers& registers) {
    const bool swapped = registers[Reg::ColourSwap] || registers[Reg::NibbleRemap];
    return swapped == (chip.ram.remapReversesDots && registers[Reg::SegmentRemap]);
}

/// Whether a cell's first grey lies beside the cell before, as it must for data that has its left dot first.
inline bool keepsDotOrder(const Chip& chip, const Registers& registers) {
    return chip.ram.dotsAcross == 1 || reversesFields(chip, registers) == writesMirrored(chip, registers);
}

} // namespace oledlab
