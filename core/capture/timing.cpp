#include "capture/timing.h"

#include "capture/probes.h"

#include <fmt/core.h>

namespace oledlab::capturing {
namespace {

constexpr std::array intervalNames{"clock cycle",
                                   "clock's low time",
                                   "clock's high time",
                                   "data set-up time",
                                   "data hold time",
                                   "D/C set-up time",
                                   "D/C hold time",
                                   "CS set-up time",
                                   "CS hold time",
                                   "START hold time",
                                   "STOP set-up time",
                                   "idle time between transactions",
                                   "repeated START's set-up time",
                                   "read pulse",
                                   "reset pulse"};

} // namespace

void TimingLog::merge(const TimingLog& other) {
    for (std::size_t index = 0; index < shortest_.size(); ++index)
        if (other.shortest_[index].length < shortest_[index].length)
            shortest_[index] = other.shortest_[index];
}

void TimingLog::markIn(Transcriber& transcriber) {
    for (Shortest& shortest : shortest_)
        if (shortest.length != Time::max() && !shortest.mark)
            shortest.mark = transcriber.mark();
}

Findings TimingLog::judge(const Chip& chip, BusKind bus, Time samplePeriod, const Transcriber& transcriber) const {
    const Minimums limits = chip.limits.minimumsOn(bus);
    Findings findings;
    for (std::size_t index = 0; index < limits.size(); ++index) {
        const Shortest& shortest = shortest_[index];
        const Time limit = Duration(limits[index]);
        if (shortest.length >= limit || shortest.length + samplePeriod / shortest.periods > limit)
            continue;
        const bool isReset = static_cast<Interval>(index) == Interval::ResetPulse;
        findings.push_back({isReset ? "no-reset" : "bus-timing", Severity::Warning,
                            static_cast<std::uint32_t>(shortest.mark ? transcriber.eventAt(*shortest.mark)
                                                                     : transcriber.stream.size()),
                            fmt::format("{}: the {} is as short as {:.0f} ns, at {:.6f} s, and the {} needs {} ns. {}.",
                                        isReset ? "The panel may start only some of the time" : "Bytes may be garbled",
                                        intervalNames[index], static_cast<double>(shortest.length.count()) / 1e3,
                                        std::chrono::duration<double>(shortest.at).count(), chip.name, limits[index],
                                        index <= static_cast<std::size_t>(Interval::ClockHigh) ? "Slow the clock"
                                                                                               : "Add a delay there")});
    }
    return findings;
}

} // namespace oledlab::capturing
