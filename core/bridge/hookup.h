#pragma once

#include "bridge/setup.h"

namespace oledlab {

struct Wire {
    std::string signal;
    std::string bridgePin; ///< Or the supply that a strap is tied to.
    std::string modulePin;
};

/// How to wire a module to a bridge.
struct Hookup {
    std::vector<Wire> wires;
    std::vector<std::string> warnings;
    std::string source; ///< Where the module's pins are from.
};

Hookup hookupFor(const BridgeSetup& setup, const Panel& panel);

} // namespace oledlab
