#pragma once

#include "chip/chip.h"

/// Registers as people meet them: which values are valid, and what they mean.
namespace oledlab {

/// One field of one command.
struct Setting {
    const Command* command = nullptr;
    const Field* field = nullptr;

    /// "contrast", or "precharge phase1" where the command has several fields.
    std::string name() const;
    bool operator==(const Setting&) const = default;
};

/// Every field that the chip keeps, most-used first.
std::vector<Setting> settingsOf(const Chip& chip);

/// False for the fields of a scroll set-up that is not the latest one sent, and of a partial display that is off.
bool isInForce(const Setting& setting, const Registers& registers);

bool differIn(const Command& command, const Registers& a, const Registers& b);
/// The fewest commands that give the fields of one their wanted values.
std::vector<std::vector<Byte>> commandsToSet(const Chip& chip, const Command& command, const Registers& wanted);

/// The codes that the datasheet allows, given the command's other fields.
std::vector<Byte> validCodes(const Chip& chip, const Field& field, const Registers& registers);

/// A code in real units, such as "160 µA". A figure that no datasheet prints starts with "≈".
std::string meaning(const Chip& chip, const Field& field, Byte code);

/// The code for a number as a script writes it, such as 0x40 or 64, or the nearest for one in real units, such as
/// 80uA or 0.77. Throws ValueError.
Byte parseSetting(const Chip& chip, const Field& field, const Registers& registers, std::string_view text);

} // namespace oledlab
