#pragma once

#include "chip/steps.h"

namespace oledlab {

/// "Contrast: 160 µA" for the bytes of a whole command.
std::string describeCommand(const Chip& chip, const Command& command, Bytes bytes);

/// The part of that after the colon.
std::string describeFields(const Chip& chip, const Command& command, Bytes bytes);

/// "D3 20", or "A2 [00]" where arguments go with D/C high.
std::string spellCommand(const Chip& chip, Bytes bytes);

/// A step in plain words, with why the chip ignored it if it did.
std::string describeStep(const Chip& chip, const Step& step);

/// A name from the tables as a title: "start-line" is "Start line", and "com-pins" is "COM pins".
std::string titleOf(std::string_view name);

} // namespace oledlab
