#include "export/export.h"

#include "export/formats.h"
#include "export/left_out.h"
#include "export/vcd_writer.h"
#include "script/raw.h"

#include <fmt/core.h>

namespace oledlab {

namespace {

ExportReport writeWaveform(const Program& program, const ExportOptions& options, std::ostream& out) {
    writeVcd(program, {options.bus}, out, options.progress);
    return {};
}

template <ArrayLayout Layout>
ExportReport writeArrays(const Program& program, const ExportOptions& options, std::ostream& out) {
    return writeBitmaps(program, options, out, Layout);
}

ExportReport writeRaw(const Program& program, const ExportOptions& options, std::ostream& out) {
    printRaw(program, out, options.folder, options.progress);
    return {};
}

} // namespace

std::string_view groupTitle(ExportGroup group) {
    constexpr std::array titles{
        "Init for your own code",    "Init for a library or a system", "Tuning, beside a library's init",
        "Drawing code, with values", "Screens and images as bitmaps",  "Fonts",
        "The whole stream"};
    return titles.at(static_cast<std::size_t>(group));
}

ExportReport ExportFormat::write(const Program& program, const ExportOptions& options, std::ostream& out) const {
    for (const Diagnostic& problem : program.problems)
        if (problem.isError())
            throw ValueError(fmt::format("part of a screen is missing, so correct line {} first: {}", problem.line,
                                         problem.message));
    ExportReport report = writer(program, options, out);
    if (group <= ExportGroup::Driver)
        noteLeftOut(program, is(PlaysScreens) && options.screens, report);
    if (group == ExportGroup::Screens || (is(PlaysScreens) && options.screens))
        noteFrozenValues(program, report);
    std::ranges::stable_sort(report.notes, {}, &Diagnostic::line);
    return report;
}

const std::vector<ExportFormat>& exportFormats() {
    using enum ExportGroup;
    using enum ExportFormat::Trait;
    static const std::vector<ExportFormat> formats{
        {Init, "c-array", "C array", "h", writeCArray},
        {Init, "c", "C table and player", "h", writeCPlayer, PlaysScreens},
        {Init, "c-calls", "C calls", "c", writeCCalls, UsesFunctions},
        {Init, "arduino", "Arduino sketch", "ino", writeArduino, UsesBus | PlaysScreens},
        {Init, "micropython", "MicroPython", "py", writeMicroPython, UsesBus},
        {Init, "rust", "Rust", "rs", writeRust},
        {Init, "bin", "Binary", "bin", writeBinary, Binary},
        {Driver, "adafruit", "Adafruit list", "h", writeAdafruit},
        {Driver, "u8x8", "u8g2 sequence", "h", writeU8x8},
        {Driver, "displayio", "CircuitPython displayio", "py", writeDisplayio},
        {Driver, "linux-dt", "Linux devicetree", "dtso", writeLinuxDevicetree, UsesBus},
        {Driver, "zephyr-dt", "Zephyr devicetree", "overlay", writeZephyrDevicetree, UsesBus},
        {Driver, "zephyr-dt-fb", "Zephyr devicetree, older trees", "overlay", writeOlderZephyrDevicetree, UsesBus},
        {Tuning, "changes-c", "Changes: C calls", "c", writeCChanges, UsesBase | UsesFunctions},
        {Tuning, "changes-adafruit", "Changes: Adafruit", "cpp", writeAdafruitChanges, UsesBase},
        {Tuning, "changes-u8g2", "Changes: u8g2", "cpp", writeU8g2Changes, UsesBase},
        {Tuning, "changes-micropython", "Changes: MicroPython", "py", writeMicroPythonChanges, UsesBase},
        {Tuning, "changes-luma", "Changes: luma.oled", "py", writeLumaChanges, UsesBase},
        {Tuning, "ladder-c", "Brightness ladder", "h", writeLadderTable},
        {Drawing, "screens-c", "Drawing code: C, with no library", "h", writeCScreens},
        {Drawing, "screens-u8g2", "Drawing code: u8g2", "h", writeU8g2Screens},
        {Drawing, "screens-gfx", "Drawing code: Adafruit GFX", "h", writeGfxScreens},
        {Drawing, "screens-micropython", "Drawing code: MicroPython", "py", writeMicroPythonScreens},
        {Screens, "bitmaps", "Screens: controller's order", "h", writeArrays<ArrayLayout::Native>},
        {Screens, "bitmaps-gfx", "Screens: Adafruit GFX", "h", writeArrays<ArrayLayout::Gfx>},
        {Screens, "bitmaps-xbm", "Screens: XBM for u8g2", "h", writeArrays<ArrayLayout::Xbm>},
        {Screens, "bitmaps-rgb565-words", "Screens: RGB565 as uint16_t", "h", writeArrays<ArrayLayout::Rgb565Words>},
        {Screens, "bitmaps-rgb565", "Screens: RGB565, high byte first", "h", writeArrays<ArrayLayout::Rgb565>},
        {Screens, "bitmaps-rgb565-le", "Screens: RGB565, low byte first", "h",
         writeArrays<ArrayLayout::Rgb565LowFirst>},
        {Fonts, "fonts", "Fonts: page order", "h", writeNativeFonts},
        {Fonts, "fonts-gfx", "Fonts: Adafruit GFX", "h", writeGfxFonts},
        {Fonts, "font-rom", "Font ROM reader", "h", writeRomReader},
        {WholeStream, "raw", "Raw statements", "oled", writeRaw},
        {WholeStream, "vcd", "Waveform (VCD)", "vcd", writeWaveform, UsesBus},
    };
    return formats;
}

} // namespace oledlab
