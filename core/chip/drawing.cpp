// The commands that write RAM with no data.
#include "chip/controller.h"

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

/// Carries out a line, rectangle, copy, dim or clear command (SSD1331 section 9.2). Its coordinates are
/// addresses, and its colours are taken to pass through the colour swap as data does.
void Controller::draw(Effect effect) {
    const Registers& set = registers();
    const auto inkAt = [&](Reg first) { return colourOf([&](int field) { return set[first + field]; }); };
    const Box area = drawingArea(set);
    if (effect == Effect::DrawLine) {
        drawLine(set, inkAt(Reg::Ink), source_, ram_);
    } else if (effect == Effect::CopyArea) {
        copyArea(set, ram_);
    } else if (effect == Effect::DimArea) {
        area.forEachDot([&](int column, int row) {
            const Cell cell = ram_.cell(set, {column, row});
            const Cell dimmed =
                colourOf([&](std::size_t field) { return cell[field] < 16 ? cell[field] : cell[field] / 4; });
            ram_.setCell(set, {column, row}, dimmed, ram_.writer(set, {column, row}));
        });
    } else {
        const bool clears = effect == Effect::ClearArea;
        const Cell edge = clears ? Cell{} : inkAt(Reg::Ink), fill = clears ? Cell{} : inkAt(Reg::FillInk);
        area.forEachDot([&](int column, int row) {
            const bool isInside = area.shrunk(1).contains(column, row);
            if (!isInside || clears || set[Reg::Fill])
                ram_.setCell(set, {column, row}, isInside ? fill : edge, source_);
        });
    }
}

} // namespace oledlab
