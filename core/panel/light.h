#pragma once

#include "panel/glass.h"

namespace oledlab {

/// Turns drive into light, as docs/light.md sets out. Light is linear, and 1 is a fully lit sub-pixel
/// of a 50 % checkerboard under the panel's rated init.
class LightModel {
public:
    explicit LightModel(const Panel& panel);

    bool isCalibrated() const;

    DotMap<float> shine(const Controller& controller) const;
    /// cd/m² of a white dot, in a row with `litShare` of its dots white.
    double luminance(const Registers& registers, double litShare, double fadeLevel = 1) const;
    double supplyMilliamps(const Controller& controller) const;

    /// The share of a lit dot's light that shows in a dark one scanned next in its column.
    double ghostShare(const Registers& registers) const;
    /// The share of a column's mean light that shows in all its dark dots.
    double leakShare(const Registers& registers) const;

private:
    struct Emission {
        double light = 0; ///< Before droop.
        double load = 0;  ///< Its share of the current in a white row.
    };

    Emission emission(const Registers& registers, int plane, Byte shade, double fadeLevel) const;
    double droopFactor(double rowLoad) const;
    DotMap<float> driven(const Glass& glass, const Controller& controller) const;

    const Panel* panel_;
    std::array<double, 3> ratedLight_{1, 1, 1};
    double ratedLoad_ = 1;
};

} // namespace oledlab
