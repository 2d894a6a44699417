#pragma once

#include "panel/glass.h"

namespace oledlab {

/// Less light than this is black on a monitor.
inline constexpr double visibleLight = 0.0005;

/// Turns drive into light, as docs/light.md sets out. Light is linear, and 1 is a fully lit sub-pixel
/// of a 50 % checkerboard under the panel's rated init. `litShare` is the part of a dot's row that is lit.
class LightModel {
public:
    explicit LightModel(const Panel& panel);

    bool isCalibrated() const;

    DotMap<float> shine(const Controller& controller) const;
    /// Of a fully lit sub-pixel. With area colour, it is that of the brightest bank.
    double light(const Registers& registers, int plane, double litShare, double fadeLevel = 1) const;
    /// The same for one grey level, in a half-lit row.
    double greyLight(const Registers& registers, int plane, Byte shade) const;
    /// cd/m² of a white dot.
    double luminance(const Registers& registers, double litShare, double fadeLevel = 1) const;

    double supplyMilliamps(const Controller& controller) const;
    /// With that share of every row white.
    double supplyMilliamps(const Registers& registers, double litShare) const;

    /// The share of a lit dot's light that shows in a dark one scanned next in its column.
    double ghostShare(const Registers& registers) const;
    /// The share of a column's mean light that shows in all its dark dots.
    double leakShare(const Registers& registers) const;

private:
    /// Each second, for one sub-pixel.
    struct Charge {
        double emitted = 0; ///< Through the diode, which is its light.
        double drawn = 0;   ///< From the supply.
    };
    struct Driven {
        DotMap<float> light;
        double drawn = 0; ///< The mean over the dots.
    };
    class Row;

    Charge fullCharge(const Registers& registers, int plane, double litShare, double fadeLevel) const;
    double drawnByWhite(const Registers& registers, double litShare) const;
    double milliampsFor(double drawn) const;
    Driven driven(const Glass& glass, const Controller& controller) const;

    const Panel* panel_;
    std::array<double, 3> ratedEmitted_{};
    double ratedDrawn_ = 0; ///< With every dot lit.
};

} // namespace oledlab
