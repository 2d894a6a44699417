#include "widgets/tune/curve_editor.h"

#include "widgets/common/look.h"

#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QMouseEvent>
#include <QPainter>

namespace oledlab {

CurveEditor::CurveEditor(const GreyLimits& limits)
    : limits_(limits), plot_(new QWidget), gamma_(new QDoubleSpinBox), top_(new QSpinBox) {
    plot_->setObjectName("curve");
    plot_->setAccessibleName(tr("Grey curve"));
    plot_->setToolTip(tr("Pulse width against grey level. Drag to move a point."));
    plot_->setMinimumHeight(130);
    plot_->setCursor(Qt::CrossCursor);
    plot_->installEventFilter(this);
    gamma_->setObjectName("gamma");
    gamma_->setRange(0.3, 3);
    gamma_->setSingleStep(0.1);
    top_->setObjectName("widest");
    top_->setRange((limits_.entries - 1) * limits_.step, limits_.widest);
    top_->setSuffix(tr(" clocks"));
    top_->setToolTip(tr("The pulse of the brightest level. Wider gives finer dark steps, and a lower frame rate."));

    auto* form = look::flush<QFormLayout>(this);
    form->addRow(plot_);
    form->addRow(tr("Gamma"), gamma_);
    form->addRow(tr("Level %1").arg(limits_.highestLevel), top_);
    for (QAbstractSpinBox* box : std::array<QAbstractSpinBox*, 2>{gamma_, top_}) {
        box->setKeyboardTracking(false);
        ignoreWheelUnlessFocused(box);
    }
    const auto fromGamma = [this] { propose(limits_.gammaTable(gamma_->value(), top_->value()), false); };
    connect(gamma_, &QDoubleSpinBox::valueChanged, this, fromGamma);
    connect(top_, &QSpinBox::valueChanged, this, fromGamma);
}

void CurveEditor::showRegisters(const Registers& registers) {
    const GreyTable table = limits_.tableOf(registers);
    if (std::exchange(table_, table) == table)
        return;
    const QSignalBlocker quietGamma(gamma_);
    const QSignalBlocker quietTop(top_);
    top_->setValue(table.back());
    if (limits_.gammaTable(gamma_->value(), table.back()) != table)
        gamma_->setValue(limits_.nearestGamma(table));
    plot_->update();
}

void CurveEditor::propose(const GreyTable& table, bool continues) {
    FieldChanges changes;
    for (const int width : table)
        changes.emplace_back(Reg::Grey1 + static_cast<int>(changes.size()), static_cast<Byte>(width));
    emit changed(changes, continues);
}

QRectF CurveEditor::plotArea() const {
    return QRectF(plot_->rect()).adjusted(4, 4, -4, -4);
}

bool CurveEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Paint) {
        paintCurve();
        return true;
    }
    if (!isEnabled() || (event->type() != QEvent::MouseButtonPress && event->type() != QEvent::MouseMove))
        return false;
    const QRectF area = plotArea();
    const QPointF position = static_cast<QMouseEvent*>(event)->position();
    if (event->type() == QEvent::MouseButtonPress) {
        dragged_ =
            std::clamp(qRound((position.x() - area.left()) / area.width() * limits_.entries), 1, limits_.entries) - 1;
        beforeDrag_ = table_;
        dragging_ = false;
    }
    const GreyTable table = limits_.withWidth(beforeDrag_, dragged_,
                                              qRound((area.bottom() - position.y()) / area.height() * limits_.widest));
    if (table != table_)
        propose(table, std::exchange(dragging_, true));
    return true;
}

void CurveEditor::paintCurve() {
    QPainter painter(plot_);
    const QRectF area = plotArea();
    painter.fillRect(plot_->rect(), palette().color(QPalette::Base));
    painter.setPen(palette().color(QPalette::Mid));
    for (int quarter = 1; quarter < 4; ++quarter) {
        const QPointF crossing = area.topLeft() + QPointF(area.width(), area.height()) * quarter / 4;
        painter.drawLine(QLineF(crossing.x(), area.top(), crossing.x(), area.bottom()));
        painter.drawLine(QLineF(area.left(), crossing.y(), area.right(), crossing.y()));
    }
    QPolygonF curve({area.bottomLeft()});
    for (const int width : table_)
        curve << area.bottomLeft() + QPointF(area.width() * static_cast<double>(curve.size()) / limits_.entries,
                                             -area.height() * width / limits_.widest);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(look::colour(look::Ink::Accent, palette()), 2));
    painter.drawPolyline(curve);
}

} // namespace oledlab
