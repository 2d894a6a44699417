#pragma once

#include "app/gui/design/designer.h"

/// The Design view's commands. Each is enabled while it has something to act on.
namespace oledlab {

/// Duplicate, delete, order and align, with separators.
QList<QAction*> newElementCommands(Designer& designer);
/// New, duplicate and delete.
QList<QAction*> newScreenCommands(Designer& designer);

} // namespace oledlab
