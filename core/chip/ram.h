#pragma once

#include "chip/pointer.h"

namespace oledlab {

/// The place of one dot in RAM as it is kept.
struct RamDot {
    int x = 0;
    int y = 0;
};

/// The dot at a place that is counted along the addresses, under the remap in force; equally, the reverse.
inline RamDot dotAtAddress(const Chip& chip, const Registers& registers, int x, int y) {
    return {writesMirrored(chip, registers) ? chip.ram.dots().width - 1 - x : x, y};
}

/// Display RAM. It is kept in the order of the SEG pins, because on most chips segment remap acts as a cell is
/// written. A byte is eight dots of a page, or else one dot's level in one plane.
class Ram {
public:
    /// Fills the cells with power-on noise.
    Ram(const Chip& chip, std::uint32_t seed);

    Byte* bytes(int plane, int row) { return &bytes_[offset(plane * layout().rows + row)]; }
    const Byte* bytes(int plane, int row) const { return &bytes_[offset(plane * layout().rows + row)]; }
    Bytes all() const { return bytes_; }

    Byte levelAt(int plane, RamDot dot) const {
        return layout().hasPages() ? bytes(0, dot.y / 8)[dot.x] >> dot.y % 8 & 1 : bytes(plane, dot.y)[dot.x];
    }
    /// A cell by its address, with its fields as they would be sent under these registers. Past RAM it is dark.
    Cell cell(const Registers& registers, Pointer at) const;
    void setCell(const Registers& registers, Pointer at, const Cell& cell, std::uint32_t line);

    /// The source line that last wrote a dot or a cell, or 0. Only writes made under Controller::setSource count.
    std::uint32_t writer(RamDot dot) const {
        return writers_.empty() ? 0 : writers_[offset(dot.y / layout().dotsDown) + static_cast<std::size_t>(dot.x)];
    }
    std::uint32_t writer(const Registers& registers, Pointer at) const;
    void noteWriter(int row, int firstByte, int count, std::uint32_t line);

    /// Moves the bytes of an area `distance` pins towards higher SEG, with wrap.
    void rotate(Box area, std::int64_t distance);

    bool operator==(const Ram&) const = default;

private:
    const RamLayout& layout() const { return chip_->ram; }
    std::size_t offset(int row) const { return static_cast<std::size_t>(row) * static_cast<std::size_t>(width_); }
    std::size_t indexOf(const Registers& registers, Pointer at, int field) const;

    const Chip* chip_;
    int width_;
    std::vector<Byte> bytes_;
    std::vector<std::uint32_t> writers_; ///< Empty until the first noteWriter.
};

} // namespace oledlab
