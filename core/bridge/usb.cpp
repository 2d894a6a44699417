#include "bridge/usb.h"

#include "base/words.h"
#include "bridge/devices.h"

#include <libusb.h>

namespace oledlab {
namespace {

std::string placeOf(libusb_device* device) {
    std::array<std::uint8_t, 7> ports{};
    const int depth = libusb_get_port_numbers(device, ports.data(), static_cast<int>(ports.size()));
    std::string place = std::to_string(libusb_get_bus_number(device));
    for (int level = 0; level < depth; ++level)
        place += (level == 0 ? "-" : ".") + std::to_string(ports[static_cast<std::size_t>(level)]);
    return place;
}

std::string modelOf(const libusb_device_descriptor& id) {
    if (id.idVendor == 0x0403 && id.idProduct == 0x6014)
        return "FT232H";
    if (id.idVendor == 0x0403 && id.idProduct == 0x6010 && id.bcdDevice == 0x0700) // The FT2232D shares the id.
        return "FT2232H";
    if (id.idVendor == 0x0403 && id.idProduct == 0x6011)
        return "FT4232H";
    return id.idVendor == 0x04D8 && id.idProduct == 0x00DD ? "MCP2221A" : "";
}

} // namespace

std::shared_ptr<libusb_context> newUsbContext() {
    libusb_context* context = nullptr;
    if (libusb_init(&context) != 0)
        return {};
    return {context, libusb_exit};
}

std::vector<UsbChip> findUsbChips(libusb_context* context) {
    libusb_device** devices = nullptr;
    if (context == nullptr || libusb_get_device_list(context, &devices) < 0)
        return {};
    std::vector<UsbChip> chips;
    for (libusb_device** each = devices; *each != nullptr; ++each) {
        libusb_device_descriptor id{};
        libusb_get_device_descriptor(*each, &id);
        if (const std::string model = modelOf(id); !model.empty())
            chips.push_back({model.starts_with("FT") ? BridgeKind::Ftdi : BridgeKind::Mcp2221,
                             model,
                             placeOf(*each),
                             {libusb_ref_device(*each), libusb_unref_device}});
    }
    libusb_free_device_list(devices, 1);
    std::sort(chips.begin(), chips.end(), [](const UsbChip& a, const UsbChip& b) { return a.place < b.place; });
    return chips;
}

UsbChip requireUsbChip(libusb_context* context, BridgeKind kind, const std::string& place) {
    std::vector<UsbChip> chips = findUsbChips(context);
    std::erase_if(chips,
                  [&](const UsbChip& each) { return each.kind != kind || (!place.empty() && each.place != place); });
    if (chips.empty())
        throw BridgeError::of(Fault::NoDevice,
                              (kind == BridgeKind::Ftdi ? "an FT232H, FT2232H or FT4232H" : "an MCP2221A") +
                                  (place.empty() ? "" : " at USB " + inQuotes(place)));
    // The same chips are in debug probes and on FPGA boards, whose pins must not be driven.
    if (chips.size() > 1 && kind == BridgeKind::Ftdi) {
        std::vector<std::string> names;
        names.reserve(chips.size());
        for (const UsbChip& each : chips)
            names.push_back("ftdi:" + each.place + " (" + each.model + ")");
        throw BridgeError(Fault::NoDevice, "several FTDI chips are plugged in; name one: " + alternatives(names));
    }
    // Neither libftdi nor hidapi says why a device will not open.
    const UsbChip& chip = chips.front();
    libusb_device_handle* handle = nullptr;
    const int result = libusb_open(chip.device.get(), &handle);
    if (result == 0)
        libusb_close(handle);
    else if (result == LIBUSB_ERROR_ACCESS)
        throw BridgeError::of(Fault::NoPermission, "the " + chip.model);
    else if ((result == LIBUSB_ERROR_NOT_SUPPORTED || result == LIBUSB_ERROR_NOT_FOUND) && kind == BridgeKind::Ftdi)
        throw BridgeError(Fault::NoPermission, "the " + chip.model + " needs the WinUSB driver; Zadig installs it");
    return chip;
}

std::vector<FoundBridge> listUsbBridges() {
    const std::shared_ptr<libusb_context> context = newUsbContext();
    std::vector<FoundBridge> found;
    for (const UsbChip& chip : findUsbChips(context.get())) {
        if (chip.kind == BridgeKind::Mcp2221) {
            found.push_back({"mcp2221:" + chip.place, "MCP2221A: I2C"});
            continue;
        }
        found.push_back({"ftdi:" + chip.place, chip.model + ": SPI, 3-wire SPI, I2C"});
        if (chip.model != "FT232H")
            found.push_back({"ftdi:" + chip.place + ":B", chip.model + ", channel B: SPI, 3-wire SPI, I2C"});
    }
    return found;
}

} // namespace oledlab
