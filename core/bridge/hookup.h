#pragma once

#include "bridge/setup.h"

namespace oledlab {

struct Wire {
    /// Where it comes from. Outside is a supply or a part of its own.
    enum class Source : Byte { Pin, Ground, Supply, Outside };

    std::string signal;
    std::string bridgePin; ///< Or the supply that a strap is tied to.
    std::string modulePin;
    Source source = Source::Pin;
};

/// How to wire a module to a bridge.
struct Hookup {
    std::vector<Wire> wires;
    std::vector<std::string> warnings;
    std::string source; ///< Where the module's pins are from.
};

Hookup hookupFor(const BridgeSetup& setup, const Panel& panel);

} // namespace oledlab
