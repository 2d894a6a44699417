#include "graphics/draw/placed_image.h"

#include "base/cache.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

namespace oledlab {
namespace {

int scaledSide(int side, int numerator, int denominator) {
    return std::max(1, static_cast<int>((std::int64_t{side} * numerator + denominator / 2) / denominator));
}

/// The largest box of the shape of `shape` that `room` holds, in its middle.
Box centredIn(const Box& shape, const Box& room) {
    const int width = std::min(room.width, scaledSide(shape.width, room.height, shape.height));
    const int height = std::min(room.height, scaledSide(shape.height, room.width, shape.width));
    return {room.x + (room.width - width) / 2, room.y + (room.height - height) / 2, width, height};
}

/// The pixels under one of `count` dots; where a picture is enlarged, the one under its middle.
std::pair<int, int> spanUnder(std::int64_t dot, int count, int pixels) {
    if (count >= pixels)
        return {static_cast<int>((2 * dot + 1) * pixels / (2 * count)), 1};
    const auto first = static_cast<int>(dot * pixels / count);
    return {first, static_cast<int>((dot + 1) * pixels / count) - first};
}

Argb averageOf(const PlacedImage& image, const Bitmap& source, const Box& area) {
    std::array<std::int64_t, 3> sums{};
    std::int64_t weight = 0;
    area.forEachDot([&](int x, int y) {
        const Argb colour = source.at(x, y);
        const int alpha = (colour | opaqueBlack) == image.transparent ? 0 : channelOf(colour, 3);
        weight += alpha;
        for (int channel = 0; channel < 3; ++channel)
            sums[static_cast<std::size_t>(channel)] += alpha * channelOf(colour, channel);
    });
    if (weight == 0)
        return 0;
    const auto level = [&](std::int64_t sum) {
        const auto mean = static_cast<int>((sum + weight / 2) / weight);
        const int value = image.inverted ? 255 - mean : mean;
        return image.gamma ? static_cast<int>(std::lround(255 * std::pow(value / 255.0, 2.2))) : value;
    };
    return argbOf(level(sums[0]), level(sums[1]), level(sums[2]), static_cast<int>(weight / area.width / area.height));
}

/// The pixels of the file under a part of the turned crop.
Box sourceOf(const PlacedImage& image, Box part) {
    Box whole = image.turnedCrop();
    part.x = image.flipsAcross ? whole.width - part.right() : part.x;
    part.y = image.flipsDown ? whole.height - part.bottom() : part.y;
    for (int turn = 0; turn < image.quarterTurns; ++turn, whole = whole.transposed())
        part = {part.y, whole.width - part.right(), part.height, part.width};
    return part.movedBy(image.crop.x, image.crop.y);
}

Bitmap resampled(const PlacedImage& image, const Bitmap& source) {
    Bitmap result({0, 0, image.width, image.height});
    Box from = image.turnedCrop();
    Box to = result.box;
    if (image.fit == ImageFit::Contain) {
        to = centredIn(from, to);
    } else if (image.fit == ImageFit::Cover) {
        from = centredIn(to, from);
    } else if (image.fit == ImageFit::None) {
        from.width = to.width = std::min(from.width, to.width);
        from.height = to.height = std::min(from.height, to.height);
    }
    to.forEachDot([&](int x, int y) {
        const auto [left, width] = spanUnder(x - to.x, to.width, from.width);
        const auto [top, height] = spanUnder(y - to.y, to.height, from.height);
        result.at(x, y) = averageOf(image, source, sourceOf(image, {from.x + left, from.y + top, width, height}));
    });
    return result;
}

} // namespace

void PlacedImage::settleSize(const Box& glass) {
    const Box shape = turnedCrop();
    const bool scales = fit != ImageFit::None;
    if (width == 0 && height == 0) {
        const bool shrinks = scales && (shape.width > glass.width || shape.height > glass.height);
        const Box size = shrinks ? centredIn(shape, glass) : shape;
        width = size.width;
        height = size.height;
    } else if (width == 0) {
        width = scales ? scaledSide(shape.width, height, shape.height) : shape.width;
    } else if (height == 0) {
        height = scales ? scaledSide(shape.height, width, shape.width) : shape.height;
    }
    width = std::min(width, maxSide);
    height = std::min(height, maxSide);
}

void PlacedImage::sample(const ImageSource& source) {
    static Cache<Bitmap> samples(std::size_t{96} << 20);
    key_ = fmt::format("{}|{} {} {} {} {} {} {} {} {} {} {} {} {} {}", source.key(), frame, crop.x, crop.y, crop.width,
                       crop.height, width, height, static_cast<int>(fit), inverted, gamma, transparent.value_or(0),
                       quarterTurns, flipsAcross, flipsDown);
    sampled_ = samples.get(key_, [&] {
        const std::shared_ptr<const ImageFile> picture = loadImageFile(source);
        if (frame >= picture->frames.size() || (crop & picture->box()) != crop)
            throw ValueError(source.file.name() + " changed while it was being read; open the script again");
        return std::make_shared<Bitmap>(resampled(*this, picture->frames[frame]));
    });
}

std::shared_ptr<const Bitmap> PlacedImage::dots(Depth depth) const {
    static Cache<Bitmap> made(std::size_t{96} << 20);
    return made.get(fmt::format("{} {} {} {}", key_, static_cast<int>(dither), threshold, static_cast<int>(depth)),
                    [&] { return std::make_shared<Bitmap>(reduced(*sampled_, depth, dither, threshold)); });
}

} // namespace oledlab
