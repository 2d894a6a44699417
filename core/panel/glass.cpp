#include "panel/glass.h"

namespace oledlab {

bool isPowered(const Panel& panel, const Registers& registers) {
    return registers[Reg::Display] != code::off && (registers[Reg::ChargePump] || !panel.wiring.needsChargePump);
}

Glass::Glass(const Panel& panel, const Controller& controller)
    : powered(isPowered(panel, controller.registers())), shades(panel.width, panel.height, panel.chip->planes()) {
    const std::vector<ScannedRow> byPin = scanRows(controller);
    std::vector<Byte> bySegment(static_cast<std::size_t>(panel.chip->segments));
    const auto lowest = bySegment.begin() + std::min(panel.segmentAt(0), panel.segmentAt(panel.width - 1));
    for (int y = 0; y < panel.height; ++y) {
        const ScannedRow& row = rows.emplace_back(byPin[static_cast<std::size_t>(panel.comAt(y))]);
        for (int plane = 0; powered && row.isDriven() && plane < shades.planes; ++plane) {
            segmentShades(controller, row.ramRow, plane, bySegment);
            if (panel.wiring.segmentsDescend)
                std::reverse_copy(lowest, lowest + panel.width, shades.row(plane, y));
            else
                std::copy_n(lowest, panel.width, shades.row(plane, y));
        }
    }
}

Image idealImage(const Panel& panel, const Controller& controller) {
    const DotMap<Byte> shades = Glass(panel, controller).shades;
    Image image(panel.width, panel.height);
    for (int y = 0; y < panel.height; ++y) {
        for (int x = 0; x < panel.width; ++x) {
            const auto level = [&](int colour) {
                if (panel.chip->colour)
                    return widen6(shades.row(panel.planeOfColour(colour), y)[x]);
                return shades.row(0, y)[x] == shade::dark ? 0U : 255U;
            };
            image.row(y)[x] = Image::rgb(level(0), level(1), level(2));
        }
    }
    return image;
}

std::string whyDark(const Panel& panel, const Controller& controller) {
    const Registers& registers = controller.registers();
    if (registers[Reg::Display] == code::off)
        return "The display is off. Send `display on` (AF).";
    if (!isPowered(panel, registers))
        return "The charge pump is off, and this module has no other VCC. Send `charge-pump on` (8D 14).";
    if (panel.chip->colour && registers[Reg::DisplayMode] == code::allOff)
        return "On the SSD1351, A4 turns every dot off. Send `display-mode normal` (A6).";
    const std::vector<ScannedRow> rows = Glass(panel, controller).rows;
    if (std::none_of(rows.begin(), rows.end(), [](const ScannedRow& row) { return row.isDriven(); }))
        return "No scanned row reaches the glass. Check `multiplex`, `offset` and the COM pins.";
    return {};
}

} // namespace oledlab
