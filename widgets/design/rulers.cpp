#include "widgets/design/rulers.h"

#include <QPainter>

#include <cmath>

namespace oledlab {

double Rulers::positionOf(bool across, int place) const {
    return std::round(across ? glass.left() + place * pitch.width() : glass.top() + place * pitch.height());
}

const Guide* Rulers::guideAt(const std::vector<Guide>& guides, QPointF position) const {
    const auto found = std::ranges::find_if(guides, [&](const Guide& guide) {
        return std::abs(positionOf(guide.isUpright, guide.place) - (guide.isUpright ? position.x() : position.y())) <=
               3;
    });
    return found == guides.end() ? nullptr : &*found;
}

std::optional<Guide> Rulers::guideFor(bool isUpright, QPointF position) const {
    const QPointF inside = position - glass.topLeft();
    const int place = qRound(isUpright ? inside.x() / pitch.width() : inside.y() / pitch.height());
    const bool isOnGlass =
        place >= 0 && place <= qRound(isUpright ? glass.width() / pitch.width() : glass.height() / pitch.height());
    return isOnGlass && (isUpright ? position.x() : position.y()) >= thickness ? std::optional(Guide{isUpright, place})
                                                                               : std::nullopt;
}

void Rulers::paint(QPainter& painter, const QPalette& palette, const std::vector<Guide>& guides,
                   const Box& marked) const {
    QFont small = painter.font();
    small.setPixelSize(9);
    painter.setFont(small);
    painter.setPen(palette.color(QPalette::WindowText));
    for (const bool across : {true, false}) {
        // A band from one place to another along the ruler, and from one depth to another.
        const auto band = [&](double from, double to, double near, double far) {
            return across ? QRectF(from, near, to - from, far - near) : QRectF(near, from, far - near, to - from);
        };
        painter.fillRect(band(0, across ? view.width() : view.height(), 0, thickness), palette.window());
        const Box span = across ? marked : marked.transposed();
        painter.fillRect(band(positionOf(across, span.x), positionOf(across, span.right()), 0, thickness),
                         QColor(0xFF, 0xB0, 0x30, 110));
        const double each = across ? pitch.width() : pitch.height();
        const auto step = [&](double leastPixels) {
            return 1 << std::clamp(static_cast<int>(std::ceil(std::log2(leastPixels / each))), 0, 8);
        };
        for (int place = 0; place <= qRound((across ? glass.width() : glass.height()) / each); place += step(5)) {
            const double at = positionOf(across, place);
            const bool isNumbered = place % step(30) == 0;
            painter.fillRect(band(at, at + 1, thickness - (isNumbered ? 12 : 4), thickness), palette.placeholderText());
            if (isNumbered)
                painter.drawText(across ? QPointF(at + 3, 10) : QPointF(0, at + 10), QString::number(place));
        }
    }
    painter.fillRect(0, 0, thickness, thickness, palette.window());
    for (const Guide& guide : guides) {
        const double at = positionOf(guide.isUpright, guide.place);
        painter.fillRect(guide.isUpright ? QRectF(at, 0, 1, view.height()) : QRectF(0, at, view.width(), 1),
                         QColor(0xFF, 0x50, 0xD0));
    }
}

} // namespace oledlab
