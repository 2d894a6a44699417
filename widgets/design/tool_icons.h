#pragma once

#include "edit/gesture.h"

#include <QIcon>

/// Icons for the Design view, drawn in the palette of the moment.
namespace oledlab {

QIcon toolIcon(DrawingTool tool);
QIcon imageIcon();
/// A square of dots from 0, 0, in the colour of text.
QIcon dotsIcon(const Mask& dots);
QIcon builtInIcon(std::string_view name);

} // namespace oledlab
