#pragma once

#include "panel/glass.h"

#include <QWidget>

namespace oledlab {

/// RAM by column address and row, with the window, the pointer, unwritten cells and what is on the glass.
class RamView : public QWidget {
    Q_OBJECT

public:
    explicit RamView(QWidget* parent = nullptr);
    void showState(const Panel& panel, const Controller& controller);
    QPointF centreOf(int column, int row) const;

signals:
    /// Both are in dots; -1, -1 outside RAM.
    void hovered(int column, int row);
    void clicked(int column, int row);

protected:
    void paintEvent(QPaintEvent* event) override;
    bool event(QEvent* event) override;

private:
    QTransform cellsToPixels() const;
    void paintAxes(QPainter& painter) const;
    void paintLegend(QPainter& painter) const;

    QImage cells_;
    QRect window_;
    QRect pointer_;
    QString summary_;
    QSize cell_{1, 1}; ///< In dots.
};

} // namespace oledlab
