#pragma once

#include "chip/registers.h"

/// SSD1351 grey tables that keep to table 9-1: widths rise strictly, from 0 to 180 clocks.
namespace oledlab {

/// The pulse widths of GS1 to GS63.
using GreyTable = std::array<int, greyLevels - 1>;

inline constexpr int widestGreyPulse = 180;

GreyTable greyTableOf(const Registers& registers);
/// As near to `top * (level / 63) ^ gamma` as a rising table can be.
GreyTable gammaTable(double gamma, int top);
/// Sets one width, and pushes the others aside as far as they must go.
GreyTable withWidth(GreyTable table, int index, int width);
/// The gamma, to a hundredth, whose table is nearest.
double nearestGamma(const GreyTable& table);

} // namespace oledlab
