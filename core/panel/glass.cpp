#include "panel/glass.h"

namespace oledlab {

bool isPowered(const Panel& panel, const Registers& registers) {
    return registers[Reg::Display] != code::off && (registers[Reg::ChargePump] || !panel.wiring.needsChargePump);
}

Glass::Glass(const Panel& panel, const Controller& controller, bool assumesPower)
    : powered(isPowered(panel, controller.registers())),
      shades(panel.segmentCount(), panel.lineCount(), panel.chip->ram.planes) {
    const std::vector<ScannedRow> byPin = scanRows(controller);
    for (int y = 0; y < shades.height; ++y) {
        const ScannedRow& row = rows.emplace_back(byPin[static_cast<std::size_t>(panel.comAt(y))]);
        for (int plane = 0; (powered || assumesPower) && row.isDriven() && plane < shades.planes; ++plane) {
            const std::span dots(shades.row(plane, y), static_cast<std::size_t>(shades.width));
            segmentShades(controller, row.ramRow, plane, panel.lowestSegment(), dots);
            if (panel.wiring.segmentsDescend)
                std::reverse(dots.begin(), dots.end());
        }
    }
}

Bitmap idealImage(const Panel& panel, const Controller& controller) {
    const RamLayout& ram = panel.chip->ram;
    const DotMap<Byte> shades = upright(panel, Glass(panel, controller).shades);
    Bitmap image = blackBitmap(panel.width, panel.height);
    image.box.forEachDot([&](int x, int y) {
        const auto level = [&](int colour) {
            const Byte shade = shades.row(ram.hasColour() ? panel.planeOfColour(colour) : 0, y)[x];
            return widenTo8(std::min(shade, fullShade(*panel.chip)), ram.bitsPerDot);
        };
        image.at(x, y) = argbOf(level(0), level(1), level(2));
    });
    return image;
}

} // namespace oledlab
