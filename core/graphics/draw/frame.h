#pragma once

#include "bus/stream.h"
#include "chip/chip.h"
#include "chip/pixel_format.h"
#include "graphics/draw/dither.h"

#include <functional>

namespace oledlab {

/// The colour for a column address and a RAM row: red first, or on a monochrome chip lit if red is not 0.
using DotSource = std::function<Pixel(int column, int row)>;

/// Adds what firmware would send to fill the whole of RAM, in the addressing mode and colour depth in
/// force. The window is put back afterwards, with the pointer at its start.
void writeWholeRam(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus,
                   const DotSource& dotAt);

/// The same for the part of RAM under a bitmap, whose box is in column addresses and RAM rows, and starts
/// inside RAM. The rest of a page that it partly covers is sent dark.
void writeBitmap(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus, const Bitmap& bitmap);

Depth depthOf(const Chip& chip, const Registers& registers);

/// Adds a whole command, with its arguments at the D/C level that the chip wants.
void addCommand(Stream& stream, const Chip& chip, Bytes bytes);

} // namespace oledlab
