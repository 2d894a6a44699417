#include "chip/drawing.h"

#include <cmath>

namespace oledlab {
namespace {

constexpr CellShape inkShape = shapeOf(CellFormat::ThreeBytes65k);

template <typename Level>
Cell colourOf(Level level) {
    return {inkShape.decode(0, level(0)), inkShape.decode(1, level(1)), inkShape.decode(2, level(2))};
}

/// What corners in the wrong order do is not known; here they draw nothing.
Box drawingArea(const Registers& set) {
    return {set[Reg::DrawFirstColumn], set[Reg::DrawFirstRow], set[Reg::DrawLastColumn] - set[Reg::DrawFirstColumn] + 1,
            set[Reg::DrawLastRow] - set[Reg::DrawFirstRow] + 1};
}

/// Which dots a sloping line takes is not known; here they are the nearest.
void drawLine(const Registers& set, const Cell& ink, std::uint32_t line, Ram& ram) {
    const int across = set[Reg::LineColumn2] - set[Reg::LineColumn1], down = set[Reg::LineRow2] - set[Reg::LineRow1];
    const int steps = std::max(std::abs(across), std::abs(down));
    for (int step = 0; step <= steps; ++step) {
        const auto along = [&](Reg start, int length) {
            return static_cast<int>(std::lround(set[start] + 1.0 * length * step / std::max(steps, 1)));
        };
        ram.setCell(set, {along(Reg::LineColumn1, across), along(Reg::LineRow1, down)}, ink, line);
    }
}

/// What an overlap does is not known; here the whole source is read first.
void copyArea(const Registers& set, Ram& ram) {
    const Box area = drawingArea(set);
    const Ram before = ram;
    area.forEachDot([&](int column, int row) {
        const Cell cell = before.cell(set, {column, row});
        const Cell copy =
            colourOf([&](std::size_t field) { return cell[field] ^ (set[Reg::CopyInverted] ? 0x3F : 0); });
        ram.setCell(set, {column - area.x + set[Reg::CopyColumn], row - area.y + set[Reg::CopyRow]}, copy,
                    before.writer(set, {column, row}));
    });
}

} // namespace

void drawInRam(Effect effect, const Registers& registers, std::uint32_t line, Ram& ram) {
    const auto inkAt = [&](Reg first) { return colourOf([&](int field) { return registers[first + field]; }); };
    const Box area = drawingArea(registers);
    if (effect == Effect::DrawLine) {
        drawLine(registers, inkAt(Reg::Ink), line, ram);
    } else if (effect == Effect::CopyArea) {
        copyArea(registers, ram);
    } else if (effect == Effect::DimArea) {
        area.forEachDot([&](int column, int row) {
            const Cell cell = ram.cell(registers, {column, row});
            const Cell dimmed =
                colourOf([&](std::size_t field) { return cell[field] < 16 ? cell[field] : cell[field] / 4; });
            ram.setCell(registers, {column, row}, dimmed, ram.writer(registers, {column, row}));
        });
    } else {
        const bool clears = effect == Effect::ClearArea;
        const Cell edge = clears ? Cell{} : inkAt(Reg::Ink), fill = clears ? Cell{} : inkAt(Reg::FillInk);
        area.forEachDot([&](int column, int row) {
            const bool isInside = area.shrunk(1).contains(column, row);
            if (!isInside || clears || registers[Reg::Fill])
                ram.setCell(registers, {column, row}, isInside ? fill : edge, line);
        });
    }
}

} // namespace oledlab
