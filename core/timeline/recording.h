#pragma once

#include "timeline/runner.h"

namespace oledlab {

/// The most that a Recording holds.
struct HistoryCap {
    std::size_t bytes = 8 << 20;
    std::size_t events = 250'000;
    std::size_t steps = 100'000;
};

/// A stream that grows for as long as firmware runs, with the chip kept up to date. At the cap, the older half
/// gives way to a summary, so what is held always stands by itself as a script. The chip's state, the times
/// and the line numbers are those of the whole stream. One thread at a time may use it.
class Recording {
public:
    /// Takes the panel of `program`, and none of its events.
    explicit Recording(const Program& program, const HistoryCap& cap = {});

    /// Runs an event, which gets the next line. Throws ValueError if the clock would pass its limit.
    void add(EventKind kind, Bytes payload);
    void add(const Stream& events);
    /// Runs what is held on the panel of `other`.
    void changePanel(const Program& other);

    const Program& program() const { return runner_->program(); }
    const Controller& state() const { return runner_->state(); }
    /// What the latest event read.
    const std::vector<Word>& replies() const { return runner_->replies(); }
    bool hasDroppedHistory() const { return hasDropped_; }
    /// A copy of what is held now, for any thread.
    std::shared_ptr<const Timeline> timeline() const { return std::make_shared<Timeline>(runner_->soFar()); }

private:
    std::size_t firstEventToKeep() const;
    void dropOlderHalf();

    HistoryCap cap_;
    std::unique_ptr<Runner> runner_;
    bool hasDropped_ = false;
};

} // namespace oledlab
