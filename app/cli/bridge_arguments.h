#pragma once

#include "command.h"

#include "bridge/bridge.h"
#include "bridge/setup.h"

/// What `send` and `bridges` share.
namespace oledlab::cli {

inline void addBridgeOptions(CLI::App& app, BridgeOptions& options) {
    app.add_option("--pins", options.pins, "Move signals to other pins, as in dc=AD4,reset=none")->type_name("LIST");
    app.add_option("--baud", options.baud, "The baud rate of the sketch")->capture_default_str()->type_name("N");
    app.add_option("--gpio-chip", options.gpioChip, "The GPIO device of a linux bridge that is no Raspberry Pi")
        ->type_name("DEVICE");
}

inline Action reportingFaults(Action action) {
    return [action = std::move(action)] {
        try {
            return action();
        } catch (const BridgeError& error) {
            std::cerr << "oledlab-cli: error: " << error.what() << '\n';
            return Exit::HardwareFault;
        }
    };
}

} // namespace oledlab::cli
