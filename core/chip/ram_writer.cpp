#include "chip/ram_writer.h"

namespace oledlab {

Registers withWindow(const Registers& registers, const Box& cells) {
    return registers.with(Reg::ColumnStart, cells.x)
        .with(Reg::ColumnEnd, cells.right() - 1)
        .with(Reg::RowStart, cells.y)
        .with(Reg::RowEnd, cells.bottom() - 1);
}

void addCommand(Stream& stream, const Chip& chip, Bytes bytes) {
    const std::size_t low = chip.framing.lowCount(bytes.size());
    stream.add(EventKind::Command, bytes.first(low));
    stream.add(EventKind::Data, bytes.subspan(low));
}

CellSource cellsOf(const Chip& chip, DotSource dotAt) {
    return [&ram = chip.ram, dotAt = std::move(dotAt)](Pointer at) {
        Cell cell{};
        Box{0, 0, ram.dotsAcross, ram.dotsDown}.forEachDot([&](int across, int down) {
            const Argb colour = dotAt(at.column * ram.dotsAcross + across, at.row * ram.dotsDown + down);
            for (int plane = 0; plane < ram.planes; ++plane)
                cell[static_cast<std::size_t>(across) + static_cast<std::size_t>(plane)] |=
                    static_cast<Byte>(channelOf(colour, plane) >> (8 - ram.bitsPerDot) << down);
        });
        return cell;
    };
}

std::vector<Byte> pointerCommands(const Chip& chip, Pointer to) {
    std::vector<Byte> bytes;
    for (const auto& [reg, code] :
         {std::pair{Reg::Page, to.row}, {Reg::ColumnLow, to.column & 0xF}, {Reg::ColumnHigh, to.column >> 4}})
        for (const Byte byte : chip.bytesSetting(reg, static_cast<Byte>(code)))
            bytes.push_back(byte);
    return bytes;
}

void RamWriter::write(const Box& cells, const CellSource& cellAt) {
    if (usesWindow(chip_, registers_)) {
        registers_ = withWindow(registers_, cells);
        addWindow(); // Even one that is in force, since it moves the pointer.
        send({cells.x, cells.y}, cells.area(), cellAt);
        return;
    }
    setWindow(withWindow(registers_, chip_.ram.cells()));
    const bool runsDown = registers_[Reg::AddressMode] == code::vertical;
    const Box starts{cells.x, cells.y, runsDown ? cells.width : 1, runsDown ? 1 : cells.height};
    starts.forEachDot([&](int column, int row) {
        addCommand(stream_, chip_, pointerCommands(chip_, {column, row}));
        send({column, row}, runsDown ? cells.height : cells.width, cellAt);
    });
}

void RamWriter::paint(const Box& cells, const CellSource& cellAt) {
    const Registers before = registers_;
    write(cells, cellAt);
    if (!usesWindow(chip_, registers_))
        addCommand(stream_, chip_, pointerCommands(chip_, {}));
    setWindow(before);
}

void RamWriter::clear() {
    paint(chip_.ram.cells(), [](Pointer) { return Cell{}; });
}

void RamWriter::setWindow(const Registers& wanted) {
    const Registers before = registers_;
    for (const Reg reg : {Reg::ColumnStart, Reg::ColumnEnd, Reg::RowStart, Reg::RowEnd})
        registers_[reg] = wanted[reg];
    if (registers_ != before)
        addWindow();
}

void RamWriter::addWindow() {
    for (const Reg start : {Reg::ColumnStart, Reg::RowStart})
        addCommand(stream_, chip_, chip_.bytesSetting(start, registers_));
}

void RamWriter::send(Pointer from, int count, const CellSource& cellAt) {
    std::vector<Word> transfers;
    transfers.reserve(3 * static_cast<std::size_t>(count));
    // Where two cells share three transfers, an odd count ends with the first cell again, as the pointer wraps.
    for (CellLatch latch; count > 0 || !latch.isEmpty();) {
        transfers.push_back(latch.send(format_, [&] {
            const Cell cell = cellAt(from);
            from.advance(chip_, registers_, 1);
            --count;
            return cell;
        }));
    }
    addCommand(stream_, chip_, chip_.bytesFor(Effect::WriteRam));
    if (travelsAsBytes(format_))
        stream_.add(EventKind::Data, std::vector<Byte>(transfers.begin(), transfers.end()));
    else
        stream_.addWords(transfers);
}

} // namespace oledlab
