#pragma once

#include "base/progress.h"
#include "panel/glass.h"
#include "script/program.h"

namespace oledlab {

inline constexpr std::chrono::hours longestAgeing{1'000'000};

/// How fast each sub-pixel wears while a script's screens are shown over and over. It is an estimate.
class Wear {
public:
    explicit Wear(const Program& program, const Progress& progress = {});

    /// The same light from dots that have run this long.
    DotMap<float> aged(DotMap<float> light, double hours) const;
    /// The share of its light that the most worn sub-pixel keeps.
    double leastKept(double hours) const;

    /// A sentence on how long each picture is taken to stay.
    const std::string& assumption() const { return assumption_; }

private:
    std::string assumption_;
    DotMap<float> halvingsPerHour_;
};

/// The light of a white fill, under the drive settings that the chip has now.
DotMap<float> flatFill(const Panel& panel, const Registers& registers);

} // namespace oledlab
