#include "bridge/usb.h"

#include "base/words.h"
#include "bridge/d2xx.h"

#include <hidapi.h>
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

struct UsbModel {
    std::uint16_t vendor, product;
    BridgeKind kind;
    const char* name;
    int interfaceNumber = 0;
    bool isHid = false;
    std::uint16_t release = 0; ///< Where another chip shares the id.
};

constexpr UsbModel usbModels[] = {
    {0x0403, 0x6014, BridgeKind::Ftdi, "FT232H"},
    {0x0403, 0x6010, BridgeKind::Ftdi, "FT2232H", 0, false, 0x0700},
    {0x0403, 0x6011, BridgeKind::Ftdi, "FT4232H"},
    {0x04D8, 0x00DD, BridgeKind::Mcp2221, "MCP2221A", 2, true},
    {0x1A86, 0x5512, BridgeKind::Ch341, "CH341A"},
    {0x1A86, 0x55DB, BridgeKind::Ch347, "CH347T", 2},
    {0x1A86, 0x55DC, BridgeKind::Ch347, "CH347T in HID mode", 1, true},
    {0x1A86, 0x55DE, BridgeKind::Ch347, "CH347F", 4},
};

/// On Linux this opens the devices, so it is left until a chip is wanted or two must be told apart.
void findHidPaths(std::vector<UsbChip>& chips, std::size_t fewest) {
    for (const UsbModel& model : usbModels) {
        std::vector<UsbChip*> alike;
        for (UsbChip& chip : chips)
            if (chip.isHid && chip.model == model.name)
                alike.push_back(&chip);
        if (alike.size() < fewest)
            continue;
        const std::unique_ptr<hid_device_info, void (*)(hid_device_info*)> all(
            hid_enumerate(model.vendor, model.product), hid_free_enumeration);
        std::vector<std::string> paths;
        for (const hid_device_info* each = all.get(); each != nullptr; each = each->next)
            if (each->interface_number == model.interfaceNumber || each->interface_number < 0)
                paths.emplace_back(each->path);
        assignHidPaths(alike, paths);
    }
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
        for (const UsbModel& model : usbModels)
            if (model.vendor == id.idVendor && model.product == id.idProduct &&
                (model.release == 0 || model.release == id.bcdDevice))
                chips.push_back({model.kind,
                                 model.name,
                                 placeOf(*each),
                                 model.interfaceNumber,
                                 model.isHid,
                                 {libusb_ref_device(*each), libusb_unref_device}});
    }
    libusb_free_device_list(devices, 1);
    std::sort(chips.begin(), chips.end(), [](const UsbChip& a, const UsbChip& b) { return a.place < b.place; });
    return chips;
}

void assignHidPaths(std::span<UsbChip* const> chips, std::vector<std::string> paths) {
    std::ranges::sort(paths);
    const bool arePlaced =
        std::ranges::any_of(paths, [](const std::string& path) { return std::isdigit(path[0]) != 0; });
    for (std::size_t index = 0; index < chips.size(); ++index) {
        UsbChip& chip = *chips[index];
        for (const std::string& path : paths)
            if (path.starts_with(chip.place + ":"))
                chip.hidPath = path;
        if (!arePlaced && index < paths.size())
            chip.hidPath = paths[index];
        if (!arePlaced && !paths.empty() && chips.size() > 1)
            chip.place = std::to_string(index + 1);
    }
}

UsbChip chooseUsbChip(std::vector<UsbChip> chips, BridgeKind kind, const std::string& place) {
    std::erase_if(chips,
                  [&](const UsbChip& each) { return each.kind != kind || (!place.empty() && each.place != place); });
    if (chips.empty())
        throw BridgeError::of(Fault::NoDevice,
                              factsOf(kind).chips + (place.empty() ? "" : " at USB " + inQuotes(place)));
    // Debug probes, programmers and FPGA boards have all of these chips but the MCP2221A. Their pins must not be
    // driven.
    if (chips.size() > 1 && kind != BridgeKind::Mcp2221) {
        std::vector<std::string> names;
        names.reserve(chips.size());
        for (const UsbChip& each : chips)
            names.push_back(std::string(factsOf(kind).name) + ":" + each.place + " (" + each.model + ")");
        throw BridgeError(Fault::NoDevice, "several such chips are plugged in; name one: " + alternatives(names));
    }
    return chips.front();
}

UsbChip requireUsbChip(libusb_context* context, BridgeKind kind, const std::string& place) {
    std::vector<UsbChip> chips = findUsbChips(context);
    std::erase_if(chips, [&](const UsbChip& each) { return each.kind != kind; });
    findHidPaths(chips, 1);
    UsbChip chip = chooseUsbChip(chips, kind, place);
    // Neither libftdi nor hidapi says why a device will not open.
    libusb_device_handle* handle = nullptr;
    const int result = libusb_open(chip.device.get(), &handle);
    if (result == 0)
        libusb_close(handle);
    else if (result == LIBUSB_ERROR_ACCESS)
        throw BridgeError::of(Fault::NoPermission, "the " + chip.model);
    else if ((result == LIBUSB_ERROR_NOT_SUPPORTED || result == LIBUSB_ERROR_NOT_FOUND) && !chip.isHid)
        throw BridgeError::of(Fault::NoDriver, "the " + chip.model);
    return chip;
}

std::vector<FoundBridge> listUsbBridges() {
    const std::shared_ptr<libusb_context> context = newUsbContext();
    std::vector<UsbChip> chips = findUsbChips(context.get());
    findHidPaths(chips, 2);
    if (const std::vector<UsbChip> onD2xx = findD2xxChips(); !onD2xx.empty()) {
        std::erase_if(chips, [](const UsbChip& each) { return each.kind == BridgeKind::Ftdi; });
        chips.insert(chips.begin(), onD2xx.begin(), onD2xx.end());
    }
    std::vector<FoundBridge> found;
    for (const UsbChip& chip : chips) {
        const std::string name = std::string(factsOf(chip.kind).name) + ":" + chip.place;
        const char* buses = chip.kind == BridgeKind::Ftdi      ? ": SPI, 3-wire SPI, I2C"
                            : chip.kind == BridgeKind::Mcp2221 ? ": I2C"
                            : chip.kind == BridgeKind::Ch341   ? ": SPI, I2C; the usual board drives 5 V"
                                                               : ": SPI, I2C";
        found.push_back({name, chip.model + buses});
        if (chip.kind == BridgeKind::Ftdi && chip.model != "FT232H")
            found.push_back({name + ":B", chip.model + ", channel B" + buses});
    }
    return found;
}

} // namespace oledlab
