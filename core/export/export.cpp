#include "export/export.h"

#include "export/formats.h"
#include "export/vcd_writer.h"
#include "script/raw.h"

namespace oledlab {
namespace {

Diagnostics writeWaveform(const Program& program, const ExportOptions& options, std::ostream& out) {
    writeVcd(program, {options.bus}, out);
    return {};
}

} // namespace

const std::vector<ExportFormat>& exportFormats() {
    static const std::vector<ExportFormat> formats{
        {"c-array", "C array", "h", writeCArray},
        {"c", "C table and player", "h", writeCPlayer},
        {.name = "c-calls", .title = "C calls", .extension = "c", .write = writeCCalls, .usesFunctions = true},
        {.name = "arduino", .title = "Arduino sketch", .extension = "ino", .write = writeArduino, .usesBus = true},
        {"adafruit", "Adafruit list", "h", writeAdafruit},
        {"u8x8", "u8g2 sequence", "h", writeU8x8},
        {"displayio", "CircuitPython displayio", "py", writeDisplayio},
        {.name = "micropython", .title = "MicroPython", .extension = "py", .write = writeMicroPython, .usesBus = true},
        {"rust", "Rust", "rs", writeRust},
        {.name = "linux-dt",
         .title = "Linux devicetree",
         .extension = "dtso",
         .write = writeLinuxDevicetree,
         .usesBus = true},
        {.name = "zephyr-dt",
         .title = "Zephyr devicetree",
         .extension = "overlay",
         .write = writeZephyrDevicetree,
         .usesBus = true},
        {"raw", "Raw statements", "oled",
         [](const Program& program, const ExportOptions&, std::ostream& out) {
             printRaw(program, out);
             return Diagnostics{};
         }},
        {.name = "bin", .title = "Binary", .extension = "bin", .write = writeBinary, .binary = true},
        {.name = "vcd", .title = "Waveform (VCD)", .extension = "vcd", .write = writeWaveform, .usesBus = true},
        {"bitmaps", "Screens: controller's order", "h", writeNativeBitmaps},
        {"bitmaps-gfx", "Screens: Adafruit GFX", "h", writeGfxBitmaps},
        {"bitmaps-xbm", "Screens: XBM for u8g2", "h", writeXbmBitmaps},
        {"bitmaps-rgb565", "Screens: RGB565, high byte first", "h", writeRgb565},
        {"bitmaps-rgb565-le", "Screens: RGB565, low byte first", "h", writeRgb565LowFirst},
        {"fonts", "Fonts: page order", "h", writeNativeFonts},
        {"fonts-gfx", "Fonts: Adafruit GFX", "h", writeGfxFonts},
        {"font-rom", "Font ROM reader", "h", writeRomReader},
    };
    return formats;
}

} // namespace oledlab
