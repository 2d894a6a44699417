#include "timeline/recording.h"

#include "base/input_error.h"
#include "timeline/summary.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

constexpr std::chrono::hours longestRecording{100'000};
/// A Stream has 28 bits for a line, so the count starts again here.
constexpr std::uint32_t highestLine = 200'000'000;

Program panelOnly(const Program& program) {
    Program empty;
    empty.panel = program.panel;
    empty.panelArguments = program.panelArguments;
    empty.folder = program.folder;
    empty.panelLine = empty.lineCount = 1;
    return empty;
}

void addOnNextLine(Program& program, EventKind kind, Bytes payload) {
    program.stream.setLine(++program.lineCount);
    program.stream.add(kind, payload);
}

} // namespace

Recording::Recording(const Program& program, const HistoryCap& cap)
    : cap_(cap), runner_(std::make_unique<Runner>(panelOnly(program))) {}

void Recording::add(EventKind kind, Bytes payload) {
    if (payload.empty())
        return;
    if (Event{kind, payload}.durationOn(state().bus()) > longestRecording - state().now())
        throw ValueError(fmt::format("simulated time would pass {} hours; start again", longestRecording.count()));
    const Stream& stream = program().stream;
    if (stream.endPosition() + payload.size() > cap_.bytes || stream.size() >= cap_.events ||
        runner_->unfinished().steps().size() >= cap_.steps)
        dropOlderHalf();
    addOnNextLine(runner_->program(), kind, payload);
    runner_->catchUp();
}

void Recording::add(const Stream& events) {
    for (const Event event : events)
        add(event.kind, event.bytes);
}

void Recording::changePanel(const Program& other) {
    Program moved = std::move(runner_->program());
    moved.panel = other.panel;
    moved.panelArguments = other.panelArguments;
    runner_ = std::make_unique<Runner>(std::move(moved), runner_->unfinished().start());
    runner_->catchUp();
}

std::size_t Recording::firstEventToKeep() const {
    const Stream& stream = program().stream;
    const Timeline& timeline = runner_->unfinished();
    const std::deque<TraceStep>& steps = timeline.steps();
    // Half of each cap.
    Position half =
        stream.endPosition() - static_cast<Position>(std::min<std::size_t>(stream.endPosition(), cap_.bytes / 2));
    if (stream.size() > cap_.events / 2)
        half = std::max(half, stream[stream.size() - cap_.events / 2 - 1].end());
    if (steps.size() > cap_.steps / 2)
        half = std::max(half, steps[steps.size() - cap_.steps / 2 - 1].end);

    // Best is where a command follows a write to RAM, since nothing is half done there. Next is after any command.
    const Position latest = half + (stream.endPosition() - half) / 2;
    std::optional<std::size_t> afterWrite;
    std::optional<std::size_t> afterCommand;
    for (auto step = std::ranges::lower_bound(steps, half, {}, &TraceStep::end);
         step != steps.end() && step->end <= latest; ++step) {
        const Caption& caption = timeline.captions()[step->caption];
        if (caption.kind == StepKind::Command && afterWrite)
            return *afterWrite;
        const std::size_t next = stream.indexAt(step->end);
        const bool endsEvent = next == stream.size() || stream[next].begin == step->end;
        if (caption.kind == StepKind::RamWrite)
            afterWrite = endsEvent ? std::optional(next) : std::nullopt;
        else if (caption.kind == StepKind::Command && caption.outcome != Outcome::CutShort && endsEvent)
            afterCommand = afterCommand.value_or(next);
    }
    if (afterCommand)
        return *afterCommand;

    constexpr int tries = 12;
    std::size_t first = std::min(stream.indexAt(half) + 1, stream.size());
    for (int left = tries; left > 0 && first < stream.size() && !runner_->stateBefore(first).awaitsCell(); --left)
        ++first;
    return first;
}

void Recording::dropOlderHalf() {
    const Stream& old = program().stream;
    const std::size_t first = firstEventToKeep();
    if (first == 0)
        return;
    Controller state = runner_->stateBefore(first);
    const Stream summary = summaryOf(runner_->unfinished(), old[first - 1].end(), state);

    // The summary takes the lines just before those that are kept.
    Program kept = panelOnly(program());
    kept.stream.reserve(cap_.bytes);
    const std::uint32_t lastDropped = old[first - 1].line;
    if (lastDropped > summary.size() && lastDropped < highestLine)
        kept.panelLine = kept.lineCount = lastDropped - static_cast<std::uint32_t>(summary.size());
    for (const Event event : summary)
        addOnNextLine(kept, event.kind, event.bytes);

    auto next = std::make_unique<Runner>(std::move(kept), state.now());
    next->catchUp();
    next->resumeFrom(std::move(state));
    for (std::size_t index = first; index < old.size(); ++index) {
        const Event event = old[index];
        addOnNextLine(next->program(), event.kind, event.bytes);
    }
    next->catchUp();
    runner_ = std::move(next);
    hasDropped_ = true;
}

} // namespace oledlab
