#include "app/shared/bridges.h"

#include "app/shared/serial/port.h"

namespace oledlab {

std::vector<FoundBridge> listBridges() {
    std::vector<FoundBridge> found = listUsbBridges();
    for (const FoundPort& port : listSerialPorts())
        if (port.isUsb) // A computer's own UARTs can be named, but would only clutter the list.
            found.push_back({"serial:" + port.name, (port.description.empty() ? "Serial port" : port.description) +
                                                        ": SPI, I2C, if it runs oledlab's sketch"});
    for (FoundBridge& device : listLinuxBridges())
        found.push_back(std::move(device));
    return found;
}

std::unique_ptr<Bridge> openBridge(const BridgeSetup& setup) {
    if (setup.kind == BridgeKind::Serial)
        return openSerialBridge(setup, openSerialPort(setup.device, setup.baud));
    return openDevice(setup);
}

} // namespace oledlab
