#include "app/shared/gif.h"

#include "app/shared/files.h"
#include "base/input_error.h"

#include <gif_lib.h>

#include <unordered_map>

namespace oledlab {
namespace {

using namespace std::chrono_literals;

constexpr int centisecondsPerFrame = 4;
constexpr Duration frameTime = 10ms * centisecondsPerFrame;
constexpr std::int64_t mostGifPixels = 1'000'000'000; ///< In all its frames.
constexpr int paletteSize = 256;

struct Indexed {
    std::array<GifColorType, paletteSize> palette{};
    std::vector<GifByteType> pixels;
};

GifColorType toGifColour(std::uint32_t pixel) {
    return {static_cast<GifByteType>(pixel >> 16), static_cast<GifByteType>(pixel >> 8),
            static_cast<GifByteType>(pixel)};
}

std::optional<Indexed> indexExactly(const Image& image) {
    Indexed result;
    std::unordered_map<std::uint32_t, GifByteType> indices;
    for (const std::uint32_t pixel : image.pixels) {
        const auto [entry, isNew] = indices.try_emplace(pixel, static_cast<GifByteType>(indices.size()));
        if (indices.size() > paletteSize)
            return std::nullopt;
        if (isNew)
            result.palette[entry->second] = toGifColour(pixel);
        result.pixels.push_back(entry->second);
    }
    return result;
}

Indexed quantise(const Image& image) {
    std::array<std::vector<GifByteType>, 3> planes;
    for (const std::uint32_t pixel : image.pixels) {
        const GifColorType colour = toGifColour(pixel);
        planes[0].push_back(colour.Red);
        planes[1].push_back(colour.Green);
        planes[2].push_back(colour.Blue);
    }
    Indexed result{{}, std::vector<GifByteType>(image.pixels.size())};
    int colours = paletteSize;
    if (GifQuantizeBuffer(static_cast<unsigned>(image.width), static_cast<unsigned>(image.height), &colours,
                          planes[0].data(), planes[1].data(), planes[2].data(), result.pixels.data(),
                          result.palette.data()) != GIF_OK)
        throw std::bad_alloc();
    return result;
}

/// Failures of the stream are left in the stream, for its owner to report.
class GifWriter {
public:
    GifWriter(std::ostream& out, int width, int height)
        : file_(EGifOpen(&out, put, nullptr), [](GifFileType* file) { EGifCloseFile(file, nullptr); }) {
        if (!file_)
            throw std::bad_alloc();
        constexpr std::string_view loopExtension = "NETSCAPE2.0";
        constexpr std::array<GifByteType, 3> forEver{1, 0, 0};
        EGifSetGifVersion(file_.get(), true);
        EGifPutScreenDesc(file_.get(), width, height, 8, 0, nullptr);
        EGifPutExtensionLeader(file_.get(), APPLICATION_EXT_FUNC_CODE);
        EGifPutExtensionBlock(file_.get(), loopExtension.size(), loopExtension.data());
        EGifPutExtensionBlock(file_.get(), forEver.size(), forEver.data());
        EGifPutExtensionTrailer(file_.get());
    }

    void add(const Image& image, int frames) {
        std::optional<Indexed> exact = indexExactly(image);
        Indexed indexed = exact ? std::move(*exact) : quantise(image);
        const GraphicsControlBlock control{DISPOSE_DO_NOT, false, frames * centisecondsPerFrame, NO_TRANSPARENT_COLOR};
        std::array<GifByteType, 4> extension{};
        EGifGCBToExtension(&control, extension.data());
        EGifPutExtension(file_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data());
        const ColorMapObject palette{paletteSize, 8, false, indexed.palette.data()};
        EGifPutImageDesc(file_.get(), 0, 0, image.width, image.height, false, &palette);
        EGifPutLine(file_.get(), indexed.pixels.data(), static_cast<int>(indexed.pixels.size()));
    }

private:
    static int put(GifFileType* file, const GifByteType* bytes, int count) {
        static_cast<std::ostream*>(file->UserData)->write(reinterpret_cast<const char*>(bytes), count);
        return count;
    }

    std::unique_ptr<GifFileType, void (*)(GifFileType*)> file_;
};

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
        Image shown = frameAt({});
        if (std::ssize(shown.pixels) * (length / frameTime) > mostGifPixels)
            throw InputError(path.toStdString(), 0,
                             "the recording would be over the limit of " + std::to_string(mostGifPixels / 1'000'000) +
                                 " million pixels; use a smaller scale or a shorter time");
        int frames = 1;
        GifWriter writer(out, shown.width, shown.height);
        for (Duration time = frameTime; time < length + frameTime; time += frameTime, ++frames) {
            if (progress)
                progress(1.0 * time / (length + frameTime));
            if (Image next = frameAt(time); next != shown)
                writer.add(std::exchange(shown, std::move(next)), std::exchange(frames, 0));
        }
        writer.add(shown, frames);
    });
}

} // namespace oledlab
