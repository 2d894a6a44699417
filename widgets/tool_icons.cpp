#include "widgets/tool_icons.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>

namespace oledlab {
namespace {

/// Draws in a square from -8 to 8, with the pen set.
using IconStrokes = std::function<void(QPainter&)>;

class StrokeEngine : public QIconEngine {
public:
    explicit StrokeEngine(IconStrokes strokes) : strokes_(std::move(strokes)) {}

    QIconEngine* clone() const override { return new StrokeEngine(strokes_); }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap result(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        paint(&painter, result.rect(), mode, state);
        return result;
    }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const auto group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(QRectF(rect).center());
        painter->scale(rect.width() / 16.0, rect.height() / 16.0);
        painter->setPen(QPen(QApplication::palette().color(group, QPalette::ButtonText), 1.3, Qt::SolidLine,
                             Qt::RoundCap, Qt::RoundJoin));
        strokes_(*painter);
        painter->restore();
    }

private:
    IconStrokes strokes_;
};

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
    return QIcon(new StrokeEngine([tool](QPainter& painter) { drawTool(painter, tool); }));
}

QIcon imageIcon() {
    return QIcon(new StrokeEngine([](QPainter& painter) {
        painter.drawRect(QRectF(-6.5, -5.5, 13, 11));
        painter.drawPolyline(QPolygonF({{-6.5, 3.5}, {-2.5, -0.5}, {1, 3}, {3, 1}, {6.5, 4}}));
        painter.drawEllipse(QPointF(2.8, -2.3), 0.8, 0.8);
    }));
}

} // namespace oledlab
