#include "bridge/usb_pipe.h"

#include <hidapi.h>
#include <libusb.h>

namespace oledlab {
namespace {

constexpr std::size_t longestUsbPacket = 512;

class BulkPipe final : public UsbPipe {
public:
    BulkPipe(std::shared_ptr<libusb_context> context, const UsbChip& chip, Byte endpoint)
        : context_(std::move(context)), name_("the " + chip.model), endpoint_(endpoint) {
        libusb_device_handle* handle = nullptr;
        check(libusb_open(chip.device.get(), &handle));
        handle_.reset(handle);
        // The kernel's driver is not given it back, since that would set the pins, and so reset the panel.
        if (libusb_kernel_driver_active(handle, chip.interfaceNumber) == 1)
            check(libusb_detach_kernel_driver(handle, chip.interfaceNumber));
        check(libusb_claim_interface(handle, chip.interfaceNumber));
        packetSize_ = std::max(1, libusb_get_max_packet_size(chip.device.get(), LIBUSB_ENDPOINT_IN | endpoint));
        drain();
    }

    std::string name() const override { return name_; }

    void write(Bytes message) override {
        std::vector<Byte> bytes(message.begin(), message.end());
        int done = 0;
        check(libusb_bulk_transfer(handle_.get(), endpoint_, bytes.data(), static_cast<int>(bytes.size()), &done,
                                   static_cast<unsigned>(patience.count())));
    }

private:
    std::vector<Byte> receive(std::chrono::milliseconds longest) override {
        // One whole packet: less room could overflow, and more would wait for a second packet.
        std::vector<Byte> bytes(static_cast<std::size_t>(packetSize_));
        int done = 0;
        const int result = libusb_bulk_transfer(handle_.get(), LIBUSB_ENDPOINT_IN | endpoint_, bytes.data(),
                                                packetSize_, &done, static_cast<unsigned>(longest.count()));
        check(result == LIBUSB_ERROR_TIMEOUT ? 0 : result);
        bytes.resize(static_cast<std::size_t>(done));
        return bytes;
    }

    void check(int result) const {
        if (result < 0)
            throw BridgeError::of(result == LIBUSB_ERROR_BUSY            ? Fault::Busy
                                  : result == LIBUSB_ERROR_TIMEOUT       ? Fault::Timeout
                                  : result == LIBUSB_ERROR_NOT_SUPPORTED ? Fault::NoDriver
                                                                         : Fault::Unplugged,
                                  name_);
    }

    std::shared_ptr<libusb_context> context_;
    std::unique_ptr<libusb_device_handle, decltype(&libusb_close)> handle_{nullptr, libusb_close};
    std::string name_;
    Byte endpoint_;
    int packetSize_ = 0;
};

class HidPipe final : public UsbPipe {
public:
    explicit HidPipe(const UsbChip& chip)
        : name_("the " + chip.model), device_(hid_open_path(chip.hidPath.c_str()), hid_close) {
        if (!device_)
            throw BridgeError::of(Fault::Busy, name_);
        drain();
    }

    std::string name() const override { return name_; }

    void write(Bytes message) override {
        // hidapi takes a first 0 for "no report id" on every system, and leaves it out.
        std::vector<Byte> report{0, static_cast<Byte>(message.size()), static_cast<Byte>(message.size() >> 8)};
        std::ranges::copy(message, std::back_inserter(report));
        if (hid_write(device_.get(), report.data(), report.size()) < 0) {
            receive(patience); // Only a read says that the chip has gone.
            throw BridgeError::of(Fault::Timeout, name_);
        }
    }

private:
    std::vector<Byte> receive(std::chrono::milliseconds longest) override {
        std::array<Byte, longestUsbPacket> report{};
        const int count =
            hid_read_timeout(device_.get(), report.data(), report.size(), static_cast<int>(longest.count()));
        if (count < 0)
            throw BridgeError::of(Fault::Unplugged, name_);
        const int length = std::clamp(report[0] + 256 * report[1], 0, std::max(0, count - 2));
        return {report.begin() + 2, report.begin() + 2 + length};
    }

    std::string name_;
    std::unique_ptr<hid_device, decltype(&hid_close)> device_;
};

} // namespace

std::vector<Byte> UsbPipe::read(std::size_t count) {
    std::vector<Byte> bytes;
    while (bytes.size() < count) {
        const std::vector<Byte> more = receive(patience);
        if (more.empty())
            throw BridgeError::of(Fault::Timeout, name());
        bytes.insert(bytes.end(), more.begin(), more.end());
    }
    return bytes;
}

void UsbPipe::drain() {
    for (int triesLeft = 40; triesLeft > 0 && !receive(std::chrono::milliseconds(5)).empty();)
        --triesLeft;
}

std::unique_ptr<UsbPipe> openUsbPipe(std::shared_ptr<libusb_context> context, const UsbChip& chip, Byte endpoint) {
    if (chip.isHid)
        return std::make_unique<HidPipe>(chip);
    return std::make_unique<BulkPipe>(std::move(context), chip, endpoint);
}

} // namespace oledlab
