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

void unpack65k(const Byte* __restrict from, std::size_t count, Byte* __restrict first, Byte* __restrict second,
               Byte* __restrict third) {
    for (std::size_t i = 0; i < count; ++i) {
        const auto word = static_cast<std::uint16_t>(from[2 * i] << 8 | from[2 * i + 1]);
        first[i] = widen5(word >> 11);
        second[i] = word >> 5 & 0x3F;
        third[i] = widen5(word & 0x1F);
    }
}

void unpack262k(const Byte* __restrict from, std::size_t count, Byte* __restrict first, Byte* __restrict second,
                Byte* __restrict third) {
    for (std::size_t i = 0; i < count; ++i) {
        first[i] = from[3 * i] & 0x3F;
        second[i] = from[3 * i + 1] & 0x3F;
        third[i] = from[3 * i + 2] & 0x3F;
    }
}

} // namespace

/// Calls `store(cellsDone, count, lowestSegment)` for each run that lands inside RAM.
template <typename Store>
void Controller::writeRuns(std::size_t cells, Store store) {
    const Chip& model = chip();
    const Registers& set = registers();
    for (std::size_t done = 0; done < cells;) {
        const std::size_t count = std::min(cells - done, static_cast<std::size_t>(pointer_.run(model, set)));
        const int length = static_cast<int>(count);
        if (pointer_.column < model.segments) {
            const int segment = set[Reg::SegmentRemap] ? model.segments - pointer_.column - length : pointer_.column;
            store(done, count, segment);
            if (source_ != 0)
                ram_.noteWriter(pointer_.row, segment, length, source_);
        }
        pointer_.advance(model, set, length);
        done += count;
    }
}

void Controller::writeBytes(Bytes bytes) {
    writeRuns(bytes.size(), [&](std::size_t done, std::size_t count, int segment) {
        copyRun(&bytes[done], count, ram_.cells(0, pointer_.row) + segment, registers()[Reg::SegmentRemap]);
    });
}

void Controller::writePixels(Bytes bytes) {
    const PixelFormat format = pixelFormat(registers(), bus_);
    for (; !bytes.empty() && !(latch_.isEmpty() && travelsAsBytes(format)); bytes = bytes.subspan(1))
        writeTransfer(bytes[0]);

    const std::size_t size = format == PixelFormat::Bytes65k ? 2 : 3;
    const auto unpack = size == 2 ? unpack65k : unpack262k;
    writeRuns(bytes.size() / size, [&](std::size_t done, std::size_t count, int segment) {
        const auto cells = [&](int field) { return ram_.cells(planeOf(field), pointer_.row) + segment; };
        if (!registers()[Reg::SegmentRemap]) {
            unpack(&bytes[done * size], count, cells(0), cells(1), cells(2));
            return;
        }
        std::array<std::array<Byte, 128>, 3> run;
        unpack(&bytes[done * size], count, run[0].data(), run[1].data(), run[2].data());
        for (int field = 0; field < 3; ++field)
            copyRun(run[static_cast<std::size_t>(field)].data(), count, cells(field), true);
    });

    for (const Byte byte : bytes.last(bytes.size() % size))
        writeTransfer(byte);
}

void Controller::writeTransfer(Word transfer) {
    if (const std::optional<Pixel> pixel = latch_.receive(pixelFormat(registers(), bus_), transfer)) {
        writeRuns(1, [&](std::size_t, std::size_t, int segment) {
            for (int field = 0; field < 3; ++field)
                ram_.cells(planeOf(field), pointer_.row)[segment] = (*pixel)[static_cast<std::size_t>(field)];
        });
    }
}

std::optional<Word> Controller::readData() {
    if (bus_.isSpi() || !decoder_.canReadRam())
        return std::nullopt;
    if (!std::exchange(dummyReadDone_, true)) // SSD1305 section 9.1; its value is not defined
        return 0;
    if (!chip().colour)
        return readCell()[0];
    return latch_.send(pixelFormat(registers(), bus_), [this] { return readCell(); });
}

Pixel Controller::readCell() {
    Pixel cell{};
    if (pointer_.column < chip().segments) {
        const int segment = remapped(chip(), registers(), pointer_.column);
        for (int field = 0; field < chip().planes(); ++field)
            cell[static_cast<std::size_t>(field)] =
                ram_.cells(chip().colour ? planeOf(field) : 0, pointer_.row)[segment];
    }
    if (!modifyStart_) // SSD1305 table 9-3
        pointer_.advance(chip(), registers(), 1);
    return cell;
}

} // namespace oledlab
