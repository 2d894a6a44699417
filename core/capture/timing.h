#pragma once

#include "capture/transcriber.h"
#include "check/finding.h"
#include "chip/chip.h"

namespace oledlab::capturing {

/// The shortest that each interval was. The chip may not be known until the capture is decoded.
class TimingLog {
public:
    /// `periods` is how many equal intervals `length` spans, which divides the error of sampling too.
    void note(Interval interval, Time length, Time at, int periods = 1) {
        Shortest& shortest = shortest_[static_cast<std::size_t>(interval)];
        if (length / periods < shortest.length)
            shortest = {length / periods, at, periods, std::nullopt};
    }
    void merge(const TimingLog& other);
    /// Ties new records to the event being sent.
    void markIn(Transcriber& transcriber);

    /// Only what is too short even after a whole sample is added to it. A finding's line is the index of its event.
    Findings judge(const Chip& chip, BusKind bus, Time samplePeriod, const Transcriber& transcriber) const;

private:
    struct Shortest {
        Time length = Time::max();
        Time at{};
        int periods = 1;
        std::optional<std::size_t> mark;
    };

    std::array<Shortest, static_cast<std::size_t>(Interval::Count)> shortest_;
};

} // namespace oledlab::capturing
