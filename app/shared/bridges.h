#pragma once

#include "bridge/devices.h"

/// Every kind of bridge, serial ports included. Both calls may block; a window uses ConnectedPanel.
namespace oledlab {

/// What is plugged in. Opens nothing, so a serial port is listed whether or not it has the sketch.
std::vector<FoundBridge> listBridges();

/// Throws BridgeError. The bridge must stay on the thread that opened it.
std::unique_ptr<Bridge> openBridge(const BridgeSetup& setup);

} // namespace oledlab
