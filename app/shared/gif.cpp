#include "app/shared/gif.h"

#include "app/shared/files.h"
#include "base/input_error.h"
#include "graphics/formats/gif_writer.h"

namespace oledlab {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::milliseconds frameTime = 40ms;
constexpr std::int64_t mostGifPixels = 1'000'000'000; ///< In all its frames.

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

} // namespace

Duration defaultRunOn(const Timeline& timeline) {
    return timeline.final().untilChange() ? 4s : 0s;
}

void recordGif(const Timeline& timeline, Duration runOn, const Renderer& render, const QString& path,
               const Progress& progress) {
    const Duration start = firstLight(timeline);
    const Duration length = timeline.duration() + runOn - start;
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
        int frames = 1;
        GifWriter writer(out, shown.box);
        for (Duration time = frameTime; time < length + frameTime; time += frameTime, ++frames) {
            if (progress)
                progress(1.0 * time / (length + frameTime));
            if (Bitmap next = frameAt(time); next != shown)
                writer.add(std::exchange(shown, std::move(next)), frameTime * std::exchange(frames, 0));
        }
        writer.add(shown, frameTime * frames);
    });
}

} // namespace oledlab
