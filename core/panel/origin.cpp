#include "panel/origin.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

Origin originOf(const Controller& controller, RamDot dot) {
    const RamLayout& layout = controller.chip().ram;
    const Ram& ram = controller.ram();
    const int row = dot.y / layout.dotsDown;
    std::string text = fmt::format("{} {}, column {}, ", layout.rowName(), row,
                                   remapped(controller.chip(), controller.registers(), dot.x / layout.dotsAcross));
    if (layout.hasPages())
        text += fmt::format("bit {} of {:02X}", dot.y % layout.dotsDown, ram.bytes(0, row)[dot.x]);
    else if (layout.hasColour())
        text += fmt::format("levels {} {} {}", ram.levelAt(0, dot), ram.levelAt(1, dot), ram.levelAt(2, dot));
    else
        text += fmt::format("level {}", ram.levelAt(0, dot));
    const std::uint32_t line = ram.writer(dot);
    return {text + (line == 0 ? ", never written" : fmt::format(", from line {}", line)), line};
}

} // namespace

Origin originOfDot(const Panel& panel, const Controller& controller, int x, int y) {
    const int segment = panel.segmentAt(panel.wiring.segmentsRunDown ? y : x);
    const int com = panel.comAt(panel.wiring.segmentsRunDown ? x : y);
    const std::string place = fmt::format("x {}, y {} (SEG{}, COM{}): ", x, y, segment, com);
    const ScannedRow row = scanRows(controller)[static_cast<std::size_t>(com)];
    if (!row.isDriven())
        return {place + "this row is never scanned"};
    const Origin cell = originOf(controller, dotBehind(*panel.chip, controller.registers(), segment, row.ramRow));
    return {place + cell.text, cell.line};
}

Origin originOfRam(const Controller& controller, int x, int y) {
    return originOf(controller, dotAtAddress(controller.chip(), controller.registers(), x, y));
}

} // namespace oledlab
