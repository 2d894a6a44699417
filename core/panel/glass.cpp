#include "panel/glass.h"

#include "chip/describe.h"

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

std::string whyDark(const Panel& panel, const Controller& controller) {
    const Chip& chip = *panel.chip;
    const Registers& registers = controller.registers();
    const auto bytes = [&](Reg reg, Byte code) { return spellCommand(chip, chip.bytesSetting(reg, code)); };
    if (registers[Reg::Display] == code::off)
        return "The display is off. Send `display on` (" + bytes(Reg::Display, code::on) + ").";
    if (!isPowered(panel, registers))
        return "The charge pump is off, and this module has no other VCC. Send `charge-pump on` (" +
               bytes(Reg::ChargePump, 1) + ").";
    if (showing(chip, registers) == Showing::AllOff)
        return "On the " + std::string(chip.name) + ", " + bytes(Reg::DisplayMode, registers[Reg::DisplayMode]) +
               " turns every dot off. Send `display-mode normal` (" +
               bytes(Reg::DisplayMode, chip.resetRegisters[Reg::DisplayMode]) + ").";
    const std::vector<ScannedRow> rows = Glass(panel, controller).rows;
    if (std::none_of(rows.begin(), rows.end(), [](const ScannedRow& row) { return row.isDriven(); }))
        return "No scanned row reaches the glass. Check `multiplex`, `offset` and the COM pins.";
    if (std::ranges::all_of(rows, [&](const ScannedRow& row) { return isLeftOut(registers, row.ramRow); }))
        return "The partial display has none of the rows on the glass. Send `partial-off`.";
    return {};
}

} // namespace oledlab
