#include "graphics/draw/frame.h"

namespace oledlab {
namespace {

void addWindow(Stream& stream, const Chip& chip, const Registers& registers) {
    for (const Reg start : {Reg::ColumnStart, Reg::RowStart})
        addCommand(stream, chip, chip.commandSetting(start)->encode(registers));
}

Registers withWindow(Registers registers, const Box& cells) {
    registers[Reg::ColumnStart] = static_cast<Byte>(cells.x);
    registers[Reg::ColumnEnd] = static_cast<Byte>(cells.right() - 1);
    registers[Reg::RowStart] = static_cast<Byte>(cells.y);
    registers[Reg::RowEnd] = static_cast<Byte>(cells.bottom() - 1);
    return registers;
}

/// The cell that the pointer reaches after `index` others.
std::pair<int, int> nthCell(const Box& cells, const Registers& registers, int index) {
    if (registers[Reg::AddressMode] == code::vertical)
        return {cells.x + index / cells.height, cells.y + index % cells.height};
    return {cells.x + index % cells.width, cells.y + index / cells.width};
}

void goToPage(Stream& stream, int page, int column) {
    stream.add(EventKind::Command, std::array{static_cast<Byte>(0xB0 + page), static_cast<Byte>(column & 0x0F),
                                              static_cast<Byte>(0x10 | column >> 4)});
}

void addPages(Stream& stream, const Registers& registers, const Box& cells, const DotSource& dotAt) {
    std::vector<Byte> bytes;
    for (int index = 0; index < cells.width * cells.height; ++index) {
        const auto [column, page] = nthCell(cells, registers, index);
        int bits = 0;
        for (int bit = 0; bit < 8; ++bit)
            bits |= (dotAt(column, 8 * page + bit)[0] != 0 ? 1 : 0) << bit;
        bytes.push_back(static_cast<Byte>(bits));
    }
    if (registers[Reg::AddressMode] < code::page) {
        stream.add(EventKind::Data, bytes);
        return;
    }
    const auto width = static_cast<std::size_t>(cells.width);
    for (int page = 0; page < cells.height; ++page) {
        goToPage(stream, cells.y + page, cells.x);
        stream.add(EventKind::Data, Bytes(bytes).subspan(static_cast<std::size_t>(page) * width, width));
    }
    goToPage(stream, 0, 0);
}

void addPixels(Stream& stream, const Chip& chip, const Registers& registers, PixelFormat format, const Box& cells,
               const DotSource& dotAt) {
    const int count = cells.width * cells.height;
    std::vector<Word> transfers;
    transfers.reserve(3 * static_cast<std::size_t>(count));
    PixelLatch latch;
    // Where two pixels share three transfers, an odd count ends with the first pixel again, as the pointer wraps.
    for (int index = 0; index < count || !latch.isEmpty();) {
        transfers.push_back(latch.send(format, [&] {
            const auto [column, row] = nthCell(cells, registers, index++ % count);
            return dotAt(column, row);
        }));
    }
    addCommand(stream, chip, chip.commandNamed("write-ram")->pattern);
    if (travelsAsBytes(format))
        stream.add(EventKind::Data, std::vector<Byte>(transfers.begin(), transfers.end()));
    else
        stream.addWords(transfers);
}

void writeCells(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus, const Box& cells,
                const DotSource& dotAt) {
    const bool paged = registers[Reg::AddressMode] >= code::page;
    const Registers during = withWindow(registers, paged ? Box{0, 0, chip.segments, chip.ramRows()} : cells);
    if (!paged || during != registers)
        addWindow(stream, chip, during);
    if (chip.colour)
        addPixels(stream, chip, registers, pixelFormat(registers, bus), cells, dotAt);
    else
        addPages(stream, registers, cells, dotAt);
    if (during != registers)
        addWindow(stream, chip, registers);
}

} // namespace

void addCommand(Stream& stream, const Chip& chip, Bytes bytes) {
    const std::size_t low = chip.colour ? 1 : bytes.size();
    stream.add(EventKind::Command, bytes.first(low));
    stream.add(EventKind::Data, bytes.subspan(low));
}

void writeWholeRam(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus,
                   const DotSource& dotAt) {
    writeCells(stream, chip, registers, bus, {0, 0, chip.segments, chip.ramRows()}, dotAt);
}

void writeBitmap(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus, const Bitmap& bitmap) {
    const Box dots = bitmap.box & Box{0, 0, chip.segments, chip.commons};
    const Box cells = chip.colour ? dots : Box{dots.x, dots.y / 8, dots.width, (dots.bottom() + 7) / 8 - dots.y / 8};
    writeCells(stream, chip, registers, bus, cells, [&](int column, int row) {
        const Argb colour = dots.contains(column, row) ? bitmap.at(column, row) : 0;
        const auto level = [&](int channel) { return static_cast<Byte>(channelOf(colour, channel) >> 2); };
        return Pixel{level(0), level(1), level(2)};
    });
}

Depth depthOf(const Chip& chip, const Registers& registers) {
    if (!chip.colour)
        return Depth::Monochrome;
    return registers[Reg::ColourDepth] < 2 ? Depth::Colour65k : Depth::Colour262k;
}

} // namespace oledlab
