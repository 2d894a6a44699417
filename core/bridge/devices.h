#pragma once

#include "bridge/bridge.h"
#include "bridge/setup.h"

#include <memory>

/// The bridges that need no Qt. Opening throws BridgeError; listing opens nothing.
namespace oledlab {

struct FoundBridge {
    std::string name; ///< As BridgeOptions takes it.
    std::string description;
};

std::vector<FoundBridge> listUsbBridges();
std::vector<FoundBridge> listLinuxBridges(const std::string& folder = "/dev");

/// Any kind but Serial.
std::unique_ptr<Bridge> openDevice(const BridgeSetup& setup);

std::unique_ptr<Bridge> openCh341(const BridgeSetup& setup);
std::unique_ptr<Bridge> openCh347(const BridgeSetup& setup);
std::unique_ptr<Bridge> openFtdi(const BridgeSetup& setup);
std::unique_ptr<Bridge> openMcp2221(const BridgeSetup& setup);
std::unique_ptr<Bridge> openLinuxBridge(const BridgeSetup& setup);

} // namespace oledlab
