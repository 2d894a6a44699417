#include "widgets/common/look.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDialog>
#include <QFontDatabase>
#include <QIconEngine>
#include <QPainter>
#include <QPlainTextEdit>

namespace oledlab::look {
namespace {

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

void drawSymbol(QPainter& painter, Symbol symbol) {
    QPen stroke = painter.pen();
    stroke.setWidth(2);
    painter.scale(symbol == Symbol::Start || symbol == Symbol::Back ? -1 : 1, 1);
    painter.setPen(Qt::NoPen);
    painter.setBrush(stroke.brush());
    switch (symbol) {
    case Symbol::Play: painter.drawPolygon(QPolygonF({{-4, -6}, {6, 0}, {-4, 6}})); break;
    case Symbol::Pause: painter.drawRects(QList<QRectF>{{-5, -5, 4, 10}, {1, -5, 4, 10}}); break;
    case Symbol::Start:
    case Symbol::End:
        painter.drawPolygon(QPolygonF({{-5, -5}, {3, 0}, {-5, 5}}));
        painter.drawRect(QRectF(3, -5, 2, 10));
        break;
    case Symbol::Back:
    case Symbol::Forward:
        painter.setPen(stroke);
        painter.drawPolyline(QPolygonF({{-2, -4.5}, {2.5, 0}, {-2, 4.5}}));
        break;
    case Symbol::Loop:
        painter.drawPolygon(QPolygonF({{1, -1}, {7, -1}, {7, -7}}));
        painter.setPen(stroke);
        painter.drawArc(QRectF(-5, -5, 10, 10), 40 * 16, 285 * 16);
        break;
    }
}

} // namespace

QColor colour(Ink ink, const QPalette& palette) {
    constexpr std::array<std::pair<QRgb, QRgb>, 7> lightAndDark{{{0x8839C9, 0xC79BF2},
                                                                 {0x0B62B8, 0x6CC4F5},
                                                                 {0x9A5200, 0xE8BE7A},
                                                                 {0x66707A, 0x8B95A1},
                                                                 {0xC62828, 0xFF7B72},
                                                                 {0x9A6700, 0xF0B84C},
                                                                 {0x0B7BC1, 0x35B5EE}}};
    const auto [light, dark] = lightAndDark[static_cast<std::size_t>(ink)];
    return palette.color(QPalette::Base).lightness() < 128 ? dark : light;
}

QFont monospace() {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    if (!QFontInfo(font).fixedPitch())
        font.setFamilies({"DejaVu Sans Mono", "Menlo", "Consolas", "monospace"});
    font.setPointSizeF(QApplication::font().pointSizeF());
    return font;
}

QIcon drawnIcon(IconStrokes strokes) {
    return QIcon(new StrokeEngine(std::move(strokes)));
}

QIcon icon(Symbol symbol) {
    return drawnIcon([symbol](QPainter& painter) { drawSymbol(painter, symbol); });
}

QLabel* note(const QString& text) {
    auto* label = new QLabel(text);
    QFont font = label->font();
    font.setPointSizeF(font.pointSizeF() * 0.92);
    label->setFont(font);
    label->setTextFormat(Qt::PlainText);
    label->setForegroundRole(QPalette::PlaceholderText);
    label->setWordWrap(true);
    return label;
}

QPlainTextEdit* listing(const QString& accessibleName) {
    auto* view = new QPlainTextEdit;
    view->setAccessibleName(accessibleName);
    view->setReadOnly(true);
    view->setFont(monospace());
    view->setLineWrapMode(QPlainTextEdit::NoWrap);
    return view;
}

QToolButton* menuButton(const QString& text, const QString& tip, QMenu* menu) {
    auto* button = new QToolButton;
    button->setText(text);
    button->setToolTip(tip);
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

void addButtons(QBoxLayout* row, const QList<QAction*>& actions, bool areFlat) {
    for (QAction* action : actions) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setAutoRaise(areFlat);
        row->addWidget(button);
    }
}

QDialogButtonBox* dialogButtons(QDialog* dialog, QDialogButtonBox::StandardButtons which) {
    auto* buttons = new QDialogButtonBox(which);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    return buttons;
}

QString seconds(std::chrono::nanoseconds time, int decimals) {
    return QString::number(std::chrono::duration<double>(time).count(), 'f', decimals) + " s";
}

QImage imageOver(const Bitmap& bitmap) {
    return {reinterpret_cast<const uchar*>(bitmap.values.data()), bitmap.box.width, bitmap.box.height,
            QImage::Format_RGB32};
}

QString figure(double value) {
    return QString::number(value, 'f', value == 0 || value >= 20 ? 0 : value >= 1 ? 1 : value >= 0.1 ? 2 : 3);
}

} // namespace oledlab::look
