#include "edit/gesture.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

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

std::vector<DotPlace> cornersOf(const Element& element) {
    if (element.is("line"))
        return {{element.number("x1"), element.number("y1")}, {element.number("x2"), element.number("y2")}};
    return element.is("polygon") ? parsePoints(element.text("points"), element.number("x"), element.number("y"))
                                 : std::vector<DotPlace>();
}

} // namespace

std::string polygonStatement(const std::vector<DotPlace>& corners) {
    const std::string points = printPoints(corners, corners[0].x, corners[0].y);
    parsePoints(points, 0, 0);
    return fmt::format("polygon {} {} \"{}\"", corners[0].x, corners[0].y, points);
}

std::vector<Grip> gripsOf(const Element& element) {
    if (element.number("locked") != 0)
        return {};
    std::vector<Grip> corners;
    for (const DotPlace& corner : cornersOf(element))
        corners.push_back({static_cast<int>(corners.size()), 0, corner});
    if (!corners.empty())
        return corners;
    if (element.is("circle") || element.is("arc"))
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
    if (setup_.tool == DrawingTool::Fill)
        return start_.withFill(from_);
    if (setup_.tool != DrawingTool::Select)
        return start_.withAdded({statementTo(dot, constrained)});
    if (dot.x == from_.x && dot.y == from_.y)
        return start_.moved(0, 0);
    return setup_.grip ? resizeTo(dot, constrained) : moveTo(dot, constrained);
}

int Gesture::snapped(int value, bool across, std::initializer_list<int> edges) const {
    constexpr int guideReach = 2;
    std::optional<int> pull;
    for (const Guide& guide : start_.program->guides)
        for (const int edge : edges)
            if (const int distance = guide.place - value - edge;
                guide.isUpright == across && std::abs(distance) < std::abs(pull.value_or(guideReach + 1)))
                pull = distance;
    if (pull)
        return value + *pull;
    return static_cast<int>(std::floor(1.0 * value / setup_.grid + 0.5)) * setup_.grid;
}

Revision Gesture::moveTo(DotPlace dot, bool constrained) const {
    const Box box = start_.bounds();
    const int right = snapped(box.x + dot.x - from_.x, true, {0, box.width, box.width / 2}) - box.x;
    const int down = snapped(box.y + dot.y - from_.y, false, {0, box.height, box.height / 2}) - box.y;
    const bool level = std::abs(dot.x - from_.x) >= std::abs(dot.y - from_.y);
    return start_.moved(constrained && !level ? 0 : right, constrained && level ? 0 : down);
}

Revision Gesture::resizeTo(DotPlace dot, bool constrained) const {
    const Element& element = *start_.only();
    const int across = setup_.grip->across, down = setup_.grip->down;
    const DotPlace shift{dot.x - from_.x, dot.y - from_.y};
    ScreenEditor editor = start_.editor();
    if (const std::optional<DotPlace> held = setup_.grip->corner) {
        std::vector<DotPlace> corners = cornersOf(element);
        const auto index = static_cast<std::size_t>(across);
        DotPlace& end = corners[index] = snapped({held->x + shift.x, held->y + shift.y});
        if (constrained)
            end = straightened(corners[(index + corners.size() - 1) % corners.size()], end);
        if (element.is("polygon")) {
            editor.set(element, "points", printPoints(corners, element.number("x"), element.number("y")));
        } else {
            editor.set(element, index == 0 ? "x1" : "x2", end.x);
            editor.set(element, index == 0 ? "y1" : "y2", end.y);
        }
    } else if (!element.kind->property("width")) {
        editor.set(element, "radius", element.number("radius") + across * shift.x + down * shift.y);
    } else {
        const Box& old = element.figure.bounds;
        const auto length = [&](bool isWidth, int side, int first, int size, int by) {
            if (side == 0)
                return size;
            return std::max(1, side > 0 ? snapped(first + size + by, isWidth) - first
                                        : first + size - snapped(first + by, isWidth));
        };
        const int width = length(true, across, old.x, old.width, shift.x);
        const int height = constrained && across != 0 ? std::max(1, (width * old.height + old.width / 2) / old.width)
                                                      : length(false, down, old.y, old.height, shift.y);
        editor.resize(element, {across < 0 ? old.right() - width : old.x, down < 0 ? old.bottom() - height : old.y,
                                width, height});
    }
    return start_.revision(editor);
}

std::string Gesture::statementTo(DotPlace dot, bool constrained) const {
    const DotPlace from = snapped(from_);
    DotPlace to = snapped(dot);
    const bool isClick = to.x == from.x && to.y == from.y;
    if (setup_.tool == DrawingTool::Text)
        return fmt::format("text {} {} \"Text\"", to.x, to.y);
    const long radius = isClick ? 6 : std::lround(std::hypot(to.x - from.x, to.y - from.y));
    if (setup_.tool == DrawingTool::Circle)
        return fmt::format("circle {} {} {}", from.x, from.y, radius);
    if (setup_.tool == DrawingTool::Arc) { // It starts at the lower left, as a dial does, and ends at the pointer.
        constexpr int start = -135;
        const long angle = isClick ? -start
                                   : std::lround(std::atan2(to.x - from.x, from.y - to.y) * 180 / std::numbers::pi /
                                                 (constrained ? 15 : 1)) *
                                         (constrained ? 15 : 1);
        return fmt::format("arc {} {} {} {} {}", from.x, from.y, radius, start, angle > start ? angle : angle + 360);
    }
    if (setup_.tool == DrawingTool::Line) {
        to = isClick ? DotPlace{from.x + 23, from.y} : constrained ? straightened(from, to) : to;
        return fmt::format("line {} {} {} {}", from.x, from.y, to.x, to.y);
    }

    if (constrained)
        to.y = from.y + std::abs(to.x - from.x) * (to.y < from.y ? -1 : 1);
    // On a grid or a guide, the corners are lines between dots; elsewhere they are dots.
    const auto lastDot = [&](int far, bool across) {
        const bool isGuide = std::ranges::any_of(
            start_.program->guides, [&](const Guide& each) { return each.isUpright == across && each.place == far; });
        return setup_.grid == 1 && !isGuide ? 1 : 0;
    };
    const std::string box =
        isClick ? fmt::format("{} {} 32 {}", from.x, from.y, setup_.tool == DrawingTool::Bar ? 8 : 16)
                : fmt::format("{} {} {} {}", std::min(from.x, to.x), std::min(from.y, to.y),
                              std::max(1, std::abs(to.x - from.x) + lastDot(std::max(from.x, to.x), true)),
                              std::max(1, std::abs(to.y - from.y) + lastDot(std::max(from.y, to.y), false)));
    if (setup_.tool == DrawingTool::Bar)
        return "bar " + box + " 60";
    if (setup_.tool == DrawingTool::Ellipse)
        return "ellipse " + box;
    return "rect " + box + (setup_.tool == DrawingTool::RoundedRectangle ? " radius=3" : "");
}

Revision Gesture::strokeTo(DotPlace dot) {
    const Figure line = lineFigure(last_.x, last_.y, dot.x, dot.y, 1, start_.program->glassBox());
    line.mask->box.forEachDot([&](int x, int y) {
        if (line.covers(x, y))
            stroke_.push_back({x, y});
    });
    last_ = dot;
    return start_.withDots(stroke_, setup_.rubsOut);
}

} // namespace oledlab
