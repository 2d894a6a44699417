#pragma once

#include "panel/light.h"

namespace oledlab {

/// An estimate: a passive matrix flashes each row once a frame, and most people see it below this.
inline constexpr double flickerBelowHz = 60;

/// No estimate of life is longer. The datasheets' own figures end at half of this.
inline constexpr double longestLifeHours = 100'000;

/// Until a sub-pixel that gives this much of its rated light is half as bright.
double lifeHours(const Rating& rated, double light);

struct Readouts {
    double frameRateHz = 0;
    bool flickers = false;
    double segmentMicroamps = 0;                        ///< Colour A on a colour chip.
    double luminance = 0;                               ///< cd/m² of a white dot in a 50 % checkerboard.
    double milliamps = 0;                               ///< For the picture on the glass.
    std::optional<std::array<double, 2>> milliampRange; ///< Where modules of this kind are known to differ.
    std::optional<double> hoursToHalfBrightness;        ///< Of the hardest-driven colour or bank. None on dark glass.
    Bus bus; ///< The stream's; where it gives no clock, at the fastest that the datasheet allows.
    bool busClockAssumed = false;
    double updatesPerSecond = 0; ///< Whole screens.
};

Readouts readouts(const Panel& panel, const Controller& controller);

/// What drive settings do to a picture that is half lit.
struct DriveFigures {
    double luminance = 0;
    double milliamps = 0;
    double ghostShare = 0;
    double leakShare = 0;
};

DriveFigures driveFigures(const LightModel& model, const Registers& registers);

} // namespace oledlab
