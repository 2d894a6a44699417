#include "panel/difference.h"

#include <fmt/core.h>

#include <cmath>

namespace oledlab {
namespace {

std::uint32_t brightnessOf(std::uint32_t pixel) {
    return ((pixel >> 16 & 0xFF) + (pixel >> 8 & 0xFF) + (pixel & 0xFF)) / 3;
}

} // namespace

std::string describeDifference(const Bitmap& got, const Bitmap& expected) {
    if (got.box.width != expected.box.width || got.box.height != expected.box.height)
        return fmt::format("the render is {}x{} and the reference {}x{}; check --ideal and --scale", got.box.width,
                           got.box.height, expected.box.width, expected.box.height);
    int count = 0;
    Box all;
    std::string first;
    got.box.forEachDot([&](int x, int y) {
        if (got.at(x, y) == expected.at(x, y))
            return;
        all = all | Box{x, y, 1, 1};
        if (count++ == 0)
            first = fmt::format("x {}, y {}, which is #{:06X} and should be #{:06X}", x, y, got.at(x, y) & 0xFFFFFF,
                                expected.at(x, y) & 0xFFFFFF);
    });
    if (count == 0)
        return {};
    return fmt::format("{} of {} pixels differ, within x {}-{} and y {}-{}; the first is at {}", count,
                       got.values.size(), all.x, all.right() - 1, all.y, all.bottom() - 1, first);
}

Bitmap differenceImage(const Bitmap& got, const Bitmap& expected) {
    Bitmap image(got.box | expected.box, argbOf(255, 210, 0));
    (got.box & expected.box).forEachDot([&](int x, int y) {
        const std::uint32_t brightness = brightnessOf(got.at(x, y));
        if (got.at(x, y) == expected.at(x, y))
            image.at(x, y) = argbOf(brightness / 3, brightness / 3, brightness / 3);
        else if (brightness >= brightnessOf(expected.at(x, y)))
            image.at(x, y) = argbOf(255, 48, 48);
        else
            image.at(x, y) = argbOf(48, 144, 255);
    });
    return image;
}

LightChange lightChange(const DotMap<float>& before, const DotMap<float>& after) {
    constexpr float noise = 1e-6F;
    DotMap<float> changes(after.width, after.height, 1);
    LightChange result{blackBitmap(after.width, after.height)};
    result.picture.box.forEachDot([&](int x, int y) {
        float& change = changes.row(0, y)[x];
        for (int plane = 0; plane < after.planes; ++plane)
            if (const float each = after.row(plane, y)[x] - before.row(plane, y)[x];
                std::abs(each) > std::max(std::abs(change), noise))
                change = each;
        result.largest = std::max<double>(result.largest, std::abs(change));
    });
    result.picture.box.forEachDot([&](int x, int y) {
        const float change = changes.row(0, y)[x];
        // The root keeps a ghost in view beside a change in the lit dots.
        const double strength = change == 0 ? 0 : std::cbrt(std::abs(change) / result.largest);
        const auto level = [&](int full) { return static_cast<Byte>(std::lround(full * strength)); };
        result.picture.at(x, y) =
            change > 0 ? argbOf(level(255), level(150), level(30)) : argbOf(level(60), level(150), level(255));
    });
    return result;
}

} // namespace oledlab
