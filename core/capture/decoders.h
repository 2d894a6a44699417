#pragma once

#include "capture/probes.h"
#include "capture/timing.h"

namespace oledlab::capturing {

/// The probes, and what else the signals show about how to read them.
struct BusReading {
    Probes probes;
    int strayClocks = 0;      ///< At the start, of a byte that began before the capture.
    bool fallingEdge = false; ///< SPI data is valid on the edge that the chip does not use.
};

/// Turns edges into transfers. The base class follows RES#.
class BusDecoder {
public:
    static std::unique_ptr<BusDecoder> create(const BusReading& reading);
    explicit BusDecoder(const Probes& probes);
    virtual ~BusDecoder() = default;

    void feed(Changes changes);
    virtual void finish(Time end);

    Transcriber transcriber;
    TimingLog timing;
    std::size_t transfers = 0;
    /// Bytes that CS or a STOP cut short, and a mark for the first.
    std::size_t brokenBytes = 0;
    std::size_t firstBroken = 0;
    /// I2C transactions, to any device, that ended after a whole byte and that did not.
    std::size_t wholeTransactions = 0;
    std::size_t brokenTransactions = 0;
    /// Changes of SPI data, and those in the same sample as the sampling edge.
    std::size_t dataChanges = 0;
    std::size_t changesOnEdge = 0;

protected:
    /// Longer ago than any limit.
    static constexpr Time longAgo = -std::chrono::seconds(1);

    static Levels maskOf(int channel) { return channel == Probes::none ? 0 : Levels{1} << channel; }
    virtual void step(Time time, Levels before, Levels after) = 0;
    /// Drops what is half received.
    virtual void restart() = 0;
    void send(EventKind kind, Word value, Time end, Time period);
    void noteBroken();

private:
    Levels reset_;
    std::optional<Levels> levels_;
    Time resetFell_ = longAgo;
};

} // namespace oledlab::capturing
