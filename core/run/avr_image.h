#pragma once

#include "bus/event.h"
#include "run/boards.h"

#include <filesystem>
#include <optional>

namespace oledlab {

struct AvrImage {
    std::vector<Byte> flash; ///< From address 0, with FF in the gaps.
    std::vector<Byte> eeprom;
    std::string mcu; ///< Only an ELF file names it.
};

/// Intel HEX or ELF, by its content. Throws InputError.
AvrImage parseAvrImage(const std::string& bytes, const std::string& name);
/// A .hex takes its EEPROM from the .eep beside it, if there is one.
AvrImage readAvrImage(const std::filesystem::path& path);

struct ChosenBoard {
    Board board;
    std::string guess; ///< A sentence on what was assumed, if anything was.
};

/// As the options --board, --mcu and --clock give it. What they leave empty comes from the chip that the image names,
/// or else from the size of its table of interrupt vectors. Throws ValueError.
ChosenBoard boardFor(const AvrImage& image, const std::string& board, const std::string& mcu, const std::string& clock);

} // namespace oledlab
