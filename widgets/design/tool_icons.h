#pragma once

#include "edit/gesture.h"

#include <QIcon>

/// Icons for the Design view, drawn in the palette of the moment.
namespace oledlab {

QIcon toolIcon(DrawingTool tool);
QIcon imageIcon();

} // namespace oledlab
