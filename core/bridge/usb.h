#pragma once

#include "bridge/devices.h"

struct libusb_context;
struct libusb_device;

namespace oledlab {

/// A bridge chip that is plugged in.
struct UsbChip {
    BridgeKind kind;
    std::string model;
    std::string place; ///< The bus and the ports that lead to it, as in "1-4.2", or whatever else tells it apart.
    int interfaceNumber = 0;
    bool isHid = false;
    std::shared_ptr<libusb_device> device{};
    std::string hidPath{}; ///< Known once it is needed.
};

std::vector<UsbChip> findUsbChips(libusb_context* context);
/// The chip at `place`, or the only one. Throws BridgeError.
UsbChip chooseUsbChip(std::vector<UsbChip> chips, BridgeKind kind, const std::string& place);
/// The same of those that are plugged in. Throws BridgeError unless it may be opened.
UsbChip requireUsbChip(libusb_context* context, BridgeKind kind, const std::string& place);

/// Gives HID chips of one model their paths. Only hidapi's libusb back end says where a path is plugged in; elsewhere,
/// several chips are called 1, 2 and so on in place of their ports.
void assignHidPaths(std::span<UsbChip* const> chips, std::vector<std::string> paths);

/// Null on a system with no USB.
std::shared_ptr<libusb_context> newUsbContext();

} // namespace oledlab
