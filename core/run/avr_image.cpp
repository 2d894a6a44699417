#include "run/avr_image.h"

#include "base/input_error.h"
#include "base/line_reader.h"
#include "base/numbers.h"
#include "base/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <sstream>
#include <utility>

namespace oledlab {
namespace {

constexpr std::size_t largestImageFile = 16 << 20;
/// The AVR tools put the memories in one address space: flash, then RAM, then EEPROM, then the fuses.
constexpr std::uint64_t flashEnd = 256 << 10, ramStart = 0x800000, eepromStart = 0x810000, fusesStart = 0x820000,
                        avrEnd = 0x860000;

void place(AvrImage& image, std::uint64_t address, Bytes bytes) {
    const bool isEeprom = address >= eepromStart && address + bytes.size() <= fusesStart;
    if (bytes.empty() || (!isEeprom && address >= ramStart && address < avrEnd))
        return;
    if (!isEeprom && address + bytes.size() > flashEnd)
        throw ValueError(fmt::format("it loads at {:#x}, where no AVR has flash. Only images for an AVR can be run; "
                                     "for another chip, run its sketch",
                                     address));
    std::vector<Byte>& memory = isEeprom ? image.eeprom : image.flash;
    const std::size_t start = isEeprom ? address - eepromStart : address;
    memory.resize(std::max(memory.size(), start + bytes.size()), 0xFF);
    std::ranges::copy(bytes, memory.begin() + static_cast<std::ptrdiff_t>(start));
}

/// Its length, address, type, data and checksum.
std::vector<Byte> hexRecord(std::string_view line) {
    if (line[0] != ':' || line.find_first_not_of("0123456789abcdefABCDEF", 1) != std::string_view::npos)
        throw ValueError("this is not Intel HEX, whose lines are a colon and hex digits");
    std::vector<Byte> record;
    for (std::size_t at = 1; at + 1 < line.size(); at += 2)
        record.push_back(static_cast<Byte>(parseHex(line.substr(at, 2)).value_or(0)));
    if (line.size() % 2 == 0 || record.size() < 5 || record.size() != record[0] + 5U)
        throw ValueError("this record is not as long as it says; the file is damaged");
    if (std::accumulate(record.begin(), record.end(), 0) % 256 != 0)
        throw ValueError("this record's checksum is wrong; the file is damaged");
    return record;
}

AvrImage parseHexImage(const std::string& bytes, const std::string& name) {
    enum RecordType { Data, End, SegmentBase, SegmentStart, LinearBase, LinearStart };
    std::istringstream input(bytes);
    LineReader reader(input, name);
    AvrImage image;
    std::uint64_t base = 0;
    bool hasEnded = false;
    try {
        // A boot loader is sometimes pasted on after the end of the program.
        while (const std::optional<std::string_view> line = reader.next()) {
            if (trimmed(*line).empty() || trimmed(*line) == "\x1A")
                continue;
            const std::vector<Byte> record = hexRecord(trimmed(*line));
            const Bytes data = Bytes(record).subspan(4, record[0]);
            hasEnded = record[3] == End;
            if (record[3] == Data)
                place(image, base + (record[1] << 8 | record[2]), data);
            else if ((record[3] == SegmentBase || record[3] == LinearBase) && data.size() == 2)
                base = std::uint64_t(data[0] << 8 | data[1]) << (record[3] == SegmentBase ? 4 : 16);
            else if (hasEnded)
                base = 0;
            else if (record[3] != SegmentStart && record[3] != LinearStart)
                throw ValueError("Intel HEX has no record of this type and length");
        }
        if (!hasEnded)
            throw ValueError("the file has no end record, so it has been cut short");
    } catch (const ValueError& error) {
        throw InputError(name, reader.lineNumber(), error.what());
    }
    return image;
}

AvrImage parseElfImage(std::string_view file) {
    constexpr std::uint64_t avrMachine = 83, executable = 2, loadedSegment = 1, noteSection = 7;
    const auto part = [&](std::uint64_t at, std::uint64_t size) {
        if (at + size > file.size())
            throw ValueError("this ELF file has been cut short");
        return file.substr(at, size);
    };
    const auto number = [&](std::uint64_t at, std::uint64_t size) {
        std::uint64_t value = 0;
        for (int shift = 0; const char byte : part(at, size))
            value |= std::uint64_t{static_cast<Byte>(byte)} << std::exchange(shift, shift + 8);
        return value;
    };
    if (number(18, 2) != avrMachine)
        throw ValueError("this program is not for an AVR. Only images for an AVR can be run; for another chip, run "
                         "its sketch");
    if (number(16, 2) != executable)
        throw ValueError("this is an object file; link it first");

    AvrImage image;
    for (std::uint64_t each = 0, at = number(28, 4); each < number(44, 2); ++each, at += number(42, 2)) {
        if (number(at, 4) != loadedSegment)
            continue;
        const std::string_view bytes = part(number(at + 4, 4), number(at + 16, 4));
        place(image, number(at + 12, 4), {reinterpret_cast<const Byte*>(bytes.data()), bytes.size()});
    }
    // avr-libc's start-up code leaves a note, in which the chip's name follows a zero.
    for (std::uint64_t each = 0, at = number(32, 4); each < number(48, 2); ++each, at += number(46, 2)) {
        if (number(at + 4, 4) != noteSection)
            continue;
        const std::string_view note = part(number(at + 16, 4), std::min<std::uint64_t>(number(at + 20, 4), 256));
        if (const std::size_t zero = note.rfind(std::string_view("\0at", 3)); zero != std::string_view::npos)
            image.mcu = split(note.substr(zero + 1), '\0')[0];
    }
    return image;
}

std::string bytesOfImage(const std::filesystem::path& path) {
    std::string bytes(largestImageFile + 1, 0);
    bytes.resize(static_cast<std::size_t>(openInput(path).read(bytes.data(), std::ssize(bytes)).gcount()));
    if (bytes.size() > largestImageFile)
        throw InputError(utf8FromPath(path), 0, "an image for an AVR is at most 16 MiB, and this is larger");
    return bytes;
}

/// A vector is a JMP of four bytes, or on a small chip an RJMP of two. A linker may put RJMP and NOP in place of JMP.
std::size_t vectorTableSize(Bytes flash) {
    const auto word = [&](std::size_t at) { return at + 1 < flash.size() ? flash[at] | flash[at + 1] << 8 : 0xFFFF; };
    const auto isShortJump = [&](std::size_t at) { return word(at) >> 12 == 0xC; };
    const auto isLongVector = [&](std::size_t at) {
        return (word(at) & 0xFE0E) == 0x940C || (isShortJump(at) && word(at + 2) == 0);
    };
    std::size_t size = 0;
    while (isLongVector(0) ? isLongVector(size) : isShortJump(size))
        size += isLongVector(0) ? 4 : 2;
    return size;
}

std::optional<Board> likeliestBoard(const AvrImage& image) {
    constexpr std::pair<std::size_t, const char*> tableSizes[] = {{57 * 4, "atmega2560"},
                                                                  {43 * 4, "atmega32u4"},
                                                                  {26 * 4, "atmega328p"},
                                                                  {15 * 2, "attiny85"},
                                                                  {10 * 2, "attiny13"}};
    std::string mcu = image.mcu;
    const std::size_t found = vectorTableSize(image.flash);
    // On the large chips, jumps to far functions follow the table.
    for (const auto& [size, name] : tableSizes)
        if (mcu.empty() && (found == size || (found > size && size == tableSizes[0].first)))
            mcu = name;
    if (mcu.empty())
        return std::nullopt;
    // An Arduboy's libraries start the panel with one of these.
    const auto holds = [&](std::array<Byte, 4> bytes) {
        return std::search(image.flash.begin(), image.flash.end(), bytes.begin(), bytes.end()) != image.flash.end();
    };
    if (mcu == "atmega32u4" && (holds({0x8D, 0x14, 0xA1, 0xC8}) || holds({0xD5, 0xF0, 0x8D, 0x14})))
        return boardNamed("arduboy");
    return boardWith(mcu);
}

} // namespace

AvrImage parseAvrImage(const std::string& bytes, const std::string& name) {
    try {
        AvrImage image = bytes.starts_with("\177ELF") ? parseElfImage(bytes) : parseHexImage(bytes, name);
        if (image.flash.empty())
            throw ValueError("it holds no program");
        return image;
    } catch (const ValueError& error) {
        throw InputError(name, 0, error.what());
    }
}

AvrImage readAvrImage(const std::filesystem::path& path) {
    AvrImage image = parseAvrImage(bytesOfImage(path), utf8FromPath(path));
    const std::filesystem::path eeprom = std::filesystem::path(path).replace_extension(".eep");
    if (std::error_code absent; image.eeprom.empty() && is_regular_file(eeprom, absent))
        image.eeprom = parseHexImage(bytesOfImage(eeprom), utf8FromPath(eeprom)).flash;
    return image;
}

ChosenBoard boardFor(const AvrImage& image, const std::string& board, const std::string& mcu,
                     const std::string& clock) {

    const std::optional<Board> likeliest = likeliestBoard(image);
    if (board.empty() && mcu.empty() && !likeliest)
        throw ValueError("this image does not show which chip it is for; name one with --board or --mcu");
    Board chosen = !board.empty() ? boardNamed(board) : mcu.empty() ? *likeliest : boardWith(mcu);
    if (board.empty() && likeliest && likeliest->mcu == chosen.mcu)
        chosen = *likeliest;
    if (!chosen.isAvr())
        throw ValueError(fmt::format("only images for an AVR can be run, and the {} has none", chosen.title));
    if (!mcu.empty())
        chosen.mcu = canonicalName(mcu);
    if (!clock.empty())
        chosen.hertz = parseChipClock(clock);
    if (chosen.hertz == 0)
        throw ValueError(fmt::format("give the {} its clock with --clock", chosen.mcu));

    std::string guess;
    if (board.empty() && (clock.empty() || (mcu.empty() && image.mcu.empty())))
        guess = fmt::format("The image is taken to be for the {}, at {}. If it is not, choose its board and its clock.",
                            chosen.title, formatFrequency(chosen.hertz));
    if (likeliest && boardWith(chosen.mcu).portPins != likeliest->portPins)
        guess = fmt::format("The image looks like one for the {}, and is run on the {}.", likeliest->mcu, chosen.mcu);
    return {chosen, guess};
}

} // namespace oledlab
