#pragma once

#include "chip/settings.h"
#include "panel/panel.h"

/// Steps of brightness that look evenly spaced. docs/tuning.md gives the method.
namespace oledlab {

inline constexpr int fewestLadderSteps = 2, mostLadderSteps = 32;

/// A field that each step sets, by its name in a script.
struct LadderField {
    std::string name;
    Setting setting;
};
/// They are all the fields of their commands, in the order that those are sent.
std::vector<LadderField> ladderFields(const Chip& chip);
/// What puts a step in force, with any unlock that it needs.
std::vector<std::vector<Byte>> ladderCommands(const Chip& chip, const Registers& step);

/// From the dimmest to the brightest. Each is `base` with new codes in the ladder's fields. Throws ValueError.
std::vector<Registers> findLadder(const Panel& panel, const Registers& base, int count);

/// CIE L*, from 0 to 100, of a share of the brightest light in view.
double lightness(double share);

} // namespace oledlab
