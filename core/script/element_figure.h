#pragma once

#include "script/program.h"

/// From an element's statement, and what its values stand at, to its dots.
namespace oledlab {

/// Trouble with a file or a glyph. The element is drawn as well as it can be.
struct Trouble {
    std::string_view property;
    std::string message;
    bool isError = false;
};
using Troubles = std::vector<Trouble>;

/// Works out the numbers that follow values, and whether the element is shown. Then calls drawFigure().
Troubles applyValues(Element& element, const Program& program, const ValueStates& states);
/// Works out the figure from the numbers as they stand, cut to `room`.
Troubles drawFigure(Element& element, const Program& program, const ValueStates& states, const Box& room);

/// Throws ValueError.
ImageSource imageSourceOf(const Element& element, const Program& program);

} // namespace oledlab
