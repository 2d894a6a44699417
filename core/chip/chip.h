#pragma once

#include "chip/command.h"

namespace oledlab {

/// All that tells one controller from another.
struct Chip {
    std::string_view name;
    std::string_view datasheet;
    int segments = 128;
    int commons = 64;
    bool colour = false; ///< Three sub-pixels a dot, a row of RAM a line, and arguments with D/C high.
    bool hasI2c = true;
    bool has3WireSpi = true;
    std::uint32_t fastestSpiHz = 0;

    std::array<int, 16> oscillatorKhz{};
    bool oscillatorCurveKnown = true; ///< Otherwise only the reset code's figure is printed.
    int pulseClocks = 0;              ///< Where no command sets it.
    double microampsPerStep = 0;
    int contrastBias = 0;
    std::vector<std::pair<int, double>> vcomhLevels{}; ///< The printed codes, as fractions of VCC.
    std::array<int, 8> scrollFrames{};

    std::vector<Command> commands{};

    // Derived from the commands by index().
    Registers resetRegisters{};
    std::array<Byte, 256> commandNumbers{}; ///< By opcode: index + 1, or 0.

    void index();

    int ramRows() const { return colour ? commons : commons / 8; }
    int planes() const { return colour ? 3 : 1; }
    const Command* commandFor(Byte opcode) const {
        return commandNumbers[opcode] == 0 ? nullptr : &commands[commandNumbers[opcode] - 1U];
    }
    const Command* commandNamed(std::string_view wanted) const;
    /// The first command with a field for the register.
    const Command* commandSetting(Reg reg) const;
    bool has(Reg reg) const { return commandSetting(reg) != nullptr; }
};

const Chip& ssd1305();
const Chip& ssd1306();
const Chip& ssd1309();
const Chip& ssd1351();
std::array<const Chip*, 4> allChips();

} // namespace oledlab
