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

/// The codes that the datasheet allows, given the command's other fields.
std::vector<Byte> validCodes(const Chip& chip, const Field& field, const Registers& registers);

/// A code in real units, such as "160 µA". A figure that no datasheet prints starts with "≈".
std::string meaning(const Chip& chip, const Field& field, Byte code);

} // namespace oledlab
