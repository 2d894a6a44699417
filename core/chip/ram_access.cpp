// Data in and out of RAM. Writes go a run of cells at a time, in loops that the compiler vectorises.
#include "chip/controller.h"

#include <cstring>

namespace oledlab {
namespace {

std::uint64_t reversedBytes(std::uint64_t value) {
    // Compilers turn this into one instruction.
    value = (value & 0x00FF00FF00FF00FFU) << 8 | (value >> 8 & 0x00FF00FF00FF00FFU);
    value = (value & 0x0000FFFF0000FFFFU) << 16 | (value >> 16 & 0x0000FFFF0000FFFFU);
    return value << 32 | value >> 32;
}

void copyRun(const Byte* from, std::size_t count, Byte* to, bool mirrored) {
    if (!mirrored) {
        std::memcpy(to, from, count);
        return;
    }
    for (std::uint64_t eight = 0; count >= sizeof eight; from += sizeof eight) {
        std::memcpy(&eight, from, sizeof eight);
        eight = reversedBytes(eight);
        count -= sizeof eight;
        std::memcpy(to + count, &eight, sizeof eight);
    }
    std::reverse_copy(from, from + count, to);
}

/// Cells of bytes into a level for each dot, each cell's dots in the order sent or in the reverse.
template <std::size_t BytesInCell, bool Reversed>
void unpackGreys(const Byte* __restrict from, std::size_t cells, Byte* __restrict to) {
    for (std::size_t first = 0; first < cells * BytesInCell; first += BytesInCell) {
        for (std::size_t index = 0; index < BytesInCell; ++index) {
            const Byte pair = from[first + (Reversed ? BytesInCell - 1 - index : index)];
            to[2 * (first + index)] = Reversed ? pair & 0xF : pair >> 4;
            to[2 * (first + index) + 1] = Reversed ? pair >> 4 : pair & 0xF;
        }
    }
}

template <CellFormat Format>
void unpackColours(const Byte* __restrict from, std::size_t cells, Byte* __restrict first, Byte* __restrict second,
                   Byte* __restrict third) {
    constexpr CellShape shape = shapeOf(Format);
    constexpr std::size_t size = shape.bits() / shape.transferBits;
    constexpr int thirdBits = shape.bitsIn(2), secondBits = shape.bitsIn(1);
    for (std::size_t i = 0; i < cells; ++i) {
        if constexpr (size == 3) {
            first[i] = shape.decode(0, from[3 * i] & 0x3F);
            second[i] = shape.decode(1, from[3 * i + 1] & 0x3F);
            third[i] = shape.decode(2, from[3 * i + 2] & 0x3F);
        } else {
            const auto word = static_cast<std::uint16_t>(size == 1 ? from[i] : from[2 * i] << 8 | from[2 * i + 1]);
            first[i] = shape.decode(0, word >> (secondBits + thirdBits));
            second[i] = shape.decode(1, word >> thirdBits & ((1 << secondBits) - 1));
            third[i] = shape.decode(2, word & ((1 << thirdBits) - 1));
        }
    }
}

/// A run is at most as long as a byte can count columns.
constexpr std::size_t longestRun = 256;

} // namespace

/// Calls `store(cellsDone, count, firstByte)` for each run that lands inside RAM.
template <typename Store>
void Controller::writeRuns(std::size_t cells, Store store) {
    const Chip& model = chip();
    const Registers& set = registers();
    const bool mirrored = writesMirrored(model, set);
    for (std::size_t done = 0; done < cells;) {
        const std::size_t count = std::min(cells - done, static_cast<std::size_t>(pointer_.run(model, set)));
        const int length = static_cast<int>(count);
        if (pointer_.isInRam(model)) {
            const int first =
                (mirrored ? model.ram.columns - pointer_.column - length : pointer_.column) * model.ram.dotsAcross;
            store(done, count, first);
            if (source_ != 0)
                ram_.noteWriter(pointer_.row, first, length * model.ram.dotsAcross, source_);
        }
        pointer_.advance(model, set, length);
        done += count;
    }
}

void Controller::writeData(Bytes bytes) {
    const CellFormat format = chip().cellFormat(registers(), bus_);
    if (format == CellFormat::Page) {
        const bool mirrored = writesMirrored(chip(), registers());
        writeRuns(bytes.size(), [&](std::size_t done, std::size_t count, int first) {
            copyRun(&bytes[done], count, ram_.bytes(0, pointer_.row) + first, mirrored);
        });
        return;
    }
    for (; !bytes.empty() && !(latch_.isEmpty() && travelsAsBytes(format)); bytes = bytes.subspan(1))
        writeTransfer(bytes[0]);
    const auto size = static_cast<std::size_t>(transfersPerCell(format));
    if (chip().ram.hasColour())
        writeColours(format, bytes, size);
    else
        writeGreys(bytes, size);
    for (const Byte byte : bytes.last(bytes.size() % size))
        writeTransfer(byte);
}

void Controller::writeGreys(Bytes bytes, std::size_t cellSize) {
    const bool mirrored = writesMirrored(chip(), registers());
    // Mirroring a run reverses the dots within each cell as well.
    const bool reversed = reversesFields(chip(), registers()) != mirrored;
    const auto unpack = cellSize == 1 ? (reversed ? unpackGreys<1, true> : unpackGreys<1, false>)
                                      : (reversed ? unpackGreys<2, true> : unpackGreys<2, false>);
    writeRuns(bytes.size() / cellSize, [&](std::size_t done, std::size_t count, int first) {
        Byte* const to = ram_.bytes(0, pointer_.row) + first;
        std::array<Byte, 4 * longestRun> run;
        unpack(&bytes[done * cellSize], count, mirrored ? run.data() : to);
        if (mirrored)
            copyRun(run.data(), 2 * cellSize * count, to, true);
    });
}

void Controller::writeColours(CellFormat format, Bytes bytes, std::size_t cellSize) {
    const bool mirrored = writesMirrored(chip(), registers());
    const bool reversed = reversesFields(chip(), registers());
    const auto unpack = format == CellFormat::Bytes65k    ? unpackColours<CellFormat::Bytes65k>
                        : format == CellFormat::Bytes262k ? unpackColours<CellFormat::Bytes262k>
                        : format == CellFormat::Byte256   ? unpackColours<CellFormat::Byte256>
                                                          : unpackColours<CellFormat::ThreeBytes65k>;
    writeRuns(bytes.size() / cellSize, [&](std::size_t done, std::size_t count, int first) {
        const auto plane = [&](int field) { return ram_.bytes(reversed ? 2 - field : field, pointer_.row) + first; };
        if (!mirrored) {
            unpack(&bytes[done * cellSize], count, plane(0), plane(1), plane(2));
            return;
        }
        std::array<std::array<Byte, longestRun>, 3> run;
        unpack(&bytes[done * cellSize], count, run[0].data(), run[1].data(), run[2].data());
        for (int field = 0; field < 3; ++field)
            copyRun(run[static_cast<std::size_t>(field)].data(), count, plane(field), true);
    });
}

void Controller::writeTransfer(Word transfer) {
    if (const std::optional<Cell> cell = latch_.receive(chip().cellFormat(registers(), bus_), transfer)) {
        ram_.setCell(registers(), pointer_, *cell, source_ != 0 ? source_ : ram_.writer(registers(), pointer_));
        pointer_.advance(chip(), registers(), 1);
    }
}

std::optional<Word> Controller::readData() {
    if (!chip().limits.readsRamOn(bus_) || !decoder_.canReadRam())
        return std::nullopt;
    if (!std::exchange(dummyReadDone_, true)) { // SSD1305 section 9.1; its value is not defined
        latch_ = {};
        return 0;
    }
    return latch_.send(chip().cellFormat(registers(), bus_), [this] {
        const Cell cell = ram_.cell(registers(), pointer_);
        if (!modifyStart_) // SSD1305 table 9-3
            pointer_.advance(chip(), registers(), 1);
        return cell;
    });
}

} // namespace oledlab
