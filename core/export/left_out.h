#pragma once

#include "export/export.h"

namespace oledlab {

/// Notes what the glass shows and an export of the init does not hold: settings outside the init block, pictures and
/// screens. With `playsScreens`, the export goes on past the init if a screen is shown there.
void noteLeftOut(const Program& program, bool playsScreens, ExportReport& report);

/// For a format that holds screens as finished pictures.
void noteFrozenValues(const Program& program, ExportReport& report);

} // namespace oledlab
