#pragma once

#include "base/progress.h"
#include "chip/controller.h"
#include "chip/steps.h"
#include "script/program.h"

#include <memory>

namespace oledlab {

/// A point in a run. Time may go on past the last step done, into the next step or past the end.
struct Moment {
    std::size_t stepsDone = 0;
    Duration time{};

    bool operator==(const Moment&) const = default;
};

/// What a step says. Equal steps share one, which keeps a long trace small and its search quick.
struct Caption {
    StepKind kind = StepKind::Command;
    Outcome outcome = Outcome::Applied;
    const Command* command = nullptr;
    std::vector<Byte> sent; ///< Of a command.
    std::string bytes;      ///< In hex, with any that were read.
    std::string text;

    bool isIgnored() const {
        return outcome != Outcome::Applied || kind == StepKind::IgnoredData || kind == StepKind::Unanswered;
    }
};

struct TraceStep {
    Duration time; ///< When it ends.
    Position end;
    std::uint32_t line;
    std::uint32_t caption;
};

/// A program that has been run once, with snapshots from which any moment is a short replay away.
class Timeline {
public:
    explicit Timeline(Program program, const Progress& progress = {});

    const Program& program() const { return program_; }
    const Panel& panel() const { return program_.panel; }
    const std::deque<TraceStep>& steps() const { return steps_; }
    const std::vector<Caption>& captions() const { return captions_; }
    Duration duration() const { return final().now(); }
    /// The chip as the stream leaves it.
    const Controller& final() const { return *snapshots_.back().controller; }
    /// When the first step begins: zero, unless this is a recording that has dropped its past.
    Duration start() const { return snapshots_.front().controller->now(); }
    /// Whether both are of one recording, with nothing dropped in between, so that they share their moments.
    bool continues(const Timeline& earlier) const {
        return snapshots_.front().controller == earlier.snapshots_.front().controller;
    }

    Moment afterSteps(std::size_t count) const;
    Moment atTime(Duration time) const;
    Moment end() const { return {steps_.size(), duration()}; }
    /// Just after the last step that begins on `line` or before it.
    Moment afterLine(std::uint32_t line) const;
    Position positionAt(const Moment& moment) const {
        return moment.stepsDone == 0 ? 0 : steps_[moment.stepsDone - 1].end;
    }

    /// Whether a command has taken effect between the last reset and a moment.
    bool hasApplied(const Command& command, const Moment& moment) const;
    Controller stateAt(const Moment& moment) const;

private:
    friend class Runner;

    struct Snapshot {
        Position position;
        std::shared_ptr<const Controller> controller;
    };

    Timeline() = default;

    Program program_;
    std::vector<Snapshot> snapshots_;
    std::deque<TraceStep> steps_;
    std::vector<Caption> captions_;
};

} // namespace oledlab
