#include "timeline/timeline.h"

#include "controller/describe.h"
#include "script/raw.h"
#include "text/numbers.h"

#include <fmt/format.h>

#include <unordered_map>

namespace oledlab {
namespace {

// The work of a replay, in units of one byte written singly.
constexpr std::size_t workPerEvent = 8;
constexpr std::size_t workPerScrollStep = 2048;
constexpr std::size_t workPerSnapshot = 128 << 10;
constexpr std::size_t snapshotBytes = 64 << 20;
constexpr std::size_t maxReplies = 4096;
constexpr std::size_t repliesShown = 8;
constexpr std::size_t eventsPerReport = 1 << 14;

/// What an event adds to the words of describeStep.
std::string detailOf(const Step& step, const Stream& stream) {
    if (step.kind != StepKind::Wait && step.kind != StepKind::BusChange)
        return {};
    const Event event = stream[stream.indexAt(step.begin)];
    return " " + (step.kind == StepKind::Wait ? formatDuration(event.wait()) : busArguments(event.bus()));
}

} // namespace

Timeline::Timeline(Program program, const Progress& progress) : program_(std::move(program)) {
    run(progress);
    readSteps(progress);
}

void Timeline::run(const Progress& progress) {
    const Chip& chip = program_.chip();
    const Stream& stream = program_.stream;
    const std::size_t maxSnapshots =
        snapshotBytes /
        (sizeof(Snapshot) + static_cast<std::size_t>(chip.segments * chip.ramRows() * (chip.planes() + 4)));
    Controller controller(chip);
    snapshots_.push_back({0, controller});
    std::size_t interval = workPerSnapshot;
    std::size_t work = 0;
    std::vector<Word> replies;
    for (std::size_t index = 0; index < stream.size(); ++index) {
        const Event event = stream[index];
        if (const std::optional<Duration> change = controller.untilChange();
            change && *change <= event.durationOn(controller.bus()))
            work += workPerScrollStep;
        controller.setSource(event.line);
        controller.apply(event, &replies);
        if (!replies.empty() && replies_.size() < maxReplies) {
            const std::span shown = std::span(replies).first(std::min(replies.size(), repliesShown));
            replies_[event.begin] =
                fmt::format("{:02X}{}", fmt::join(shown, " "), shown.size() < replies.size() ? " …" : "");
        }
        replies.clear();

        work += workPerEvent + event.bytes.size();
        if (work >= interval) {
            work = 0;
            snapshots_.push_back({event.end(), controller});
        }
        if (snapshots_.size() > maxSnapshots) {
            // Keep every other one, so that memory stays bounded however long the stream is.
            for (std::size_t kept = 1; 2 * kept < snapshots_.size(); ++kept)
                snapshots_[kept] = std::move(snapshots_[2 * kept]);
            snapshots_.erase(snapshots_.begin() + static_cast<std::ptrdiff_t>((snapshots_.size() + 1) / 2),
                             snapshots_.end());
            interval *= 2;
        }
        if (progress && index % eventsPerReport == 0)
            progress(0.5 * event.begin / stream.endPosition());
    }
    snapshots_.push_back({stream.endPosition(), std::move(controller)});
}

void Timeline::readSteps(const Progress& progress) {
    const Stream& stream = program_.stream;
    std::unordered_map<std::string, std::uint32_t> known;
    std::string key;
    StepReader reader(program_.chip(), [&](const Step& step) {
        const std::string detail = detailOf(step, stream);
        const auto reply = step.kind == StepKind::Read ? replies_.find(step.begin) : replies_.end();
        const std::string replied = reply == replies_.end() ? "" : reply->second;
        key = {static_cast<char>(step.kind), static_cast<char>(step.outcome)};
        key.append(step.bytes.begin(), step.bytes.end())
            .append(std::to_string(step.transfers))
            .append(detail)
            .append(1, ' ')
            .append(replied);
        const auto [entry, isNew] = known.try_emplace(key, static_cast<std::uint32_t>(captions_.size()));
        if (isNew)
            captions_.push_back({step.kind, step.outcome, step.command, hexBytes(step.bytes) + replied,
                                 describeStep(program_.chip(), step) + detail});
        steps_.push_back({step.time, step.end, step.line, entry->second});
    });
    for (std::size_t index = 0; index < stream.size(); ++index) {
        reader.feed(stream[index]);
        if (progress && index % eventsPerReport == 0)
            progress(0.5 + 0.5 * static_cast<double>(index) / static_cast<double>(stream.size()));
    }
    reader.finish();
}

Moment Timeline::afterSteps(std::size_t count) const {
    if (count >= steps_.size())
        return end();
    return {count, count == 0 ? Duration::zero() : steps_[count - 1].time};
}

Moment Timeline::atTime(Duration time) const {
    const auto next =
        std::partition_point(steps_.begin(), steps_.end(), [&](const TraceStep& step) { return step.time <= time; });
    return {static_cast<std::size_t>(next - steps_.begin()), time};
}

Moment Timeline::afterLine(std::uint32_t line) const {
    const std::size_t later = program_.stream.firstIndexFrom(line + 1);
    const Position limit =
        later < program_.stream.size() ? program_.stream[later].begin : program_.stream.endPosition();
    auto next =
        std::partition_point(steps_.begin(), steps_.end(), [&](const TraceStep& step) { return step.end <= limit; });
    if (next != steps_.end() && next->line <= line)
        ++next;
    return afterSteps(static_cast<std::size_t>(next - steps_.begin()));
}

bool Timeline::hasApplied(const Command& command, const Moment& moment) const {
    for (std::size_t index = moment.stepsDone; index-- > 0;) {
        const Caption& caption = captions_[steps_[index].caption];
        if (caption.kind == StepKind::Reset)
            break;
        if (caption.command == &command && caption.outcome == Outcome::Applied)
            return true;
    }
    return false;
}

Controller Timeline::stateAt(const Moment& moment) const {
    const Stream& stream = program_.stream;
    Position limit = stream.endPosition();
    if (moment.stepsDone < steps_.size())
        limit = moment.time > afterSteps(moment.stepsDone).time ? steps_[moment.stepsDone].end : positionAt(moment);

    const auto later = std::partition_point(snapshots_.begin() + 1, snapshots_.end(), [&](const Snapshot& each) {
        return each.position <= limit && each.controller.now() <= moment.time;
    });
    Controller controller = std::prev(later)->controller;
    for (std::size_t index = stream.indexAt(std::prev(later)->position);
         index < stream.size() && stream[index].begin < limit; ++index) {
        Event event = stream[index];
        event.bytes = event.bytes.first(std::min(event.end(), limit) - event.begin);
        controller.setSource(event.line);
        const Duration left = moment.time - controller.now();
        if (event.durationOn(controller.bus()) > left) {
            if (event.kind != EventKind::Wait)
                controller.apply(
                    event.firstTransfers(static_cast<std::size_t>(left / controller.bus().transferTime())));
            break;
        }
        controller.apply(event);
    }
    controller.advance(moment.time - controller.now());
    return controller;
}

} // namespace oledlab
