#pragma once

#include "edit/draft.h"

namespace oledlab {

enum class DrawingTool : Byte {
    Select,
    Text,
    Line,
    Rectangle,
    RoundedRectangle,
    Circle,
    Ellipse,
    Arc,
    Polygon,
    Bar,
    Pencil,
    Fill
};

/// What resizes an element: the side that it moves on each axis, as -1, 0 or 1.
struct Grip {
    int across = 0;
    int down = 0;
    std::optional<DotPlace>
        corner{}; ///< Or the end of a line or corner of a polygon that it is, and `across` counts those.
};

std::vector<Grip> gripsOf(const Element& element);

/// A new polygon with these corners on the glass.
std::string polygonStatement(const std::vector<DotPlace>& corners);

/// One press and drag on the glass. Each revision is made afresh from the script as it was at the press.
class Gesture {
public:
    struct Setup {
        DrawingTool tool = DrawingTool::Select; ///< Select moves the selection, or with a grip resizes it.
        std::optional<Grip> grip{};
        int grid = 1;
        bool rubsOut = false;
    };

    Gesture(Draft start, const Setup& setup, DotPlace from);

    /// `constrained` keeps a move or a line straight, and a box in proportion.
    Revision to(DotPlace dot, bool constrained);
    DotPlace snapped(DotPlace dot) const { return {snapped(dot.x, true), snapped(dot.y, false)}; }
    const Draft& start() const { return start_; }

private:
    /// To a guide that is near, or else to the grid. Each of `edges` is tried against the guides, from the value.
    int snapped(int value, bool across, std::initializer_list<int> edges = {0}) const;
    Revision moveTo(DotPlace dot, bool constrained) const;
    Revision resizeTo(DotPlace dot, bool constrained) const;
    std::string statementTo(DotPlace dot, bool constrained) const;
    Revision strokeTo(DotPlace dot);

    Draft start_;
    Setup setup_;
    DotPlace from_;
    DotPlace last_;
    std::vector<DotPlace> stroke_;
};

} // namespace oledlab
