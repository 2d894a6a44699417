#include "edit/gesture.h"

#include <fmt/core.h>

#include <cmath>

namespace oledlab {
namespace {

/// Level, upright or at 45 degrees, whichever is nearest.
DotPlace straightened(DotPlace from, DotPlace to) {
    const int across = std::abs(to.x - from.x);
    const int down = std::abs(to.y - from.y);
    if (across > 2 * down || down > 2 * across)
        return across > down ? DotPlace{to.x, from.y} : DotPlace{from.x, to.y};
    return {to.x, from.y + (to.y < from.y ? -across : across)};
}

} // namespace

std::vector<Grip> gripsOf(const Element& element) {
    if (element.is("line"))
        return {{-1, 0}, {1, 0}};
    if (element.is("circle"))
        return {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    if (element.kind->property("width"))
        return {{1, 1}, {-1, 1}, {1, -1}, {-1, -1}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    return {};
}

Gesture::Gesture(Draft start, const Setup& setup, DotPlace from)
    : start_(std::move(start)), setup_(setup), from_(from), last_(from) {}

Revision Gesture::to(DotPlace dot, bool constrained) {
    if (setup_.tool == DrawingTool::Pencil)
        return strokeTo(dot);
    if (setup_.tool != DrawingTool::Select)
        return start_.withAdded({statementTo(dot, constrained)});
    if (dot.x == from_.x && dot.y == from_.y)
        return start_.moved(0, 0);
    return setup_.grip ? resizeTo(dot, constrained) : moveTo(dot, constrained);
}

int Gesture::snapped(int value) const {
    return static_cast<int>(std::floor(1.0 * value / setup_.grid + 0.5)) * setup_.grid;
}

Revision Gesture::moveTo(DotPlace dot, bool constrained) const {
    const Box box = start_.bounds();
    const int right = snapped(box.x + dot.x - from_.x) - box.x;
    const int down = snapped(box.y + dot.y - from_.y) - box.y;
    const bool level = std::abs(dot.x - from_.x) >= std::abs(dot.y - from_.y);
    return start_.moved(constrained && !level ? 0 : right, constrained && level ? 0 : down);
}

Revision Gesture::resizeTo(DotPlace dot, bool constrained) const {
    const Element& element = *start_.only();
    const auto [across, down] = *setup_.grip;
    const DotPlace shift{dot.x - from_.x, dot.y - from_.y};
    ScreenEditor editor = start_.editor();
    if (element.is("line")) {
        const std::string moved = across < 0 ? "1" : "2";
        const std::string fixed = across < 0 ? "2" : "1";
        DotPlace end{snapped(element.number("x" + moved) + shift.x), snapped(element.number("y" + moved) + shift.y)};
        if (constrained)
            end = straightened({element.number("x" + fixed), element.number("y" + fixed)}, end);
        editor.set(element, "x" + moved, end.x);
        editor.set(element, "y" + moved, end.y);
    } else if (element.is("circle")) {
        editor.set(element, "radius", element.number("radius") + across * shift.x + down * shift.y);
    } else {
        const Box& old = element.figure.bounds;
        const auto length = [&](int side, int first, int size, int by) {
            if (side == 0)
                return size;
            return std::max(1, side > 0 ? snapped(first + size + by) - first : first + size - snapped(first + by));
        };
        const int width = length(across, old.x, old.width, shift.x);
        const int height = constrained && across != 0 ? std::max(1, (width * old.height + old.width / 2) / old.width)
                                                      : length(down, old.y, old.height, shift.y);
        editor.resize(element, {across < 0 ? old.right() - width : old.x, down < 0 ? old.bottom() - height : old.y,
                                width, height});
    }
    return start_.revision(editor);
}

std::string Gesture::statementTo(DotPlace dot, bool constrained) const {
    const DotPlace from{snapped(from_.x), snapped(from_.y)};
    DotPlace to{snapped(dot.x), snapped(dot.y)};
    const bool isClick = to.x == from.x && to.y == from.y;
    if (setup_.tool == DrawingTool::Text)
        return fmt::format("text {} {} \"Text\"", to.x, to.y);
    if (setup_.tool == DrawingTool::Circle)
        return fmt::format("circle {} {} {}", from.x, from.y,
                           isClick ? 6 : std::lround(std::hypot(to.x - from.x, to.y - from.y)));
    if (setup_.tool == DrawingTool::Line) {
        to = isClick ? DotPlace{from.x + 23, from.y} : constrained ? straightened(from, to) : to;
        return fmt::format("line {} {} {} {}", from.x, from.y, to.x, to.y);
    }

    if (constrained)
        to.y = from.y + std::abs(to.x - from.x) * (to.y < from.y ? -1 : 1);
    // On a grid, the corners are lines between dots; without one, they are dots.
    const int lastDot = setup_.grid == 1 ? 1 : 0;
    const std::string box = isClick
                                ? fmt::format("{} {} 32 {}", from.x, from.y, setup_.tool == DrawingTool::Bar ? 8 : 16)
                                : fmt::format("{} {} {} {}", std::min(from.x, to.x), std::min(from.y, to.y),
                                              std::max(1, std::abs(to.x - from.x) + lastDot),
                                              std::max(1, std::abs(to.y - from.y) + lastDot));
    if (setup_.tool == DrawingTool::Bar)
        return "bar " + box + " 60";
    return "rect " + box + (setup_.tool == DrawingTool::RoundedRectangle ? " radius=3" : "");
}

Revision Gesture::strokeTo(DotPlace dot) {
    const Figure line = lineFigure(last_.x, last_.y, dot.x, dot.y, 1, start_.program->glassBox());
    line.mask.box.forEachDot([&](int x, int y) {
        if (line.covers(x, y))
            stroke_.push_back({x, y});
    });
    last_ = dot;
    return start_.withDots(stroke_, setup_.rubsOut);
}

} // namespace oledlab
