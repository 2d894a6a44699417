#include "widgets/design/tool_icons.h"

#include "graphics/draw/icons.h"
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
    case DrawingTool::Ellipse: painter.drawEllipse(QPointF(), 6.8, 4.3); break;
    case DrawingTool::Arc: painter.drawArc(QRectF(-6, -5, 12, 12), -30 * 16, 240 * 16); break;
    case DrawingTool::Polygon:
        painter.drawPolygon(QPolygonF({{-1, -6}, {6.5, -2}, {4, 6}, {-5, 5}, {-6.5, -2}}));
        break;
    case DrawingTool::Fill:
        painter.drawPolygon(QPolygonF({{-2, -6}, {4, 0}, {-1.5, 5.5}, {-7, 0}}));
        painter.setBrush(painter.pen().brush());
        painter.drawPolygon(QPolygonF({{4, 0}, {-1.5, 5.5}, {-7, 0}}));
        painter.drawEllipse(QPointF(5.8, 4.5), 0.8, 1.3);
        break;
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

QIcon dotsIcon(const Mask& dots) {
    return look::drawnIcon([dots](QPainter& painter) {
        const double side = 16.0 / dots.box.width;
        painter.setRenderHint(QPainter::Antialiasing, false);
        dots.box.forEachDot([&](int x, int y) {
            if (dots.at(x, y) != 0)
                painter.fillRect(QRectF(x * side - 8, y * side - 8, side, side), painter.pen().brush());
        });
    });
}

QIcon builtInIcon(std::string_view name) {
    return dotsIcon(std::ranges::find(icons(), name, &Icon::name)->mask(0, 0, true));
}

} // namespace oledlab
