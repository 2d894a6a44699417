#include "app/shared/gif.h"

#include "app/shared/files.h"
#include "base/input_error.h"
#include "graphics/formats/gif_writer.h"

namespace oledlab {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::milliseconds frameTime = 40ms;
constexpr std::chrono::milliseconds tick = 10ms;          ///< A GIF counts in these.
constexpr std::chrono::milliseconds shortestFrame = 20ms; ///< Browsers slow a shorter one to 100 ms.
constexpr std::int64_t mostGifPixels = 1'000'000'000;     ///< In all its frames.

Duration firstLight(const Timeline& timeline) {
    for (std::size_t index = 0; index < timeline.steps().size(); ++index) {
        const Command* command = timeline.captions()[timeline.steps()[index].caption].command;
        const bool switches = command != nullptr &&
                              (command->field(Reg::Display) != nullptr || command->field(Reg::ChargePump) != nullptr);
        if (switches && isPowered(timeline.panel(), timeline.stateAt(timeline.afterSteps(index + 1)).registers()))
            return timeline.steps()[index].time;
    }
    return timeline.duration();
}

std::chrono::milliseconds inTicks(Duration time) {
    return (time + tick / 2) / tick * tick;
}

/// A steady beat, and the moment at which each screen is whole, so that it is shown for its own time.
std::set<std::chrono::milliseconds> sampleTimes(const Timeline& timeline, Duration start, Duration length) {
    std::set<std::chrono::milliseconds> times{inTicks(length)};
    for (std::chrono::milliseconds time = frameTime; time < length; time += frameTime)
        times.insert(time);
    for (const auto& [line, show] : timeline.program().shows)
        if (const Duration time = timeline.afterLine(line).time - start; time > Duration::zero())
            times.insert(inTicks(time));
    return times;
}

} // namespace

Duration defaultRunOn(const Timeline& timeline) {
    return timeline.final().untilChange() ? 4s : timeline.program().lastFrameHold();
}

void recordGif(const Timeline& timeline, Duration runOn, const Renderer& render, const QString& path,
               const Progress& progress, Duration most) {
    const Duration end = timeline.duration() + runOn;
    const Duration length = std::clamp(end - firstLight(timeline), Duration::zero(), most), start = end - length;
    if (length > longestGif)
        throw InputError(path.toStdString(), 0,
                         "the recording would be over the limit of " + std::to_string(longestGif.count()) +
                             " s; shorten the waits, or write a .png");

    writeFile(path, [&](std::ostream& out) {
        const auto frameAt = [&](Duration time) {
            return render(timeline.stateAt(timeline.atTime(start + std::min(time, length))));
        };
        Bitmap shown = frameAt({});
        if (std::ssize(shown.values) * (length / frameTime) > mostGifPixels)
            throw InputError(path.toStdString(), 0,
                             "the recording would be over the limit of " + std::to_string(mostGifPixels / 1'000'000) +
                                 " million pixels; use a smaller scale or a shorter time");
        std::chrono::milliseconds since{};
        GifWriter writer(out, shown.box);
        for (const std::chrono::milliseconds time : sampleTimes(timeline, start, length)) {
            if (progress)
                progress(1.0 * time / (length + frameTime));
            Bitmap next = frameAt(time + tick / 2);
            if (next == shown)
                continue;
            if (time - since >= shortestFrame)
                writer.add(shown, time - std::exchange(since, time));
            shown = std::move(next);
        }
        writer.add(shown, std::max(inTicks(length) - since, since == inTicks(length) ? frameTime : shortestFrame));
    });
}

} // namespace oledlab
