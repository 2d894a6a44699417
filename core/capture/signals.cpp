#include "capture/signals.h"

#include <bit>

namespace oledlab::capturing {
namespace {

struct Edge {
    Time time;
    Levels before;
    Levels after;

    static bool isHigh(Levels levels, int channel) { return channel != Probes::none && (levels >> channel & 1); }
    bool changes(int channel) const { return isHigh(before ^ after, channel); }
    bool rises(int channel) const { return isHigh(~before & after, channel); }
    bool falls(int channel) const { return isHigh(before & ~after, channel); }
    bool staysHigh(int channel) const { return isHigh(before & after, channel); }
};

Edge edgeAt(Changes changes, std::size_t index) {
    return {changes[index].time, changes[index - 1].levels, changes[index].levels};
}

} // namespace

Signals::Signals(Changes changes, std::size_t channelCount) : changes_(changes), edges_(channelCount) {
    for (std::size_t index = 1; index < changes.size(); ++index)
        for (Levels changed = changes[index].levels ^ changes[index - 1].levels; changed != 0; changed &= changed - 1)
            ++edges_[static_cast<std::size_t>(std::countr_zero(changed))];
}

bool Signals::idlesHigh(int channel) const {
    Time balance{};
    for (std::size_t index = 1; index < changes_.size(); ++index)
        balance += (changes_[index].time - changes_[index - 1].time) *
                   (Edge::isHigh(changes_[index - 1].levels, channel) ? 1 : -1);
    return balance > Time::zero();
}

bool Signals::isHighWhileClocked(int channel, int clock) const {
    int balance = 0;
    for (std::size_t index = 1; index < changes_.size(); ++index)
        if (const Edge edge = edgeAt(changes_, index); edge.changes(clock))
            balance += edge.staysHigh(channel) ? 1 : -1;
    return balance > 0;
}

bool Signals::runsFreely(int channel) const {
    constexpr std::size_t fewestEdges = 32;
    if (edges(channel) < fewestEdges)
        return false;
    Time last = changes_[0].time, longest{};
    for (std::size_t index = 1; index < changes_.size(); ++index)
        if (const Edge edge = edgeAt(changes_, index); edge.changes(channel) || index + 1 == changes_.size())
            longest = std::max(longest, edge.time - std::exchange(last, edge.time));
    return longest < 3 * ((last - changes_[0].time) / static_cast<Time::rep>(edges(channel)));
}

bool Signals::frames(int select, int clock, int length) const {
    int whole = 0, broken = 0, clocks = 0;
    bool sawStart = false;
    for (std::size_t index = 1; index < changes_.size(); ++index) {
        const Edge edge = edgeAt(changes_, index);
        if (edge.falls(select)) {
            sawStart = true;
            clocks = 0;
        }
        clocks += edge.rises(clock) && !edge.staysHigh(select);
        if (edge.rises(select) && sawStart && clocks > 0)
            ++(std::exchange(clocks, 0) % length == 0 ? whole : broken);
    }
    return whole > 4 * broken || (broken == 0 && edges(select) > 0 && clocks >= length);
}

bool Signals::rests(int channel, int clock) const {
    bool isQuiet = false;
    for (std::size_t index = 1; index < changes_.size(); ++index) {
        const Edge edge = edgeAt(changes_, index);
        if (edge.falls(channel) && isQuiet)
            return true;
        isQuiet = edge.rises(channel) || (isQuiet && !edge.rises(clock));
    }
    return false;
}

bool Signals::holdsForBytes(int channel, const Probes& probes) const {
    int whole = 0, broken = 0, clocks = 0;
    for (std::size_t index = 1; index < changes_.size(); ++index) {
        const Edge edge = edgeAt(changes_, index);
        clocks += edge.rises(probes[Role::Clock]) && !edge.staysHigh(probes[Role::Select]);
        if (edge.changes(channel) && clocks > 0)
            ++(std::exchange(clocks, 0) >= 7 ? whole : broken);
    }
    return broken <= 1 + whole / 8;
}

bool Signals::changesAfterRise(const Probes& probes) const {
    int high = 0, low = 0;
    for (std::size_t index = 1; index < changes_.size(); ++index)
        if (const Edge edge = edgeAt(changes_, index);
            edge.changes(probes[Role::Data]) && !edge.staysHigh(probes[Role::Select]))
            ++(Edge::isHigh(edge.after, probes[Role::Clock]) ? high : low);
    return high > 2 * low;
}

int Signals::strayClocks(const BusReading& reading) const {
    const Probes& probes = reading.probes;
    if (changes_.empty() || Edge::isHigh(changes_[0].levels, probes[Role::Select]))
        return 0;
    const int length = probes.bus == BusKind::Spi3Wire ? 9 : 8;
    int clocks = 0, clocksAtPause = 0;
    Time last{}, longest{}, shortest = Time::max();
    for (std::size_t index = 1; index < changes_.size(); ++index) {
        const Edge edge = edgeAt(changes_, index);
        if (reading.fallingEdge ? edge.falls(probes[Role::Clock]) : edge.rises(probes[Role::Clock])) {
            if (clocks > 0 && edge.time - last > longest) {
                longest = edge.time - last;
                clocksAtPause = clocks;
            }
            shortest = clocks > 0 ? std::min(shortest, edge.time - last) : shortest;
            last = edge.time;
            ++clocks;
        }
        if (edge.rises(probes[Role::Select]) ||
            (edge.changes(probes[Role::DataCommand]) && clocks >= length && probes[Role::Select] == Probes::none))
            return clocks % length;
    }
    return longest / 2 > shortest ? clocksAtPause % length : 0;
}

bool Signals::releasesOnce(int channel, const Probes& probes) const {
    constexpr int clocksOfSettling = 2; // The clock pin may go to its idle level first.
    int clockEdges = 0;
    bool released = false;
    for (std::size_t index = 1; index < changes_.size(); ++index) {
        const Edge edge = edgeAt(changes_, index);
        clockEdges += edge.changes(probes[Role::Clock]);
        if (edge.changes(channel)) {
            if (clockEdges > clocksOfSettling)
                return false;
            released = edge.rises(channel);
        }
    }
    return released;
}

} // namespace oledlab::capturing
