#pragma once

#include "bridge/pins.h"

#include <memory>
#include <vector>

struct libusb_context;
struct libusb_device;

namespace oledlab {

/// A bridge chip that is plugged in.
struct UsbChip {
    BridgeKind kind;
    std::string model;
    std::string place; ///< The bus and the ports that lead to it, as in "1-4.2".
    std::shared_ptr<libusb_device> device;
};

std::vector<UsbChip> findUsbChips(libusb_context* context);
/// The chip at `place`, or the only one. Throws BridgeError unless there is one that may be opened.
UsbChip requireUsbChip(libusb_context* context, BridgeKind kind, const std::string& place);

/// Null on a system with no USB.
std::shared_ptr<libusb_context> newUsbContext();

} // namespace oledlab
