#include "timeline/timeline.h"

#include "timeline/runner.h"

namespace oledlab {

Timeline::Timeline(Program program, const Progress& progress) {
    Runner runner(std::move(program));
    runner.catchUp(progress);
    *this = runner.finish();
}

Moment Timeline::afterSteps(std::size_t count) const {
    if (count >= steps_.size())
        return end();
    return {count, count == 0 ? start() : steps_[count - 1].time};
}

Moment Timeline::atTime(Duration time) const {
    time = std::max(time, start());
    const auto next = std::ranges::upper_bound(steps_, time, {}, &TraceStep::time);
    return {static_cast<std::size_t>(next - steps_.begin()), time};
}

Moment Timeline::afterLine(std::uint32_t line) const {
    const Position limit = program_.stream.positionOf(program_.stream.firstIndexFrom(line + 1));
    auto next = std::ranges::upper_bound(steps_, limit, {}, &TraceStep::end);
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
    if (moment.time < start())
        return *snapshots_.front().controller;
    const Stream& stream = program_.stream;
    Position limit = stream.endPosition();
    if (moment.stepsDone < steps_.size())
        limit = moment.time > afterSteps(moment.stepsDone).time ? steps_[moment.stepsDone].end : positionAt(moment);

    const auto later = std::partition_point(snapshots_.begin() + 1, snapshots_.end(), [&](const Snapshot& each) {
        return each.position <= limit && each.controller->now() <= moment.time;
    });
    Controller controller = *std::prev(later)->controller;
    std::size_t index = stream.indexAt(std::prev(later)->position);
    auto passed = std::ranges::lower_bound(program_.overdrawn, index, {}, &Overdrawn::firstEvent);
    for (const Position done = positionAt(moment); index < stream.size() && stream[index].begin < limit; ++index) {
        for (; passed != program_.overdrawn.end() && passed->firstEvent == index && passed->coveredAt <= done;
             index = passed++->endEvent)
            controller.advance(passed->time);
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
