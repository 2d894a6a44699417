#include "graphics/draw/figure.h"

#include <cmath>

namespace oledlab {
namespace {

template <typename Test>
Figure figureWhere(const Box& bounds, const Box& glass, Test isInked) {
    Figure figure;
    figure.bounds = bounds;
    figure.mask = Mask(bounds & glass);
    figure.mask.box.forEachDot([&](int x, int y) { figure.mask.at(x, y) = isInked(x, y) ? 255 : 0; });
    return figure;
}

struct RoundedBox {
    RoundedBox(const Box& area, int wanted)
        : box(area), radius(std::max(0, std::min(wanted, (std::min(area.width, area.height) - 1) / 2))) {}

    bool contains(int x, int y) const {
        const int across = std::max({0, box.x + radius - x, x - (box.right() - 1 - radius)});
        const int down = std::max({0, box.y + radius - y, y - (box.bottom() - 1 - radius)});
        return box.contains(x, y) && across * across + down * down < std::max(1, radius * radius + radius);
    }
    /// Going by neighbours gives a curve that is one dot thin all the way round.
    bool hasOnEdge(int x, int y) const {
        return contains(x, y) &&
               !(contains(x - 1, y) && contains(x + 1, y) && contains(x, y - 1) && contains(x, y + 1));
    }
    RoundedBox shrunk(int by) const { return {box.shrunk(by), radius - by}; }

    Box box;
    int radius;
};

Argb blended(Argb under, Argb over, int coverage) {
    const auto mix = [&](int channel) {
        return (channelOf(over, channel) * coverage + channelOf(under, channel) * (255 - coverage) + 127) / 255;
    };
    return argbOf(mix(0), mix(1), mix(2));
}

} // namespace

void Figure::drawOn(Bitmap& canvas, Depth depth) const {
    if (image) {
        const std::shared_ptr<const Bitmap> dots = image->dots(depth);
        (bounds & canvas.box).forEachDot([&](int x, int y) {
            if (const Argb colour = dots->at(x - bounds.x, y - bounds.y); colour != 0)
                canvas.at(x, y) = colour;
        });
        return;
    }
    const Argb solid = reducedColour(ink, depth);
    (mask.box & canvas.box).forEachDot([&](int x, int y) {
        const int coverage = mask.at(x, y);
        if (coverage == 0)
            return;
        Argb& dot = canvas.at(x, y);
        const Argb colour = inverts ? dot ^ 0xFFFFFF : solid;
        dot = coverage == 255 ? colour : reducedColour(blended(dot, colour, coverage), depth);
    });
}

Figure boxFigure(const Box& box, int radius, int thickness, const Box& glass) {
    const RoundedBox outer(box, radius);
    const RoundedBox inner = outer.shrunk(thickness);
    return figureWhere(box, glass, [&](int x, int y) {
        return thickness == 1 ? outer.hasOnEdge(x, y)
                              : outer.contains(x, y) && (thickness == 0 || !inner.contains(x, y));
    });
}

Figure lineFigure(int x1, int y1, int x2, int y2, int thickness, const Box& glass) {
    if (std::pair(x2, y2) < std::pair(x1, y1)) // The same dots from either end.
        return lineFigure(x2, y2, x1, y1, thickness, glass);
    const double across = x2 - x1;
    const double down = y2 - y1;
    const Box ends = Box{x1, y1, 1, 1} | Box{x2, y2, 1, 1};
    if (thickness == 1) {
        return figureWhere(ends, glass, [&](int x, int y) {
            if (across > std::abs(down))
                return y == y1 + std::lround((x - x1) * down / across);
            return down == 0 || x == x1 + std::lround((y - y1) * across / down);
        });
    }
    // The dots within half the thickness. An even thickness lies half a dot to the right and below.
    const double offset = thickness % 2 == 0 ? 0.5 : 0;
    const int before = (thickness - 1) / 2;
    const Box bounds{ends.x - before, ends.y - before, ends.width + thickness - 1, ends.height + thickness - 1};
    return figureWhere(bounds, glass, [&](int x, int y) {
        const double right = x - x1 - offset;
        const double below = y - y1 - offset;
        const double along =
            std::clamp((right * across + below * down) / std::max(1.0, across * across + down * down), 0.0, 1.0);
        const double offX = right - along * across;
        const double offY = below - along * down;
        return 4 * (offX * offX + offY * offY) <= thickness * thickness;
    });
}

Figure barFigure(const Box& box, int radius, int percent, const Box& glass) {
    const RoundedBox outer(box, radius);
    const RoundedBox inner = outer.shrunk(std::min(box.width, box.height) >= 5 ? 2 : 1);
    Box done = inner.box;
    if (box.height > box.width) {
        done.height = (done.height * percent + 50) / 100;
        done.y = inner.box.bottom() - done.height;
    } else {
        done.width = (done.width * percent + 50) / 100;
    }
    return figureWhere(box, glass, [&](int x, int y) {
        return outer.hasOnEdge(x, y) || (done.contains(x, y) && inner.contains(x, y));
    });
}

Figure maskFigure(const Mask& mask, const Box& glass) {
    return figureWhere(mask.box, glass, [&](int x, int y) { return mask.at(x, y) != 0; });
}

} // namespace oledlab
