#pragma once

#include "script/program.h"

#include <QPalette>
#include <QRectF>

namespace oledlab {

/// The rulers along the top and the left of a view of the glass, and the guides that come out of them.
struct Rulers {
    static constexpr int thickness = 16;

    QRect view;
    QRectF glass;
    QSizeF pitch;

    bool contains(QPointF position) const { return position.x() < thickness || position.y() < thickness; }
    /// The guide whose line passes here, or null.
    const Guide* guideAt(const std::vector<Guide>& guides, QPointF position) const;
    /// The guide that a drag to here leaves: none if that is off the glass.
    std::optional<Guide> guideFor(bool isUpright, QPointF position) const;
    /// `marked` is shaded on both rulers.
    void paint(QPainter& painter, const QPalette& palette, const std::vector<Guide>& guides, const Box& marked) const;

private:
    double positionOf(bool across, int place) const;
};

} // namespace oledlab
