#include "timeline/runner.h"

#include "base/numbers.h"
#include "chip/describe.h"
#include "script/raw.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

// The work of a replay, in units of one byte written singly.
constexpr std::size_t workPerEvent = 8;
constexpr std::size_t workPerScrollStep = 2048;
constexpr std::size_t leastWorkPerSnapshot = 128 << 10;
constexpr std::size_t snapshotBytes = 64 << 20;
constexpr std::size_t maxReplies = 4096;
constexpr std::size_t repliesShown = 8;
constexpr std::size_t eventsPerReport = 1 << 14;

/// What an event adds to the words of describeStep.
std::string detailOf(const Step& step, const Stream& stream) {
    if (step.kind != StepKind::Wait && step.kind != StepKind::BusChange)
        return {};
    const Event event = stream.eventAt(step.begin);
    return " " + (step.kind == StepKind::Wait ? formatDuration(event.wait()) : busArguments(event.bus()));
}

std::string hexReplies(std::span<const Word> replies) {
    const std::span shown = replies.first(std::min(replies.size(), repliesShown));
    return fmt::format("{:02X}{}", fmt::join(shown, " "), shown.size() < replies.size() ? " …" : "");
}

} // namespace

Runner::Runner(Program program, Duration start)
    : controller_(program.chip()), reader_(program.chip(), [this](const Step& step) { addStep(step); }),
      workPerSnapshot_(leastWorkPerSnapshot) {
    timeline_.program_ = std::move(program);
    controller_.advance(start);
    takeSnapshot(0);
}

void Runner::catchUp(const Progress& progress) {
    const Stream& stream = program().stream;
    const std::vector<Overdrawn>& overdrawn = program().overdrawn;
    for (const std::size_t count = stream.size(); eventsRun_ < count; ++eventsRun_) {
        while (showsPassed_ < overdrawn.size() && overdrawn[showsPassed_].firstEvent == eventsRun_)
            pass(overdrawn[showsPassed_++]);
        const Event event = stream[eventsRun_];
        run(event);
        if (progress && eventsRun_ % eventsPerReport == 0)
            progress(1.0 * event.begin / stream.endPosition());
    }
}

void Runner::pass(const Overdrawn& show) {
    const Stream& stream = program().stream;
    std::deque<TraceStep>& steps = timeline_.steps_;
    const Event first = stream[show.firstEvent];
    reader_.finish();
    if (stream[show.endEvent - 1].end() ==
        staleUntil_) { // It covers the last that was passed, so it has the same steps.
        for (const TraceStep& step : passedSteps_)
            steps.push_back({controller_.now() + step.time, first.begin + step.end, first.line, step.caption});
        reader_.skip(show.time);
    } else {
        const auto before = std::ssize(steps);
        for (std::size_t index = show.firstEvent; index < show.endEvent; ++index)
            reader_.feed(stream[index]);
        reader_.finish();
        passedSteps_.assign(steps.begin() + before, steps.end());
        for (TraceStep& step : passedSteps_)
            step = {step.time - controller_.now(), step.end - first.begin, 0, step.caption};
    }
    eventsRun_ = show.endEvent;
    controller_.advance(show.time);
    staleUntil_ = show.coveredAt;
}

void Runner::run(const Event& event) {
    if (const std::optional<Duration> change = controller_.untilChange();
        change && *change <= event.durationOn(controller_.bus()))
        work_ += workPerScrollStep;
    replies_.clear();
    controller_.setSource(event.line);
    controller_.apply(event, &replies_);
    reader_.feed(event);
    work_ += workPerEvent + event.bytes.size();
    if (work_ >= workPerSnapshot_ && event.end() >= staleUntil_)
        takeSnapshot(event.end());
}

void Runner::takeSnapshot(Position position) {
    std::vector<Timeline::Snapshot>& snapshots = timeline_.snapshots_;
    work_ = 0;
    snapshots.push_back({position, std::make_shared<Controller>(controller_)});

    const std::size_t ramBytes = controller_.ram().all().size();
    const std::size_t writers = ramBytes / static_cast<std::size_t>(controller_.chip().ram.planes);
    const std::size_t each = sizeof(Controller) + ramBytes + sizeof(std::uint32_t) * writers;
    if (snapshots.size() * each <= snapshotBytes)
        return;
    // Keep every other one, so that memory stays bounded however long the stream is.
    for (std::size_t kept = 1; 2 * kept < snapshots.size(); ++kept)
        snapshots[kept] = std::move(snapshots[2 * kept]);
    snapshots.resize((snapshots.size() + 1) / 2);
    workPerSnapshot_ *= 2;
}

void Runner::addStep(const Step& step) {
    const std::string detail = detailOf(step, program().stream);
    const bool showsReplies = step.kind == StepKind::Read && !replies_.empty() && repliesCaptioned_++ < maxReplies;
    const std::string replied = showsReplies ? hexReplies(replies_) : "";
    key_ = {static_cast<char>(step.kind), static_cast<char>(step.outcome)};
    key_.append(step.bytes.begin(), step.bytes.end())
        .append(std::to_string(step.transfers))
        .append(detail)
        .append(1, ' ')
        .append(replied);

    auto caption = static_cast<std::uint32_t>(target_->captions_.size());
    if (const auto known = captionsByKey_.find(key_); known != captionsByKey_.end()) {
        caption = known->second;
    } else {
        target_->captions_.push_back({step.kind, step.outcome, step.command, step.bytes, hexBytes(step.bytes) + replied,
                                      describeStep(controller_.chip(), step) + detail});
        if (target_ == &timeline_)
            captionsByKey_.emplace(key_, caption);
    }
    target_->steps_.push_back({timeline_.start() + step.time, step.end, step.line, caption});
}

Controller Runner::stateBefore(std::size_t eventIndex) const {
    const Stream& stream = timeline_.program().stream;
    const Timeline::Snapshot& nearest = *std::prev(std::ranges::upper_bound(
        timeline_.snapshots_, stream.positionOf(eventIndex), {}, &Timeline::Snapshot::position));
    Controller state = *nearest.controller;
    for (std::size_t index = stream.indexAt(nearest.position); index < eventIndex; ++index) {
        state.setSource(stream[index].line);
        state.apply(stream[index]);
    }
    return state;
}

void Runner::resumeFrom(Controller state) {
    controller_ = std::move(state);
    takeSnapshot(program().stream.endPosition());
}

void Runner::close(Timeline& timeline) {
    target_ = &timeline;
    StepReader(reader_).finish();
    target_ = &timeline_;
    timeline.snapshots_.push_back({program().stream.endPosition(), std::make_shared<Controller>(controller_)});
}

Timeline Runner::soFar() {
    Timeline copy = timeline_;
    close(copy);
    return copy;
}

Timeline Runner::finish() {
    close(timeline_);
    return std::move(timeline_);
}

} // namespace oledlab
