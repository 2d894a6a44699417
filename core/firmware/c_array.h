#pragma once

#include "firmware/export.h"

namespace oledlab {

/// Flat for the monochrome chips; command, count and arguments for the SSD1351.
std::vector<Omission> writeCArray(const Program& program, const ExportOptions& options, std::ostream& out);

} // namespace oledlab
