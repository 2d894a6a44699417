#include "widgets/inspect/ram_view.h"

#include "widgets/common/look.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace oledlab {
namespace {

constexpr QRgb windowInk = 0x35B5EE;
constexpr QRgb pointerInk = 0xFF4FA3;
constexpr QRgb unwrittenInk = 0xC98A1B;
constexpr QRgb offGlassInk = 0x3A4048;
constexpr QMargins ramMargins(34, 20, 12, 48);

QRgb mixed(QRgb a, QRgb b, int percentOfB) {
    const auto mix = [&](int (*channel)(QRgb)) {
        return (channel(a) * (100 - percentOfB) + channel(b) * percentOfB) / 100;
    };
    return qRgb(mix(qRed), mix(qGreen), mix(qBlue));
}

} // namespace

RamView::RamView(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("RAM"));
    setMouseTracking(true);
}

void RamView::showState(const Panel& panel, const Controller& controller) {
    const Chip& chip = *panel.chip;
    const Registers& registers = controller.registers();
    const Ram& ram = controller.ram();
    const RamLayout& layout = chip.ram;
    cell_ = {layout.dotsAcross, layout.dotsDown};

    Mask shown(layout.dots());
    for (const ScannedRow& row : Glass(panel, controller).rows) {
        for (int index = 0; row.isDriven() && index < panel.segmentCount(); ++index) {
            const RamDot dot = dotBehind(chip, registers, panel.segmentAt(index), row.ramRow);
            shown.at(dot.x, dot.y) = 1;
        }
    }
    cells_ = QImage(shown.box.width, shown.box.height, QImage::Format_RGB32);
    shown.box.forEachDot([&](int x, int y) {
        const RamDot dot = dotAtAddress(chip, registers, x, y);
        const auto level = [&](int colour) {
            return widenTo8(ram.levelAt(layout.hasColour() ? panel.planeOfColour(colour) : 0, dot), layout.bitsPerDot);
        };
        QRgb colour = qRgb(level(0), level(1), level(2));
        if (ram.writer(dot) == 0)
            colour = mixed(colour, unwrittenInk, 70);
        if (!shown.at(dot.x, dot.y))
            colour = mixed(colour, offGlassInk, 70);
        cells_.setPixel(x, y, colour);
    });

    const Pointer& pointer = controller.pointer();
    const bool keepsColumn = !usesWindow(chip, registers) && registers[Reg::AddressMode] == code::vertical;
    const bool keepsRow = !usesWindow(chip, registers) && !keepsColumn;
    const Pointer first{keepsColumn ? pointer.column : registers[Reg::ColumnStart],
                        keepsRow ? pointer.row : registers[Reg::RowStart]};
    const Pointer last{keepsColumn ? pointer.column : registers[Reg::ColumnEnd],
                       keepsRow ? pointer.row : registers[Reg::RowEnd]};
    const auto dotsOf = [&](Pointer at) {
        return QRect(QPoint(at.column * cell_.width(), at.row * cell_.height()), cell_);
    };
    window_ = (dotsOf(first) | dotsOf(last)) & cells_.rect();
    pointer_ = dotsOf(pointer);
    summary_ = (layout.hasPages() ? tr("Columns %1-%2, pages %3-%4; pointer at column %5, page %6")
                                  : tr("Columns %1-%2, rows %3-%4; pointer at column %5, row %6"))
                   .arg(first.column)
                   .arg(last.column)
                   .arg(first.row)
                   .arg(last.row)
                   .arg(pointer.column)
                   .arg(pointer.row);
    setAccessibleDescription(summary_);
    update();
}

QTransform RamView::cellsToPixels() const {
    const QRectF room = rect().marginsRemoved(ramMargins);
    const double fitting = std::min(room.width() / cells_.width(), room.height() / cells_.height());
    const double scale = fitting >= 3 ? std::floor(fitting) : fitting;
    return QTransform::fromTranslate(std::floor(room.center().x() - scale * cells_.width() / 2),
                                     std::floor(room.center().y() - scale * cells_.height() / 2))
        .scale(scale, scale);
}

QPointF RamView::centreOf(int column, int row) const {
    return cellsToPixels().map(QPointF(column + 0.5, row + 0.5));
}

void RamView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), palette().color(QPalette::Window).darker(125));
    if (cells_.isNull())
        return;
    const QTransform transform = cellsToPixels();
    painter.drawImage(transform.mapRect(QRectF(cells_.rect())), cells_);
    paintAxes(painter);
    paintLegend(painter);
    painter.setPen(QPen(QColor(windowInk), 2));
    painter.drawRect(transform.mapRect(QRectF(window_)));
    painter.setPen(QPen(QColor(pointerInk), 2));
    painter.drawRect(transform.mapRect(QRectF(pointer_)).adjusted(-1, -1, 1, 1));
}

void RamView::paintAxes(QPainter& painter) const {
    const QTransform transform = cellsToPixels();
    painter.setPen(palette().color(QPalette::PlaceholderText));
    for (int column = 0; column < cells_.width(); column += 16 * std::max(1, cell_.width() / 2))
        painter.drawText(transform.map(QPointF(column, 0)) + QPointF(0, -5), QString::number(column / cell_.width()));
    const int spacing = cell_.height() > 1 ? cell_.height() : 16;
    for (int row = 0; row < cells_.height(); row += spacing) {
        const QPointF corner = transform.map(QPointF(0, row));
        painter.drawText(QRectF(corner - QPointF(36, 0), QSizeF(30, 20)), Qt::AlignRight,
                         QString::number(row / cell_.height()));
    }
}

void RamView::paintLegend(QPainter& painter) const {
    const std::array<std::pair<QRgb, QString>, 4> entries{{{windowInk, tr("Window")},
                                                           {pointerInk, tr("Pointer")},
                                                           {unwrittenInk, tr("Never written")},
                                                           {offGlassInk, tr("Off the glass")}}};
    constexpr int swatchRoom = 30;
    int total = 0;
    for (const auto& [ink, title] : entries)
        total += swatchRoom + fontMetrics().horizontalAdvance(title);
    const int top = qRound(cellsToPixels().map(QPointF(0, cells_.height())).y()) + 6;
    painter.setPen(palette().color(QPalette::WindowText));
    painter.drawText(QRect(0, top, width(), 20), Qt::AlignCenter, summary_);
    int left = (width() - total) / 2;
    for (const auto& [ink, title] : entries) {
        painter.fillRect(left + 8, top + 25, 10, 10, QColor(ink));
        painter.drawText(QRect(left + 23, top + 20, width(), 20), Qt::AlignVCenter, title);
        left += swatchRoom + fontMetrics().horizontalAdvance(title);
    }
}

bool RamView::event(QEvent* event) {
    if ((event->type() == QEvent::MouseMove || event->type() == QEvent::MouseButtonPress) && !cells_.isNull()) {
        const auto* mouse = static_cast<QMouseEvent*>(event);
        const QPointF place = cellsToPixels().inverted().map(mouse->position());
        QPoint cell(static_cast<int>(std::floor(place.x())), static_cast<int>(std::floor(place.y())));
        if (!cells_.rect().contains(cell))
            cell = {-1, -1};
        emit hovered(cell.x(), cell.y());
        if (mouse->button() == Qt::LeftButton && cell.x() >= 0)
            emit clicked(cell.x(), cell.y());
    } else if (event->type() == QEvent::Leave) {
        emit hovered(-1, -1);
    }
    return QWidget::event(event);
}

} // namespace oledlab
