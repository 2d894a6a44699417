#include "graphics/draw/figure.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace oledlab {
namespace {

template <typename Test>
Figure figureWhere(const Box& bounds, const Box& glass, Test isInked) {
    const auto mask = std::make_shared<Mask>(bounds & glass);
    mask->box.forEachDot([&](int x, int y) { mask->at(x, y) = isInked(x, y) ? 255 : 0; });
    Figure figure;
    figure.bounds = bounds;
    figure.mask = mask;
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
    RoundedBox shrunk(int by) const { return {box.shrunk(by), radius - by}; }

    Box box;
    int radius;
};

/// A square one is the circle of RoundedBox.
struct Ellipse {
    bool contains(int x, int y) const {
        const std::int64_t across = std::int64_t{2 * (x - box.x) + 1 - box.width} * box.height;
        const std::int64_t down = std::int64_t{2 * (y - box.y) + 1 - box.height} * box.width;
        const std::int64_t area = box.area();
        return box.contains(x, y) && across * across + down * down < std::max<std::int64_t>(1, area * area - area);
    }
    Ellipse shrunk(int by) const { return {box.shrunk(by)}; }

    Box box;
};

/// Going by neighbours gives a curve that is one dot thin all the way round.
template <typename Shape>
bool isOnEdge(const Shape& shape, int x, int y) {
    return shape.contains(x, y) && !(shape.contains(x - 1, y) && shape.contains(x + 1, y) && shape.contains(x, y - 1) &&
                                     shape.contains(x, y + 1));
}

template <typename Shape>
Figure outlineFigure(const Shape& outer, int thickness, const Box& glass) {
    const Shape inner = outer.shrunk(thickness);
    return figureWhere(outer.box, glass, [&](int x, int y) {
        return thickness == 1 ? isOnEdge(outer, x, y)
                              : outer.contains(x, y) && (thickness == 0 || !inner.contains(x, y));
    });
}

/// Halves go away from zero. The divisor is positive.
std::int64_t roundedQuotient(std::int64_t dividend, std::int64_t divisor) {
    return (2 * dividend + (dividend < 0 ? -divisor : divisor)) / (2 * divisor);
}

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
    (mask ? mask->box & canvas.box : Box{}).forEachDot([&](int x, int y) {
        const int coverage = mask->at(x, y);
        if (coverage == 0)
            return;
        Argb& dot = canvas.at(x, y);
        const Argb colour = inverts ? dot ^ 0xFFFFFF : solid;
        dot = coverage == 255 ? colour : reducedColour(blended(dot, colour, coverage), depth);
    });
}

Figure boxFigure(const Box& box, int radius, int thickness, const Box& glass) {
    return outlineFigure(RoundedBox(box, radius), thickness, glass);
}

Figure ellipseFigure(const Box& box, int thickness, const Box& glass) {
    return outlineFigure(Ellipse{box}, thickness, glass);
}

int sine1024(int degrees) {
    return static_cast<int>(std::lround(1024 * std::sin(degrees * std::numbers::pi / 180)));
}

Figure arcFigure(DotPlace centre, int radius, int from, int to, int thickness, const Box& glass) {
    if (to < from)
        std::swap(from, to);
    const DotPlace first{sine1024(from), -sine1024(from + 90)};
    const DotPlace last{sine1024(to), -sine1024(to + 90)};
    const Figure ring = boxFigure(Box{centre.x, centre.y, 1, 1}.shrunk(-radius), radius, thickness, glass);
    return figureWhere(ring.bounds, glass, [&](int x, int y) {
        const bool isAfter = first.x * (y - centre.y) >= first.y * (x - centre.x);
        const bool isBefore = last.x * (y - centre.y) <= last.y * (x - centre.x);
        return ring.covers(x, y) && to != from &&
               (to - from >= 360 || (to - from > 180 ? isAfter || isBefore : isAfter && isBefore));
    });
}

Figure polygonFigure(const std::vector<DotPlace>& corners, int thickness, bool isFilled, const Box& glass) {
    std::vector<std::pair<DotPlace, DotPlace>> sides;
    Box bounds;
    for (DotPlace before = corners.back(); const DotPlace& corner : corners) {
        sides.emplace_back(std::exchange(before, corner), corner);
        bounds = bounds | lineFigure(corner.x, corner.y, corner.x, corner.y, thickness, {}).bounds;
    }
    // Inside is where an odd number of sides lie to the right.
    Figure figure = figureWhere(bounds, glass, [&](int x, int y) {
        return isFilled && std::ranges::count_if(
                               sides,
                               [&](const auto& side) {
                                   const auto [top, bottom] =
                                       side.first.y < side.second.y ? side : std::pair(side.second, side.first);
                                   return y >= top.y && y < bottom.y &&
                                          (x - top.x) * (bottom.y - top.y) < (y - top.y) * (bottom.x - top.x);
                               }) % 2 ==
                               1;
    });
    const auto mask = std::make_shared<Mask>(*figure.mask);
    for (const auto& [from, to] : sides) {
        const std::shared_ptr<const Mask> line = lineFigure(from.x, from.y, to.x, to.y, thickness, glass).mask;
        line->box.forEachDot([&](int x, int y) { mask->at(x, y) |= line->at(x, y); });
    }
    figure.mask = mask;
    return figure;
}

Figure lineFigure(int x1, int y1, int x2, int y2, int thickness, const Box& glass) {
    if (std::pair(x2, y2) < std::pair(x1, y1)) // The same dots from either end.
        return lineFigure(x2, y2, x1, y1, thickness, glass);
    const std::int64_t across = x2 - x1;
    const std::int64_t down = y2 - y1;
    const Box ends = Box{x1, y1, 1, 1} | Box{x2, y2, 1, 1};
    if (thickness == 1) {
        return figureWhere(ends, glass, [&](int x, int y) {
            if (across > std::abs(down))
                return y == y1 + roundedQuotient((x - x1) * down, across);
            return down == 0 || x == x1 + roundedQuotient(std::abs(y - y1) * across, std::abs(down));
        });
    }
    // The dots within half the thickness. An even thickness lies half a dot to the right and below.
    const int offset = 1 - thickness % 2;
    const int before = (thickness - 1) / 2;
    const Box bounds{ends.x - before, ends.y - before, ends.width + thickness - 1, ends.height + thickness - 1};
    return figureWhere(bounds, glass, [&](int x, int y) {
        // In half dots.
        const std::int64_t right = 2 * (x - x1) - offset;
        const std::int64_t below = 2 * (y - y1) - offset;
        const std::int64_t along = right * across + below * down, length = across * across + down * down;
        const auto isNear = [&](std::int64_t offX, std::int64_t offY, std::int64_t scale) {
            return offX * offX + offY * offY <= scale * thickness * thickness;
        };
        return along <= 0            ? isNear(right, below, 1)
               : along >= 2 * length ? isNear(right - 2 * across, below - 2 * down, 1)
                                     : isNear(right * down - below * across, 0, length);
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
        return isOnEdge(outer, x, y) || (done.contains(x, y) && inner.contains(x, y));
    });
}

Figure maskFigure(const Mask& mask, const Box& glass) {
    return figureWhere(mask.box, glass, [&](int x, int y) { return mask.at(x, y) != 0; });
}

} // namespace oledlab
