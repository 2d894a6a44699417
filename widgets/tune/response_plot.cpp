#include "widgets/tune/response_plot.h"

#include "widgets/common/look.h"

#include <QMouseEvent>
#include <QPainter>
#include <QStyle>

namespace oledlab {
namespace {

constexpr int mostCurvePoints = 48;
constexpr std::array curveInks{look::Ink::Warning, look::Ink::Accent, look::Ink::Keyword};
constexpr std::array curveStyles{Qt::SolidLine, Qt::DashLine, Qt::DotLine};

bool isForDimMode(Reg reg) {
    return reg >= Reg::DimContrast && reg <= Reg::DimBrightness;
}

} // namespace

ResponsePlot::ResponsePlot(const Panel& panel, const Field& field, const QWidget& slider)
    : panel_(panel), field_(field), slider_(slider) {
    setMouseTracking(true);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.88);
    setFont(small);
    setAccessibleName(tr("What this setting does across its range"));
    QString help = tr("Estimates for a half-lit screen, across this slider's range. Each curve starts from zero at the "
                      "bottom.\nSolid: luminance. Dashed: supply current. Dotted: ");
    help += showsLeak() ? tr("the light that leaks into the dark dots of a column.")
                        : tr("the ghost in the row after a lit one.");
    if (field.reg == Reg::Phase1 || field.reg == Reg::Phase2)
        help += tr("\nA longer phase lengthens each row's period but not the time for which it is lit, so once the "
                   "dots are charged it dims the panel.");
    setToolTip(help);
}

bool ResponsePlot::suits(const Command& command, const Field& field) {
    const bool isStoredOnly = field.reg >= Reg::PrechargeSpeedA && field.reg <= Reg::PrechargeSpeedC;
    return field.choices.empty() && !isStoredOnly &&
           (command.topic <= Topic::Vcomh || command.topic == Topic::Clock || command.topic == Topic::ColourBalance ||
            isForDimMode(field.reg));
}

void ResponsePlot::showRegisters(const Registers& registers) {
    registers_ = isForDimMode(field_.reg) ? registers.with(Reg::Display, code::dim) : registers;
    update();
}

std::array<double, 3> ResponsePlot::responseTo(const LightModel& model, int code) const {
    const DriveFigures under = driveFigures(model, registers_.with(field_.reg, code));
    return {under.luminance, under.milliamps, showsLeak() ? under.leakShare : under.ghostShare};
}

QStringList ResponsePlot::figures() const {
    const auto [luminance, milliamps, stray] =
        responseTo(LightModel(panel_), hovered_.value_or(registers_[field_.reg]));
    return {tr("%1 cd/m²").arg(look::figure(luminance)), tr("%1 mA").arg(look::figure(milliamps)),
            (showsLeak() ? tr("leak %1 %") : tr("ghost %1 %")).arg(100 * stray, 0, 'f', 2)};
}

QSize ResponsePlot::sizeHint() const {
    return {100, 3 * fontMetrics().height()};
}

QRectF ResponsePlot::area() const {
    const double inset = style()->pixelMetric(QStyle::PM_SliderLength) / 2.0; // So that it lines up with the handle.
    return QRectF(0, 0, slider_.width(), height()).adjusted(inset, 2, -inset, -2);
}

void ResponsePlot::paintEvent(QPaintEvent* /*event*/) {
    const int first = field_.range.first, span = std::max(1, field_.lastCode() - first);
    const int steps = std::min(span, mostCurvePoints);
    const QRectF box = area();
    const auto xOf = [&](int code) { return box.left() + box.width() * std::clamp(code - first, 0, span) / span; };
    const LightModel model(panel_);
    std::array<QPolygonF, 3> curves;
    for (int step = 0; step <= steps; ++step) {
        const int code = first + step * span / steps;
        const std::array<double, 3> values = responseTo(model, code);
        for (std::size_t index = 0; index < curves.size(); ++index)
            curves[index] << QPointF(xOf(code), values[index]);
    }

    QPainter painter(this);
    painter.fillRect(box.adjusted(0, -2, 0, 2), palette().color(QPalette::Base));
    painter.setPen(palette().color(QPalette::PlaceholderText));
    const double marked = xOf(hovered_.value_or(registers_[field_.reg]));
    painter.drawLine(QPointF(marked, 0), QPointF(marked, height()));
    painter.setRenderHint(QPainter::Antialiasing);
    // The tops differ, so that flat curves do not hide each other. A ghost too faint to see stays low.
    constexpr std::array tops{1.0, 0.7, 0.85}, leastScales{1e-9, 1e-9, 0.002};
    const QStringList labels = figures();
    for (std::size_t index = 0; index < curves.size(); ++index) {
        const double scale = std::max(curves[index].boundingRect().bottom(), leastScales[index]);
        for (QPointF& point : curves[index])
            point.setY(box.bottom() - tops[index] * box.height() * point.y() / scale);
        painter.setPen(QPen(look::colour(curveInks[index], palette()), 1.5, curveStyles[index]));
        painter.drawPolyline(curves[index]);
        const int line = static_cast<int>(index);
        painter.drawText(QRect(0, line * height() / 3, width(), height() / 3), Qt::AlignRight, labels[line]);
    }
}

void ResponsePlot::mouseMoveEvent(QMouseEvent* event) {
    const double share = std::clamp((event->position().x() - area().left()) / area().width(), 0.0, 1.0);
    hovered_ = field_.range.first + qRound(share * (field_.lastCode() - field_.range.first));
    update();
}

void ResponsePlot::leaveEvent(QEvent* /*event*/) {
    hovered_.reset();
    update();
}

} // namespace oledlab
