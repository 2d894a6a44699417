#include "panel/origin.h"

#include <fmt/core.h>

namespace oledlab {

Origin originOfDot(const Panel& panel, const Controller& controller, int x, int y) {
    const std::string place = fmt::format("x {}, y {} (SEG{}, COM{}): ", x, y, panel.segmentAt(x), panel.comAt(y));
    const ScannedRow row = scanRows(controller)[static_cast<std::size_t>(panel.comAt(y))];
    if (!row.isDriven())
        return {place + "this row is never scanned"};
    const Origin cell =
        originOfRam(controller, remapped(*panel.chip, controller.registers(), panel.segmentAt(x)), row.ramRow);
    return {place + cell.text, cell.line};
}

Origin originOfRam(const Controller& controller, int column, int row) {
    const Ram& ram = controller.ram();
    const int segment = remapped(controller.chip(), controller.registers(), column);
    const bool colour = controller.chip().colour;
    const std::uint32_t line = ram.writer(colour ? row : row / 8, segment);
    const std::string cell =
        colour ? fmt::format("row {}, column {}, levels {} {} {}", row, column, ram.cells(0, row)[segment],
                             ram.cells(1, row)[segment], ram.cells(2, row)[segment])
               : fmt::format("page {}, column {}, bit {} of {:02X}", row / 8, column, row % 8,
                             ram.cells(0, row / 8)[segment]);
    return {cell + (line == 0 ? ", never written" : fmt::format(", from line {}", line)), line};
}

} // namespace oledlab
