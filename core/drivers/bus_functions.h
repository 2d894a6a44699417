#pragma once

#include <string>

namespace oledlab {

/// The names of the functions through which firmware reaches the panel.
struct BusFunctions {
    std::string command{}; ///< Sends with D/C low.
    std::string data{};    ///< Sends with D/C high.
    std::string delay{};   ///< Takes milliseconds.
    std::string reset{};   ///< Pulses RES#.
};

} // namespace oledlab
