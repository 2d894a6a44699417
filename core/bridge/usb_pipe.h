#pragma once

#include "bridge/usb.h"

namespace oledlab {

/// Messages to and from a bridge chip. Calls throw BridgeError.
class UsbPipe {
public:
    static constexpr std::chrono::milliseconds patience{2000};

    UsbPipe() = default;
    UsbPipe(const UsbPipe&) = delete;
    UsbPipe& operator=(const UsbPipe&) = delete;
    virtual ~UsbPipe() = default;

    /// "the CH341A"
    virtual std::string name() const = 0;
    virtual void write(Bytes message) = 0;
    /// Waits for as many bytes as a message has asked for.
    std::vector<Byte> read(std::size_t count);

protected:
    /// The next packet; empty if none has come in that time.
    virtual std::vector<Byte> receive(std::chrono::milliseconds longest) = 0;
    /// An earlier program may have left replies behind.
    void drain();
};

/// Bulk endpoints `endpoint` and 0x80 + `endpoint`; or for a HID chip, reports that start with their length.
std::unique_ptr<UsbPipe> openUsbPipe(std::shared_ptr<libusb_context> context, const UsbChip& chip, Byte endpoint);

} // namespace oledlab
