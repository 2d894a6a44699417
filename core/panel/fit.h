#pragma once

#include "panel/panel.h"

namespace oledlab {

/// What the light model expects a reading to be, in cd/m².
double predict(const Panel& panel, const Reading& reading);

/// The root mean square of the readings' relative errors.
double readingError(const Panel& panel);

/// The panel with its rated luminance and light constants fitted to its readings. Constants that the
/// readings say nothing about stay as they were. Throws ValueError if there are none.
Panel fitted(Panel panel);

} // namespace oledlab
