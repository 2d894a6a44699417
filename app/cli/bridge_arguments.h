#pragma once

#include "command.h"

#include "bridge/bridge.h"
#include "bridge/setup.h"

/// What `send` and `bridges` share.
namespace oledlab::cli {

inline void addBridgeOptions(CLI::App& app, BridgeOptions& options) {
    app.add_option("--pins", options.pins, "Move signals to other pins, as in dc=AD4,reset=none")->type_name("LIST");
    app.add_option("--baud", options.baud, "For a serial bridge: the baud rate that its sketch uses")
        ->capture_default_str()
        ->type_name("N");
    app.add_option("--gpio-chip", options.gpioChip,
                   "For a linux bridge on a board other than a Raspberry Pi: its GPIO device, as in /dev/gpiochip0")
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
