#pragma once

#include "edit/draft.h"

namespace oledlab {

enum class DrawingTool : Byte { Select, Text, Line, Rectangle, RoundedRectangle, Circle, Bar, Pencil };

/// What resizes an element: the side that it moves on each axis, as -1, 0 or 1. Of a line, `across` picks the end.
struct Grip {
    int across = 0;
    int down = 0;
};

std::vector<Grip> gripsOf(const Element& element);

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
    const Draft& start() const { return start_; }

private:
    int snapped(int value) const;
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
