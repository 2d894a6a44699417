#pragma once

#include "chip/chip.h"

#include <functional>

/// What the Linux and Zephyr drivers send for a devicetree node, which holds settings and no sequence.
namespace oledlab {

/// A property's cells, by its name less "solomon,". A flag that is set has none.
using PropertyCells = std::optional<std::vector<int>>;

struct NodeReader {
    std::function<PropertyCells(const std::string& name)> find;
    /// Called for a property that the driver cannot do without; its value stands in.
    std::function<int(const std::string& name)> absent;
};

/// A Kconfig option that reaches the chip, with its default.
struct BuildOption {
    std::string name;
    int fallback = 0;
};

/// fbtft's `init` property.
inline constexpr int fbtftCommandFlag = 1 << 24;
inline constexpr int fbtftDelayFlag = 1 << 25;

/// The ssd130x driver, for a monochrome chip. Its contrast is read as the property "contrast".
std::vector<std::vector<Byte>> linuxDriverCommands(const Chip& chip, const NodeReader& node);
inline constexpr int linuxDriverContrast = 127;

/// Its build options are read as properties.
std::vector<std::vector<Byte>> zephyrDriverCommands(const Chip& chip, const NodeReader& node);
std::vector<BuildOption> zephyrBuildOptions(const Chip& chip);

/// Zephyr's SSD1351 properties, each the one argument of a command, in the order that they are sent.
inline constexpr std::array<std::pair<const char*, Byte>, 10> zephyrColourProperties{{
    {"oscillator-freq", 0xB3},
    {"multiplex-ratio", 0xCA},
    {"display-offset", 0xA2},
    {"remap-value", 0xA0},
    {"start-line", 0xA1},
    {"phase-length", 0xB1},
    {"vcomh-voltage", 0xBE},
    {"current-att", 0xC7},
    {"precharge-voltage", 0xBB},
    {"precharge-time", 0xB6},
}};

} // namespace oledlab
