#pragma once

#include "chip/chip.h"

namespace oledlab {

/// An inclusive rectangle of RAM, in rows and SEG pins.
struct RamArea {
    int firstRow = 0;
    int lastRow = -1;
    int firstSegment = 0;
    int lastSegment = -1;
};

/// Display RAM, indexed by SEG pin because segment remap acts when a cell is written.
/// A cell is a page's byte on the monochrome chips, and a grey level in each of three planes on the SSD1351.
class Ram {
public:
    /// Fills the cells with power-on noise.
    Ram(const Chip& chip, std::uint32_t seed);

    Byte* cells(int plane, int row) { return &cells_[offset(plane * rows_ + row)]; }
    const Byte* cells(int plane, int row) const { return &cells_[offset(plane * rows_ + row)]; }

    /// The source line that last wrote a cell, or 0. Only writes made under Controller::setSource count.
    std::uint32_t writer(int row, int segment) const;
    void noteWriter(int row, int firstSegment, int count, std::uint32_t line);

    /// Moves an area `distance` pins towards higher SEG, with wrap.
    void rotate(const RamArea& area, std::int64_t distance);

    bool operator==(const Ram&) const = default;

private:
    std::size_t offset(int row) const { return static_cast<std::size_t>(row) * static_cast<std::size_t>(segments_); }

    int segments_;
    int rows_;
    int planes_;
    std::vector<Byte> cells_;
    std::vector<std::uint32_t> writers_; ///< Empty until the first noteWriter.
};

} // namespace oledlab
