#include "draw/frame.h"

namespace oledlab {
namespace {

void addWindow(Stream& stream, const Chip& chip, const Registers& registers) {
    for (const Reg start : {Reg::ColumnStart, Reg::RowStart})
        addCommand(stream, chip, chip.commandSetting(start)->encode(registers));
}

bool hasWholeWindow(const Chip& chip, const Registers& registers) {
    const auto isReset = [&](Reg reg) { return registers[reg] == chip.resetRegisters[reg]; };
    return isReset(Reg::ColumnStart) && isReset(Reg::ColumnEnd) && isReset(Reg::RowStart) && isReset(Reg::RowEnd);
}

/// The cell that the pointer reaches after `index` others, in a whole window.
std::pair<int, int> nthCell(const Chip& chip, const Registers& registers, int index) {
    if (registers[Reg::AddressMode] == code::vertical)
        return {index / chip.ramRows(), index % chip.ramRows()};
    return {index % chip.segments, index / chip.segments};
}

void addPages(Stream& stream, const Chip& chip, const Registers& registers, const DotSource& dotAt) {
    std::vector<Byte> bytes;
    for (int index = 0; index < chip.segments * chip.ramRows(); ++index) {
        const auto [column, page] = nthCell(chip, registers, index);
        int bits = 0;
        for (int bit = 0; bit < 8; ++bit)
            bits |= (dotAt(column, 8 * page + bit)[0] != 0 ? 1 : 0) << bit;
        bytes.push_back(static_cast<Byte>(bits));
    }
    if (registers[Reg::AddressMode] < code::page) {
        stream.add(EventKind::Data, bytes);
        return;
    }
    const auto width = static_cast<std::size_t>(chip.segments);
    const auto goToPage = [&](std::size_t page) {
        stream.add(EventKind::Command, std::array<Byte, 3>{static_cast<Byte>(0xB0 + page), 0x00, 0x10});
    };
    for (std::size_t page = 0; page * width < bytes.size(); ++page) {
        goToPage(page);
        stream.add(EventKind::Data, Bytes(bytes).subspan(page * width, width));
    }
    goToPage(0);
}

void addPixels(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus, const DotSource& dotAt) {
    const PixelFormat format = pixelFormat(registers, bus);
    std::vector<Word> transfers;
    PixelLatch latch;
    for (int index = 0; index < chip.segments * chip.ramRows() || !latch.isEmpty();) {
        transfers.push_back(latch.send(format, [&] {
            const auto [column, row] = nthCell(chip, registers, index++);
            return dotAt(column, row);
        }));
    }
    addCommand(stream, chip, chip.commandNamed("write-ram")->pattern);
    if (travelsAsBytes(format))
        stream.add(EventKind::Data, std::vector<Byte>(transfers.begin(), transfers.end()));
    else
        stream.addWords(transfers);
}

} // namespace

void addCommand(Stream& stream, const Chip& chip, Bytes bytes) {
    const std::size_t low = chip.colour ? 1 : bytes.size();
    stream.add(EventKind::Command, bytes.first(low));
    stream.add(EventKind::Data, bytes.subspan(low));
}

void writeWholeRam(Stream& stream, const Chip& chip, const Registers& registers, const Bus& bus,
                   const DotSource& dotAt) {
    const bool narrowed = !hasWholeWindow(chip, registers);
    if (narrowed || registers[Reg::AddressMode] < code::page)
        addWindow(stream, chip, chip.resetRegisters);
    if (chip.colour)
        addPixels(stream, chip, registers, bus, dotAt);
    else
        addPages(stream, chip, registers, dotAt);
    if (narrowed)
        addWindow(stream, chip, registers);
}

} // namespace oledlab
