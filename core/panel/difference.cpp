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
    int left = got.box.width, right = 0, top = got.box.height, bottom = 0;
    std::string first;
    for (int y = 0; y < got.box.height; ++y) {
        for (int x = 0; x < got.box.width; ++x) {
            if (got.row(y)[x] == expected.row(y)[x])
                continue;
            left = std::min(left, x);
            right = std::max(right, x);
            top = std::min(top, y);
            bottom = y;
            if (count++ == 0)
                first = fmt::format("x {}, y {}, which is #{:06X} and should be #{:06X}", x, y,
                                    got.row(y)[x] & 0xFFFFFF, expected.row(y)[x] & 0xFFFFFF);
        }
    }
    if (count == 0)
        return {};
    return fmt::format("{} of {} pixels differ, within x {}-{} and y {}-{}; the first is at {}", count,
                       got.values.size(), left, right, top, bottom, first);
}

Bitmap differenceImage(const Bitmap& got, const Bitmap& expected) {
    Bitmap image =
        blackBitmap(std::max(got.box.width, expected.box.width), std::max(got.box.height, expected.box.height));
    std::fill(image.values.begin(), image.values.end(), argbOf(255, 210, 0));
    for (int y = 0; y < std::min(got.box.height, expected.box.height); ++y) {
        for (int x = 0; x < std::min(got.box.width, expected.box.width); ++x) {
            const std::uint32_t brightness = brightnessOf(got.row(y)[x]);
            if (got.row(y)[x] == expected.row(y)[x])
                image.row(y)[x] = argbOf(brightness / 3, brightness / 3, brightness / 3);
            else if (brightness >= brightnessOf(expected.row(y)[x]))
                image.row(y)[x] = argbOf(255, 48, 48);
            else
                image.row(y)[x] = argbOf(48, 144, 255);
        }
    }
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
