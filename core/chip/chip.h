#pragma once

#include "chip/command.h"
#include "chip/traits.h"

namespace oledlab {

/// A controller, as data.
struct Chip {
    std::string_view name;
    std::string_view datasheet;
    int segments = 128;
    int commons = 64;
    Framing framing{};
    RamLayout ram{};
    Addressing addressing{};
    DriveModel drive{};
    BusLimits limits{};
    Targets targets{};
    std::vector<Command> commands{};

    // Derived by index().
    Registers resetRegisters{};
    std::size_t longestCommand = 0;
    int greyEntries = 0;                     ///< In the grey table.
    std::array<Byte, 256> numbersByOpcode{}; ///< A command's index + 1, or 0.
    std::array<Byte, 256> numbersByRegister{};

    void index();

    // These are null where the chip has no such command.
    const Command* commandFor(Byte opcode) const { return numbered(numbersByOpcode[opcode]); }
    const Command* commandNamed(std::string_view wanted) const;
    /// The first with a field for the register, or with the effect.
    const Command* commandSetting(Reg reg) const { return numbered(numbersByRegister[static_cast<Byte>(reg)]); }
    const Command* commandWith(Effect effect) const;
    bool has(Reg reg) const { return commandSetting(reg) != nullptr; }

    // These are empty where the chip has no such command.
    /// The command that sets a register, with all its fields from `registers`.
    std::vector<Byte> bytesSetting(Reg reg, const Registers& registers) const;
    /// The same, with its other fields as after a reset.
    std::vector<Byte> bytesSetting(Reg reg, Byte code) const;
    std::vector<Byte> bytesFor(Effect effect) const;
    /// The lock command, with one of its keys from `code`.
    std::vector<Byte> bytesForKey(Byte key) const;

    bool answersAt(const Bus& bus, Byte address) const;
    CellFormat cellFormat(const Registers& registers, const Bus& bus = {}) const;
    Depth depth(const Registers& registers) const { return shapeOf(cellFormat(registers)).depth; }

private:
    const Command* numbered(Byte number) const { return number == 0 ? nullptr : &commands[number - 1U]; }
};

/// The commonest comes first.
const std::vector<const Chip*>& allChips();
/// In any letter case. Null if there is none.
const Chip* chipNamed(std::string_view name);
/// The chips whose drivers and commands get sent to this one by mistake: those with RAM of the same kind.
std::vector<const Chip*> relativesOf(const Chip& chip);

} // namespace oledlab
