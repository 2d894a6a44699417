#include "widgets/hardware/wiring_diagram.h"

#include "widgets/common/look.h"

#include <QPainter>
#include <QRegularExpression>

namespace oledlab {
namespace {

constexpr int diagramPadding = 5, railRoom = 18;

/// A pin's number stays with its name, and a figure with its unit.
QString unbroken(const std::string& text) {
    static const QRegularExpression afterNumber(R"(\b(\d+) (?!to|and))");
    return look::text(text).replace(afterNumber, "\\1\u00A0");
}

bool isRail(const Wire& wire) {
    return wire.source == Wire::Source::Ground || wire.source == Wire::Source::Supply;
}

/// Each rail leaves the bridge once, and the other pins that are tied to it join it further down.
bool startsAtBridge(const std::vector<Wire>& wires, const Wire& wire) {
    return wire.source == Wire::Source::Pin ||
           (isRail(wire) && &*std::ranges::find(wires, wire.source, &Wire::source) == &wire);
}

} // namespace

WiringDiagram::WiringDiagram(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Wiring diagram"));
    QSizePolicy policy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
}

void WiringDiagram::setWires(std::vector<Wire> wires) {
    wires_ = std::move(wires);
    // The bridge's box must end above what does not come from it.
    std::stable_partition(wires_.begin(), wires_.end(),
                          [](const Wire& wire) { return wire.source != Wire::Source::Outside; });
    QStringList lines;
    for (const Wire& wire : wires_)
        lines << tr("%1: from %2 to %3")
                     .arg(look::text(wire.signal), look::text(wire.bridgePin), look::text(wire.modulePin));
    setAccessibleDescription(lines.join('\n'));
    setVisible(!wires_.empty());
    updateGeometry();
    update();
}

std::vector<WiringDiagram::Row> WiringDiagram::rowsFor(int width) const {
    const int side = std::min(width * 32 / 100, 16 * fontMetrics().averageCharWidth() + 40);
    const auto heightOf = [&](const std::string& text, int room) {
        return fontMetrics().boundingRect(0, 0, room, 0, Qt::TextWordWrap, unbroken(text)).height();
    };
    const int inBox = side - 2 * diagramPadding - 1, between = width - 2 * side - railRoom - diagramPadding;
    std::vector<Row> rows;
    int top = fontMetrics().height() + 2 * diagramPadding;
    for (const Wire& wire : wires_) {
        const int height = std::max({heightOf(wire.bridgePin, inBox), heightOf(wire.modulePin, inBox),
                                     fontMetrics().height() * 3 / 2}) +
                           diagramPadding;
        top += wire.source == Wire::Source::Outside ? diagramPadding : 0;
        // The signal is named above its wire, and a name of two lines needs more room there.
        top += heightOf(wire.signal, between) - fontMetrics().height();
        rows.push_back({{0, top, side, height}, {width - side - 1, top, side, height}});
        top += height;
    }
    return rows;
}

int WiringDiagram::heightForWidth(int width) const {
    return wires_.empty() ? 0 : rowsFor(width).back().module.bottom() + 2;
}

void WiringDiagram::paintEvent(QPaintEvent* /*event*/) {
    const std::vector<Row> rows = rowsFor(width());
    if (rows.empty())
        return;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QColor ink = palette().color(QPalette::Text);
    const auto drawPart = [&](QRect box, const QString& title) {
        box.setTop(0);
        painter.setPen(palette().color(QPalette::Mid));
        painter.setBrush(palette().base());
        painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, 0, 0), 4, 4);
        QFont bold = font();
        bold.setBold(true);
        painter.setFont(bold);
        painter.setPen(ink);
        painter.drawText(box.adjusted(0, diagramPadding, 0, 0), Qt::AlignHCenter, title);
        painter.setFont(font());
    };
    const auto outside = std::ranges::count(wires_, Wire::Source::Outside, &Wire::source);
    drawPart((rows.rbegin() + outside)->bridge, tr("Bridge"));
    drawPart(rows.back().module, tr("Module"));

    std::map<Wire::Source, int> railTops;
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const Wire& wire = wires_[index];
        const auto& [left, right] = rows[index];
        const int y = left.center().y() + 1, railX = left.right() + (wire.source == Wire::Source::Ground ? 8 : 16);
        const bool joinsRail = isRail(wire) && !startsAtBridge(wires_, wire);
        const QColor colour = wire.source == Wire::Source::Ground   ? ink
                              : wire.source == Wire::Source::Supply ? look::colour(look::Ink::Error, palette())
                              : wire.source == Wire::Source::Pin    ? look::colour(look::Ink::Accent, palette())
                                                                    : look::colour(look::Ink::Warning, palette());
        painter.setPen(QPen(colour, 2));
        painter.setBrush(colour);
        painter.drawLine(joinsRail ? railX : left.right(), y, right.left(), y);
        painter.drawEllipse(QPoint(right.left(), y), 2, 2);
        painter.drawEllipse(QPoint(joinsRail ? railX : left.right(), y), 2, 2);
        if (const int top = railTops.try_emplace(wire.source, y).first->second; joinsRail) {
            painter.drawLine(railX, top, railX, y);
            painter.drawEllipse(QPoint(railX, top), 2, 2);
        }

        painter.drawText(QRect(QPoint(left.right() + railRoom, 0), QPoint(right.left() - 4, y - 2)),
                         Qt::AlignBottom | Qt::AlignRight | Qt::TextWordWrap, look::text(wire.signal));
        painter.setPen(wire.source == Wire::Source::Outside ? colour : ink);
        const QMargins margins(diagramPadding, 0, diagramPadding + 1, 0);
        if (!joinsRail)
            painter.drawText(left - margins, Qt::TextWordWrap | Qt::AlignVCenter | Qt::AlignRight,
                             unbroken(wire.bridgePin));
        painter.setPen(ink);
        painter.drawText(right.translated(2, 0) - margins, Qt::TextWordWrap | Qt::AlignVCenter,
                         unbroken(wire.modulePin));
    }
}

} // namespace oledlab
