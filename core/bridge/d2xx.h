#pragma once

#include "bridge/ftdi_port.h"

/// FTDI's own driver. On Windows it is loaded from the system's folder; elsewhere it is used only if the program has
/// been started with it.
namespace oledlab {

/// Each has its serial number as its place. Empty where the driver is absent.
std::vector<UsbChip> findD2xxChips();

/// Null where the driver is absent, or has no chip with an MPSSE.
std::unique_ptr<FtdiPort> openD2xx(const BridgeSetup& setup);

} // namespace oledlab
