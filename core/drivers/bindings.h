#pragma once

#include "chip/chip.h"

#include <functional>

/// What the Linux and Zephyr drivers send for a devicetree node, which holds settings and no sequence.
namespace oledlab {

/// A devicetree property, or a build option, and the bits of a command that it gives.
struct NodeProperty {
    enum class Kind : Byte {
        Number,
        Flag,   ///< Set, it flips the bits of `flips`.
        Table,  ///< All the arguments.
        Option, ///< Not in the node.
    };

    std::string name;              ///< Less "solomon,".
    std::optional<int> fallback{}; ///< A number with none is one that the driver cannot do without.
    Bits bits{};
    int bias = 0; ///< What the property is greater than its bits by.
    Kind kind = Kind::Number;
    Byte flips = 0;
};

struct DriverStep {
    std::vector<Byte> bytes; ///< With no flag set.
    std::vector<NodeProperty> properties{};
    bool onlyIfGiven = false;
};

/// A property's cells, by its name. A flag that is set has none.
using PropertyCells = std::optional<std::vector<int>>;

struct NodeReader {
    std::function<PropertyCells(const std::string& name)> find;
    /// Called for a property that the driver cannot do without; its value stands in.
    std::function<int(const std::string& name)> absent;
};

struct NodeDriver {
    std::string_view compatible;
    std::vector<DriverStep> steps;               ///< None for fbtft, which takes the sequence itself.
    std::string_view columnProperty{};           ///< Where it starts to draw.
    std::optional<NodeProperty> contrastScale{}; ///< An option that scales the others, in 255ths.
    bool spiIsDbi = false;                       ///< On SPI, the node sits on a MIPI DBI controller.
    bool lowNibbleFirst = false;                 ///< It packs the left of two greys there.
    bool hadFbName = false;                      ///< Older trees end `compatible` with "fb".

    std::vector<std::vector<Byte>> commands(const NodeReader& node) const;
    std::vector<NodeProperty> options() const;
    bool reads(std::string_view property) const;
};

/// These are null where the system has no driver that takes settings from its node.
const NodeDriver* linuxDriverFor(const Chip& chip);
const NodeDriver* zephyrDriverFor(const Chip& chip);

/// fbtft's `init` property.
inline constexpr int fbtftCommandFlag = 1 << 24;
inline constexpr int fbtftDelayFlag = 1 << 25;

/// The registers that show the same picture under a driver, which draws left to right in 16-bit colour.
Registers registersForDrawing(const Chip& chip, Registers registers, bool lowNibbleFirst = false);

} // namespace oledlab
