#pragma once

#include "chip/steps.h"

namespace oledlab {

/// "Contrast: 160 µA" for the bytes of a whole command.
std::string describeCommand(const Chip& chip, const Command& command, Bytes bytes);

/// A step in plain words, with why the chip ignored it if it did.
std::string describeStep(const Chip& chip, const Step& step);

/// A name from the tables as a title: "start-line" is "Start line", and "com-pins" is "COM pins".
std::string titleOf(std::string_view name);

} // namespace oledlab
