#pragma once

#include "bus/stream.h"
#include "chip/chip.h"

namespace oledlab::test {

/// Any traffic, sound or not: real commands with any arguments, stray bytes, waits, resets and reads.
/// Only inside holds().
Stream anyStream(const Chip& chip);

/// Registers whose every field holds a value that the datasheet allows. Only inside holds().
Registers anyValidRegisters(const Chip& chip);

} // namespace oledlab::test
