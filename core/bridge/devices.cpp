#include "bridge/devices.h"

namespace oledlab {

std::unique_ptr<Bridge> openDevice(const BridgeSetup& setup) {
    switch (setup.kind) {
    case BridgeKind::Ftdi: return openFtdi(setup);
    case BridgeKind::Mcp2221: return openMcp2221(setup);
    case BridgeKind::Ch341: return openCh341(setup);
    case BridgeKind::Ch347: return openCh347(setup);
    default: return openLinuxBridge(setup);
    }
}

} // namespace oledlab
