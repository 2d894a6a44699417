#pragma once

#include "app/gui/design/design_files.h"

namespace oledlab {

/// The command that opens the font ROM's glyphs in a window of their own.
void addGlyphBrowser(MainWindow& window, DesignFiles& files);

} // namespace oledlab
