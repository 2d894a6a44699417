#include "widgets/design/tool_icons.h"

#include "widgets/common/look.h"

#include <QPainter>

namespace oledlab {
namespace {

void drawTool(QPainter& painter, DrawingTool tool) {
    const QRectF box(-6.5, -4.5, 13, 9);
    switch (tool) {
    case DrawingTool::Select:
        painter.setBrush(painter.pen().brush());
        painter.drawPolygon(QPolygonF({{-4, -6}, {4, 1}, {0.3, 1.5}, {2.3, 5.7}, {1.3, 6.2}, {-1, 2}, {-4, 4.5}}));
        break;
    case DrawingTool::Text:
        painter.drawPolyline(QPolygonF({{-5, -3.5}, {-5, -5.5}, {5, -5.5}, {5, -3.5}}));
        painter.drawLines(QList<QLineF>{{0, -5.5, 0, 5.5}, {-2, 5.5, 2, 5.5}});
        break;
    case DrawingTool::Line: painter.drawLine(QLineF(-5.5, 5.5, 5.5, -5.5)); break;
    case DrawingTool::Rectangle: painter.drawRect(box); break;
    case DrawingTool::RoundedRectangle: painter.drawRoundedRect(box, 3.5, 3.5); break;
    case DrawingTool::Circle: painter.drawEllipse(QPointF(), 5.8, 5.8); break;
    case DrawingTool::Bar:
        painter.drawRect(QRectF(-7, -3.5, 14, 7));
        painter.fillRect(QRectF(-5.3, -1.8, 6.5, 3.6), painter.pen().brush());
        break;
    case DrawingTool::Pencil:
        painter.drawPolygon(QPolygonF({{-6, 6}, {-5, 2}, {3, -6}, {6, -3}, {-2, 5}}));
        painter.drawLine(QLineF(1, -4, 4, -1));
        break;
    }
}

} // namespace

QIcon toolIcon(DrawingTool tool) {
    return look::drawnIcon([tool](QPainter& painter) { drawTool(painter, tool); });
}

QIcon imageIcon() {
    return look::drawnIcon([](QPainter& painter) {
        painter.drawRect(QRectF(-6.5, -5.5, 13, 11));
        painter.drawPolyline(QPolygonF({{-6.5, 3.5}, {-2.5, -0.5}, {1, 3}, {3, 1}, {6.5, 4}}));
        painter.drawEllipse(QPointF(2.8, -2.3), 0.8, 0.8);
    });
}

} // namespace oledlab
