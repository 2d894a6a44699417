#include "chip/motion.h"

namespace oledlab {
namespace {

constexpr std::int64_t million = 1'000'000;
constexpr int fadeSteps = 16; ///< An estimate: the size of a step is not published.

bool isScrolling(const Registers& registers) {
    return registers[Reg::Scrolling] && registers[Reg::ScrollSetup] != code::noSetup &&
           registers[Reg::Display] != code::off;
}

int fadeFrames(const Registers& registers) {
    return 8 * (registers[Reg::FadeInterval] + 1);
}

/// Between two rows and two column addresses. Right is towards higher addresses under the remap in force.
void moveRight(const Chip& chip, const Registers& registers, Ram& ram, Pointer first, Pointer last, std::int64_t dots) {
    Box area =
        remapped(chip, registers, {first.column, first.row, last.column - first.column + 1, last.row - first.row + 1});
    area.x *= chip.ram.dotsAcross;
    area.width *= chip.ram.dotsAcross;
    ram.rotate(area, writesMirrored(chip, registers) ? -dots : dots);
}

/// The picture stays where it is after a stop, so sideways scrolling is taken to move RAM itself.
void scrollSideways(const Chip& chip, const Registers& registers, Ram& ram, std::int64_t steps) {
    const Pointer first{registers[Reg::ScrollFirstColumn], registers[Reg::ScrollFirstRow]};
    const Pointer last{chip.has(Reg::ScrollLastColumn) ? registers[Reg::ScrollLastColumn] : chip.ram.columns - 1,
                       chip.has(Reg::ScrollRowCount) ? first.row + registers[Reg::ScrollRowCount] - 1
                                                     : registers[Reg::ScrollLastRow]};
    if (chip.has(Reg::ScrollAmount)) {
        if (const Byte amount = registers[Reg::ScrollAmount]; amount != 0)
            moveRight(chip, {}, ram, first, last, amount < 0x40 ? steps : -steps);
        return;
    }
    const bool left = registers[Reg::ScrollSetup] == code::diagonalSetup
                          ? registers[Reg::DiagonalDirection] == code::diagonalLeft
                          : registers[Reg::ScrollDirection] == 1;
    moveRight(chip, registers, ram, first, last, (left ? -steps : steps) * registers[Reg::ScrollColumns]);
}

} // namespace

std::int64_t Pacer::advance(Duration elapsed, const Timing& timing, int framesPerStep) {
    const std::int64_t frame = timing.oscillationsPerFrame();
    // Whole milliseconds go apart from the rest, so that years do not overflow.
    millionths_ += elapsed.count() % million * timing.oscillatorKhz;
    oscillations_ =
        std::min(oscillations_, frame - 1) + elapsed.count() / million * timing.oscillatorKhz + millionths_ / million;
    millionths_ %= million;
    frames_ = std::min<std::int64_t>(frames_, framesPerStep - 1) + oscillations_ / frame;
    oscillations_ %= frame;
    const std::int64_t steps = frames_ / framesPerStep;
    frames_ %= framesPerStep;
    return steps;
}

Duration Pacer::untilStep(const Timing& timing, int framesPerStep) const {
    const std::int64_t frame = timing.oscillationsPerFrame();
    const std::int64_t due =
        std::max<std::int64_t>(framesPerStep - frames_, 1) * frame - std::min(oscillations_, frame - 1);
    return Duration((due * million - millionths_ + timing.oscillatorKhz - 1) / timing.oscillatorKhz);
}

void Motion::advance(Duration elapsed, const Chip& chip, const Registers& registers, Ram& ram) {
    if (elapsed <= Duration::zero())
        return;
    if (isScrolling(registers)) {
        const std::int64_t steps = scrollPacer_.advance(elapsed, timing(chip, registers),
                                                        chip.drive.scrollFrames[registers[Reg::ScrollInterval]]);
        if (steps > 0) {
            scrollSideways(chip, registers, ram, steps);
            if (registers[Reg::ScrollSetup] == code::diagonalSetup && registers[Reg::AreaRows] > 0)
                rowShift_ =
                    static_cast<int>((rowShift_ + steps * registers[Reg::ScrollRows]) % registers[Reg::AreaRows]);
        }
    }
    if (isFading(registers)) {
        const std::int64_t step =
            fadeStep_ + fadePacer_.advance(elapsed, timing(chip, registers), fadeFrames(registers));
        fadeStep_ = static_cast<int>(registers[Reg::FadeMode] == code::blink ? step % (std::int64_t{2} * fadeSteps)
                                                                             : std::min<std::int64_t>(step, fadeSteps));
        if (!isFading(registers))
            fadePacer_ = {};
    }
}

std::optional<Duration> Motion::untilChange(const Chip& chip, const Registers& registers) const {
    std::optional<Duration> soonest;
    if (isScrolling(registers))
        soonest =
            scrollPacer_.untilStep(timing(chip, registers), chip.drive.scrollFrames[registers[Reg::ScrollInterval]]);
    if (isFading(registers))
        soonest = std::min(soonest.value_or(Duration::max()),
                           fadePacer_.untilStep(timing(chip, registers), fadeFrames(registers)));
    return soonest;
}

int Motion::scrolledRow(const Registers& registers, int row) const {
    // SSD1305 figures 10-12 to 10-14
    const int top = registers[Reg::FixedRows];
    const int height = registers[Reg::AreaRows];
    return row >= top && row < top + height ? top + (row - top + rowShift_) % height : row;
}

double Motion::fadeLevel() const {
    return std::abs(fadeSteps - fadeStep_) / double{fadeSteps};
}

bool Motion::isFading(const Registers& registers) const {
    const Byte mode = registers[Reg::FadeMode];
    return (mode == code::blink || (mode == code::fadeOut && fadeStep_ < fadeSteps)) &&
           registers[Reg::Display] != code::off;
}

void shiftOneColumn(const Chip& chip, const Registers& registers, Ram& ram) {
    moveRight(chip, registers, ram, {registers[Reg::ShiftFirstColumn], registers[Reg::ShiftFirstRow]},
              {registers[Reg::ShiftLastColumn], registers[Reg::ShiftLastRow]}, registers[Reg::ShiftDirection] ? -1 : 1);
}

} // namespace oledlab
