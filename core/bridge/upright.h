#pragma once

#include "panel/panel.h"

namespace oledlab {

/// The panel, with its init changed where it must be for a picture to show upright on its wiring. Empty if the chip's
/// settings cannot do that.
std::optional<Panel> withUprightInit(Panel panel);

/// Changes the command of an init that sets a register, or adds one.
void setInInit(Panel& panel, Reg reg, int code);

} // namespace oledlab
