#pragma once

#include "timeline/timeline.h"

#include <unordered_map>

namespace oledlab {

/// Runs a program's events into a Timeline. The program may grow between runs.
class Runner {
public:
    /// The chip powers up at `start`.
    explicit Runner(Program program, Duration start = {});
    Runner(const Runner&) = delete;
    Runner& operator=(const Runner&) = delete;

    Program& program() { return timeline_.program_; }
    /// Its steps lack any that is still open, and it has no final state.
    const Timeline& unfinished() const { return timeline_; }
    const Controller& state() const { return controller_; }
    /// What the latest event read.
    const std::vector<Word>& replies() const { return replies_; }
    /// The chip just before an event that has been run.
    Controller stateBefore(std::size_t eventIndex) const;

    /// Runs the events that have been added since the last call.
    void catchUp(const Progress& progress = {});
    /// Goes on from this state, in place of the one that the events so far have led to.
    void resumeFrom(Controller state);

    /// As if the stream ended here. The copy shares its snapshots, and is safe on any thread.
    Timeline soFar();
    /// The last call.
    Timeline finish();

private:
    void run(const Event& event);
    /// Reads the steps of a show, and spares the chip its picture.
    void pass(const Overdrawn& show);
    void takeSnapshot(Position position);
    void addStep(const Step& step);
    void close(Timeline& timeline);

    Timeline timeline_;
    Timeline* target_ = &timeline_; ///< Where steps go.
    Controller controller_;
    StepReader reader_;
    std::size_t eventsRun_ = 0;
    std::size_t showsPassed_ = 0;
    std::vector<TraceStep> passedSteps_; ///< Of the last of those, from its own start.
    Position staleUntil_ = 0;            ///< RAM lacks a picture that has been passed, so it is no use as a snapshot.
    std::size_t work_ = 0;               ///< Since the last snapshot.
    std::size_t workPerSnapshot_;
    std::vector<Word> replies_;
    std::size_t repliesCaptioned_ = 0;
    std::unordered_map<std::string, std::uint32_t> captionsByKey_;
    std::string key_;
};

} // namespace oledlab
