#pragma once

#include "bridge/bridge.h"
#include "bridge/setup.h"

#include <memory>

namespace oledlab {

/// An open serial port. Calls throw BridgeError.
class SerialLine {
public:
    virtual ~SerialLine() = default;
    virtual void write(Bytes bytes) = 0;
    /// What has arrived, as soon as there is any; nothing once `patience` is over.
    virtual std::vector<Byte> read(std::chrono::milliseconds patience) = 0;
};

/// Greets the sketch at the other end of the line, and sets up its bus.
std::unique_ptr<Bridge> openSerialBridge(const BridgeSetup& setup, std::unique_ptr<SerialLine> line);

} // namespace oledlab
