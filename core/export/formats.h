#pragma once

#include "export/export.h"

/// The writers behind exportFormats(); docs/export.md describes each.
namespace oledlab {

using ExportWriter = Diagnostics(const Program& program, const ExportOptions& options, std::ostream& out);

ExportWriter writeCArray, writeBinary, writeAdafruit, writeU8x8;
ExportWriter writeCPlayer, writeCCalls, writeArduino;
ExportWriter writeDisplayio, writeMicroPython, writeRust;
ExportWriter writeLinuxDevicetree, writeZephyrDevicetree;
// docs/design.md describes these.
ExportWriter writeNativeBitmaps, writeGfxBitmaps, writeXbmBitmaps, writeRgb565, writeRgb565LowFirst;
ExportWriter writeNativeFonts, writeGfxFonts, writeRomReader;

} // namespace oledlab
