#pragma once

#include "bridge/serial_bridge.h"

/// Serial ports: through Qt, and on Windows through its own calls.
namespace oledlab {

struct FoundPort {
    std::string name;
    std::string description;
    bool isUsb = false;
};

/// Opens nothing.
std::vector<FoundPort> listSerialPorts();

/// With DTR and RTS set: boards with USB of their own stay silent without the one, and the one alone holds an ESP
/// board's BOOT pin low. Throws BridgeError. The port must stay on the thread that opened it, which must be Qt's.
std::unique_ptr<SerialLine> openSerialPort(const std::string& name, int baud);

} // namespace oledlab
