// The order of the scroll commands, and the limits of the scroll area.
#include "check/commands.h"

#include "chip/drive.h"

#include <fmt/core.h>

#include <cmath>

namespace oledlab::checking {

void CommandRules::checkScrolling(const Step& step, const Registers& after) {
    if (step.applied(Effect::ScrollSetup) && registers_[Reg::Scrolling])
        warn("scroll-active", 1, step, [&] {
            return fmt::format("RAM may be corrupted: a scroll is set up while one is running. Send {} first.",
                               hexBytes(chip_.bytesFor(Effect::Scroll)));
        });
    if (step.applied(Effect::Scroll) && after[Reg::Scrolling] && after[Reg::ScrollSetup] == code::noSetup)
        warn("scroll-active", 2, step,
             "Nothing moves: the scroll is started before one is set up. Send the set-up first.")
            .mayBeWrong = true;
    if (step.applied(Effect::Scroll) && after[Reg::Scrolling])
        checkScrollArea(after);
    if (step.applied(Effect::Scroll) && after[Reg::Scrolling] != registers_[Reg::Scrolling])
        scrollStopLine_ = after[Reg::Scrolling] ? 0 : step.line;
    if (step.applied(Effect::Shift)) {
        if (step.time < shiftReady_)
            warn("scroll-active", 3, step,
                 "A step may be lost: the datasheet wants two frames between 2C or 2D commands. Add a wait.");
        shiftReady_ = step.time + Duration(std::llround(2e9 / timing(chip_, after).frameRateHz()));
    }
}

/// The notes on A3 in SSD1305 table 9-1. Its figure 10-13 breaks them with A3 left at reset, so they hold only for
/// one that is sent.
void CommandRules::checkScrollArea(const Registers& set) {
    const Setter& area = setter(Reg::AreaRows);
    const int rows = set[Reg::AreaRows], multiplex = set[Reg::Multiplex] + 1;
    const bool scrollsUp = set[Reg::ScrollSetup] == code::diagonalSetup;
    const std::string fault = set[Reg::FixedRows] + rows > multiplex
                                  ? fmt::format("{} fixed and {} scrolling rows are more than the multiplex of {}",
                                                set[Reg::FixedRows], rows, multiplex)
                              : scrollsUp && set[Reg::ScrollRows] >= rows
                                  ? fmt::format("each step is {} rows, which must be fewer than the {} that scroll",
                                                set[Reg::ScrollRows], rows)
                              : scrollsUp && set[Reg::StartLine] >= rows
                                  ? fmt::format("the start line is {}, which must be less than the {} rows that scroll",
                                                set[Reg::StartLine], rows)
                                  : "";
    const std::string message = "What this scroll area does is not specified: " + fault + ".";
    if (area.exists() && !fault.empty())
        tally_.add("invalid-value", -1, Severity::Warning, area.line, message).count = 1;
}

} // namespace oledlab::checking
