#pragma once

#include "capture/decoders.h"

namespace oledlab::capturing {

/// What the shape of some signals says about them, before any byte is decoded.
class Signals {
public:
    Signals(Changes changes, std::size_t channelCount);

    std::size_t edges(int channel) const { return edges_[static_cast<std::size_t>(channel)]; }
    /// Whether it is high for most of the time.
    bool idlesHigh(int channel) const;
    /// Whether it is high for most of the clock's edges.
    bool isHighWhileClocked(int channel, int clock) const;
    /// Whether it toggles evenly from the first change to the last, as a system clock and its dividers do.
    bool runsFreely(int channel) const;
    /// Whether `select` is low for whole words of `length` clocks, and only for those.
    bool frames(int select, int clock, int length) const;
    /// Whether it ever goes high and low again with no clock between, which CS does and D/C seldom.
    bool rests(int channel, int clock) const;
    /// Whether `channel` holds still for whole bytes, as D/C does.
    bool holdsForBytes(int channel, const Probes& probes) const;
    /// Whether SPI data changes while the clock is high, as in modes 1 and 2.
    bool changesAfterRise(const Probes& probes) const;
    /// The SPI clocks that finish a word which began before the capture.
    int strayClocks(const BusReading& reading) const;
    /// Whether a channel rises before the first clock, and then stays high, as RES# does.
    bool releasesOnce(int channel, const Probes& probes) const;

private:
    Changes changes_;
    std::vector<std::size_t> edges_;
};

} // namespace oledlab::capturing
