#pragma once

#include "bridge/mirror.h"
#include "bus/stream.h"

/// Updates: the few bytes that take a panel from one state to another.
namespace oledlab {

/// Leaves the panel with the target's settings and RAM. A target that scrolls leaves the panel scrolling,
/// and how far either has come makes no difference.
Stream planUpdate(const Mirror& panel, const Controller& target);

/// Turns the display on, off or dim, and leaves all else.
Stream planDisplay(const Mirror& panel, Byte state);

/// Stands in for RES# where it is not wired: writes the reset value of every setting, whatever state the chip is in.
Stream planSoftReset(const Chip& chip);

} // namespace oledlab
