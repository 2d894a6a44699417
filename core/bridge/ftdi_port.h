#pragma once

#include "bridge/usb.h"

namespace oledlab {

/// One channel of an FTDI chip, in MPSSE mode. Calls throw BridgeError.
class FtdiPort {
public:
    static constexpr std::chrono::milliseconds patience{2000};

    explicit FtdiPort(std::string model) : model_(std::move(model)) {}
    FtdiPort(const FtdiPort&) = delete;
    FtdiPort& operator=(const FtdiPort&) = delete;
    virtual ~FtdiPort() = default;

    /// "FT232H", "FT2232H" or "FT4232H"
    const std::string& model() const { return model_; }
    std::string name() const { return "the " + model_; }
    /// Sends commands, and waits for as many bytes as they ask for.
    virtual std::vector<Byte> exchange(Bytes commands, std::size_t replies) = 0;

private:
    std::string model_;
};

/// Throws BridgeError if the chip lacks the channel or a pin of the setup.
void requireFtdiFit(const UsbChip& chip, const BridgeSetup& setup);

std::unique_ptr<FtdiPort> openLibftdi(const BridgeSetup& setup);

} // namespace oledlab
