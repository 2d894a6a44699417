#pragma once

#include "chip/grey_table.h"
#include "widgets/tune/field_control.h"

class QDoubleSpinBox;
class QSpinBox;

namespace oledlab {

/// A grey table as a curve, set by a gamma value or by dragging. It always rises.
class CurveEditor : public FieldControl {
    Q_OBJECT

public:
    explicit CurveEditor(const GreyLimits& limits);
    void showRegisters(const Registers& registers) override;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void propose(const GreyTable& table, bool continues);
    void paintCurve();
    QRectF plotArea() const;

    GreyLimits limits_;
    QWidget* plot_;
    QDoubleSpinBox* gamma_;
    QSpinBox* top_;
    GreyTable table_{};
    GreyTable beforeDrag_{};
    int dragged_ = 0;
    bool dragging_ = false;
};

} // namespace oledlab
