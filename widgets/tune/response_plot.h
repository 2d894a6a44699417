#pragma once

#include "panel/readouts.h"

#include <QWidget>

namespace oledlab {

/// What one drive setting does across its range, with the others as they are: three curves, and their figures.
class ResponsePlot : public QWidget {
    Q_OBJECT

public:
    using Panel = oledlab::Panel;

    /// The curves lie under the slider, and the figures beside them. The panel must outlive it.
    ResponsePlot(const Panel& panel, const Field& field, const QWidget& slider);
    static bool suits(const Command& command, const Field& field);

    void showRegisters(const Registers& registers);
    /// For the code under the mouse, or else the present one.
    QStringList figures() const;
    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    /// Luminance, current, and the share of light in dark dots.
    std::array<double, 3> responseTo(const LightModel& model, int code) const;
    bool showsLeak() const { return field_.reg == Reg::Vcomh; }
    QRectF area() const;

    const Panel& panel_;
    const Field& field_;
    const QWidget& slider_;
    Registers registers_;
    std::optional<int> hovered_;
};

} // namespace oledlab
