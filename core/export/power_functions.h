#pragma once

#include "export/code_writer.h"

namespace oledlab {

/// Adds C functions that put the panel to sleep, wake it and power it down, for a chip that `running` describes.
void addPowerFunctions(CodeWriter& code, const Chip& chip, const Registers& running, const std::string& name);

} // namespace oledlab
