#include "panel/difference.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

std::uint32_t brightnessOf(std::uint32_t pixel) {
    return ((pixel >> 16 & 0xFF) + (pixel >> 8 & 0xFF) + (pixel & 0xFF)) / 3;
}

} // namespace

std::string describeDifference(const Image& got, const Image& expected) {
    if (got.width != expected.width || got.height != expected.height)
        return fmt::format("the render is {}x{} and the reference {}x{}; check --ideal and --scale", got.width,
                           got.height, expected.width, expected.height);
    int count = 0;
    int left = got.width, right = 0, top = got.height, bottom = 0;
    std::string first;
    for (int y = 0; y < got.height; ++y) {
        for (int x = 0; x < got.width; ++x) {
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
                       got.pixels.size(), left, right, top, bottom, first);
}

Image differenceImage(const Image& got, const Image& expected) {
    Image image(std::max(got.width, expected.width), std::max(got.height, expected.height));
    std::fill(image.pixels.begin(), image.pixels.end(), Image::rgb(255, 210, 0));
    for (int y = 0; y < std::min(got.height, expected.height); ++y) {
        for (int x = 0; x < std::min(got.width, expected.width); ++x) {
            const std::uint32_t brightness = brightnessOf(got.row(y)[x]);
            if (got.row(y)[x] == expected.row(y)[x])
                image.row(y)[x] = Image::rgb(brightness / 3, brightness / 3, brightness / 3);
            else if (brightness >= brightnessOf(expected.row(y)[x]))
                image.row(y)[x] = Image::rgb(255, 48, 48);
            else
                image.row(y)[x] = Image::rgb(48, 144, 255);
        }
    }
    return image;
}

} // namespace oledlab
