#pragma once

#include "bus/event.h"

#include <stdexcept>
#include <string>
#include <vector>

namespace oledlab {

enum class Fault : Byte {
    NoDevice,
    NoPermission,
    NoDriver, ///< On Windows.
    Busy,
    Nack,
    Timeout,
    Unplugged,
    StuckBus,
    Refused, ///< The bridge or the panel cannot do what was asked.
};

/// A hardware fault, with its cause and what to do about it.
class BridgeError : public std::runtime_error {
public:
    BridgeError(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}
    /// The usual words for a fault of `device`.
    static BridgeError of(Fault fault, const std::string& device);

    Fault fault() const { return fault_; }

private:
    Fault fault_;
};

/// Bytes at one level of D/C.
struct Burst {
    bool isData = false;
    std::vector<Byte> bytes;
};

/// An open connection to a panel, with RES# high. Calls return once their work has reached the pins,
/// and throw BridgeError.
class Bridge {
public:
    Bridge() = default;
    Bridge(const Bridge&) = delete;
    Bridge& operator=(const Bridge&) = delete;
    virtual ~Bridge() = default;

    virtual void write(std::span<const Burst> bursts) = 0;
    /// Drives RES#; only called where a pin is set for it.
    virtual void holdReset(bool held) = 0;
    /// Whether anything acknowledges an I2C address.
    virtual bool answers(Byte /*address*/) { return false; }
};

/// A bridge on I2C, where a control byte takes the place of D/C (SSD1305 section 8.1.4.2).
class I2cBridge : public Bridge {
public:
    void write(std::span<const Burst> bursts) final;
    bool answers(Byte address) final;

protected:
    /// What follows the address in one write.
    using Transaction = std::vector<Byte>;

    I2cBridge(Byte address, std::size_t longestTransaction) : address_(address), longest_(longestTransaction) {}
    /// False if any byte was not acknowledged.
    virtual bool transmit(Byte address, std::span<const Transaction> transactions) = 0;

private:
    Byte address_;
    std::size_t longest_;
};

/// Which of 3C and 3D answer.
std::vector<Byte> scanI2c(Bridge& bridge);

/// Calls `visit(piece)` for each stretch of at most `size` bytes.
template <typename Visit>
void forEachPiece(Bytes bytes, std::size_t size, Visit visit) {
    for (std::size_t at = 0; at < bytes.size(); at += size)
        visit(bytes.subspan(at, std::min(size, bytes.size() - at)));
}

/// The files that users install: oledlab_bridge.ino and 60-oledlab.rules.
std::string_view bridgeSketch();
std::string_view udevRule();

} // namespace oledlab
