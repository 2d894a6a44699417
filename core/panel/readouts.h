#pragma once

#include "panel/glass.h"

namespace oledlab {

/// An estimate: a passive matrix flashes each row once a frame, and most people see it below this.
inline constexpr double flickerBelowHz = 60;

struct Readouts {
    double frameRateHz = 0;
    bool flickers = false;
    double segmentMicroamps = 0; ///< Colour A on a colour chip.
    double luminance = 0;        ///< cd/m² of a white dot in a 50 % checkerboard.
    double milliamps = 0;        ///< For the picture on the glass.
    std::optional<double> hoursToHalfBrightness;
    Bus bus; ///< The stream's; where it gives no clock, at the fastest that the datasheet allows.
    bool busClockAssumed = false;
    double updatesPerSecond = 0; ///< Whole screens.
};

Readouts readouts(const Panel& panel, const Controller& controller);

} // namespace oledlab
