#pragma once

#include "base/bitmap.h"
#include "chip/chip.h"

namespace oledlab {

/// A colour as a number in exported code: the bits that go on the wire for one dot.
struct ColourCode {
    /// The format must travel as bytes.
    explicit ColourCode(CellFormat format);

    /// Of a colour that the depth has.
    std::uint32_t of(Argb colour) const;
    /// Row after row, with no padding.
    std::vector<Byte> pack(const Bitmap& bitmap) const;
    /// For each channel: its shift, its highest level, and the shade of each level.
    std::vector<int> shadeTable() const;

    Depth depth;
    int bits = 0; ///< That a dot takes.

private:
    std::vector<int> shifts_; ///< By channel.
};

/// How a library that keeps its own picture holds a dot for this chip: one bit, 16 greys or RGB565.
CellFormat libraryFormatOf(const Chip& chip);

} // namespace oledlab
