#pragma once

#include "chip/ram.h"

namespace oledlab {

/// Carries out a line, rectangle, copy, dim or clear command (SSD1331 section 9.2). Its coordinates are
/// addresses, and its colours are taken to pass through the colour swap as data does.
void drawInRam(Effect effect, const Registers& registers, std::uint32_t line, Ram& ram);

} // namespace oledlab
