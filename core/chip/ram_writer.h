#pragma once

#include "bus/stream.h"
#include "chip/pointer.h"

#include <functional>

/// The bytes that carry commands and pictures to a chip.
namespace oledlab {

/// Adds a whole command, with its arguments at the D/C level that the chip wants. No bytes add nothing.
void addCommand(Stream& stream, const Chip& chip, Bytes bytes);

using CellSource = std::function<Cell(Pointer at)>;
/// By place in RAM, counted in dots along the addresses. On a chip with one plane, red stands for all.
using DotSource = std::function<Argb(int x, int y)>;

/// Packs dots into cells: red first, and the leftmost or topmost dot first.
CellSource cellsOf(const Chip& chip, DotSource dotAt);

Registers withWindow(const Registers& registers, const Box& cells);
/// The page and column commands that put the pointer here.
std::vector<Byte> pointerCommands(const Chip& chip, Pointer to);

/// Adds what firmware would send to write RAM, in the addressing mode and colour depth in force.
class RamWriter {
public:
    RamWriter(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus = {})
        : stream_(stream), chip_(chip), registers_(registers), format_(chip.cellFormat(registers, bus)) {}

    /// Writes a rectangle of addresses, and leaves the window as that needed it.
    void write(const Box& cells, const CellSource& cellAt);
    /// The same, and then puts the window back, with the pointer at its start.
    void paint(const Box& cells, const CellSource& cellAt);
    void clear();

    /// Sends both halves of the window that `wanted` has, unless it is in force.
    void setWindow(const Registers& wanted);
    /// Opens RAM, and sends `count` cells. The pointer must stand at `from`.
    void send(Pointer from, int count, const CellSource& cellAt);

private:
    void addWindow();

    Stream& stream_;
    const Chip& chip_;
    Registers registers_;
    CellFormat format_;
};

} // namespace oledlab
