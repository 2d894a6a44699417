#pragma once

#include "export/export.h"

/// The writers behind exportFormats(); docs/export.md describes each.
namespace oledlab {

using ExportWriter = ExportReport(const Program& program, const ExportOptions& options, std::ostream& out);

ExportWriter writeCArray, writeBinary, writeAdafruit, writeU8x8;
ExportWriter writeCPlayer, writeCCalls, writeArduino;
ExportWriter writeDisplayio, writeMicroPython, writeRust;
ExportWriter writeLinuxDevicetree, writeZephyrDevicetree, writeOlderZephyrDevicetree;
// docs/tuning.md describes these.
ExportWriter writeLadderTable, writeCChanges, writeAdafruitChanges, writeU8g2Changes, writeMicroPythonChanges,
    writeLumaChanges;
// docs/design.md describes these.
enum class ArrayLayout : Byte { Native, Gfx, Xbm, Rgb565, Rgb565LowFirst, Rgb565Words };
ExportReport writeBitmaps(const Program& program, const ExportOptions& options, std::ostream& out, ArrayLayout layout);
// docs/values.md describes these.
ExportWriter writeCScreens, writeU8g2Screens, writeGfxScreens, writeMicroPythonScreens;
// docs/design.md describes these.
ExportWriter writeNativeFonts, writeGfxFonts, writeRomReader;

} // namespace oledlab
