#pragma once

#include "chip/drive.h"
#include "chip/ram.h"

namespace oledlab {

/// Counts the steps of something that happens every few frames. The arithmetic is exact, so the
/// count does not depend on how time is cut up, and its cost does not depend on how much passes.
class Pacer {
public:
    std::int64_t advance(Duration elapsed, const Timing& timing, int framesPerStep);
    Duration untilStep(const Timing& timing, int framesPerStep) const;
    bool operator==(const Pacer&) const = default;

private:
    std::int64_t millionths_ = 0; ///< Of one oscillation.
    std::int64_t oscillations_ = 0;
    std::int64_t frames_ = 0;
};

/// What the chip does by itself as frames pass: scrolling, fading and blinking.
class Motion {
public:
    void restartScroll() {
        scrollPacer_ = {};
        rowShift_ = 0;
    }
    void restartFade() {
        fadePacer_ = {};
        fadeStep_ = 0;
    }
    void advance(Duration elapsed, const Chip& chip, const Registers& registers, Ram& ram);

    /// The time to the next change, if one will come.
    std::optional<Duration> untilChange(const Chip& chip, const Registers& registers) const;
    /// The RAM row that vertical scrolling shows in place of `row`.
    int scrolledRow(const Registers& registers, int row) const;
    /// The share of the contrast that fading leaves.
    double fadeLevel() const;

    bool operator==(const Motion&) const = default;

private:
    bool isFading(const Registers& registers) const;

    Pacer scrollPacer_;
    Pacer fadePacer_;
    int rowShift_ = 0;
    int fadeStep_ = 0;
};

/// Commands 2C and 2D of the SSD1309.
void shiftOneColumn(const Chip& chip, const Registers& registers, Ram& ram);

} // namespace oledlab
