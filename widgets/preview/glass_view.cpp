#include "widgets/preview/glass_view.h"

#include "panel/darkness.h"
#include "panel/light.h"
#include "widgets/common/look.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QScreen>
#include <QScrollBar>

#include <cmath>

namespace oledlab {
namespace {

constexpr int borderDots = 3; ///< Of dark glass round the dots, where their glow falls.
constexpr int bezelWidth = 7;
constexpr int padding = bezelWidth + 8;
constexpr int captionHeight = 22;

} // namespace

GlassView::GlassView(QWidget* parent) : QAbstractScrollArea(parent) {
    setFrameShape(QFrame::NoFrame);
    setAccessibleName(tr("Glass"));
    setMinimumSize(160, 110);
    viewport()->setMouseTracking(true);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);
    horizontalScrollBar()->setSingleStep(24);
    verticalScrollBar()->setSingleStep(24);
}

void GlassView::showState(const Panel& panel, const Controller& controller, const QString& whyDark) {
    showLight(panel, LightModel(panel).shine(controller),
              whyDark.isEmpty() ? look::text(oledlab::whyDark(panel, controller)) : whyDark);
}

void GlassView::showMap(const Panel& panel, Bitmap map) {
    showLight(panel, {});
    map_ = std::move(map);
    viewport()->update();
}

void GlassView::moveWith(GlassView& other) {
    partner_ = &other;
    other.partner_ = this;
}

void GlassView::lead() {
    // One that is hidden has no size to scroll in.
    if (!partner_ || !partner_->isVisible() || !isVisible() || partner_->isLeading_)
        return;
    const QScopedValueRollback leading(isLeading_, true);
    partner_->setZoom(zoom_);
    partner_->horizontalScrollBar()->setValue(horizontalScrollBar()->value());
    partner_->verticalScrollBar()->setValue(verticalScrollBar()->value());
}

void GlassView::scrollContentsBy(int /*across*/, int /*down*/) {
    viewport()->update();
    lead();
}

void GlassView::showEvent(QShowEvent* /*event*/) {
    if (partner_)
        partner_->lead();
}

void GlassView::showLight(const Panel& panel, DotMap<float> light, const QString& whyDark) {
    const QString reason = QString(whyDark).remove('`');
    if (!map_ && light == light_ && reason == darkReason_ && panel == panel_)
        return;
    map_.reset();
    panel_ = panel;
    light_ = std::move(light);
    darkReason_ = reason;
    updateScrollBars();
    viewport()->update();
}

void GlassView::setCaption(const QString& caption, bool warns) {
    captionWarns_ = warns;
    if (std::exchange(caption_, caption) != caption)
        viewport()->update();
}

void GlassView::setNotice(const QString& notice) {
    if (const QString words = look::forWindow(notice); std::exchange(notice_, words) != words) {
        updateScrollBars();
        viewport()->update();
    }
}

QRect GlassView::noticeRect() const {
    if (notice_.isEmpty())
        return {};
    // Problems has the whole of a long one.
    const int text = fontMetrics().boundingRect(QRect(0, 0, width() - 24, 0), Qt::TextWordWrap, notice_).height();
    return {0, 0, width(),
            std::min(text, std::max(1, height() / 4 / fontMetrics().lineSpacing()) * fontMetrics().lineSpacing()) + 12};
}

void GlassView::setZoom(int zoom) {
    zoomAbout(zoom, QRectF(viewport()->rect()).center());
}

void GlassView::zoomAbout(int zoom, QPointF fixed) {
    if (zoom == zoom_)
        return;
    const QRectF before = glassRect();
    zoom_ = zoom;
    updateScrollBars();
    const QRectF after = glassRect();
    const QPointF drift =
        after.topLeft() + (fixed - before.topLeft()) * after.width() / std::max(1.0, before.width()) - fixed;
    horizontalScrollBar()->setValue(horizontalScrollBar()->value() + qRound(drift.x()));
    verticalScrollBar()->setValue(verticalScrollBar()->value() + qRound(drift.y()));
    viewport()->update();
    lead();
    emit zoomChanged(zoom);
}

int GlassView::nextZoom(bool larger) const {
    const double shown = pitch().width();
    if (larger)
        return *std::upper_bound(zoomSteps.begin(), zoomSteps.end() - 1, shown);
    return *std::prev(std::lower_bound(zoomSteps.begin() + 1, zoomSteps.end(), shown));
}

QSizeF GlassView::pitch() const {
    if (zoom_ > 0 || !panel_.chip)
        return QSizeF(1, 1) * std::max(zoom_, 1);
    const QSizeF millimetres(panel_.pitchMm[0], panel_.pitchMm[1]);
    if (zoom_ == actualSize)
        return millimetres * screen()->physicalDotsPerInch() / 25.4;
    const double across = (width() - 2.0 * padding) / ((panel_.width + 2 * borderDots) * millimetres.width());
    const double down = (height() - 2.0 * padding - captionHeight - topMargin_ - noticeRect().height()) /
                        ((panel_.height + 2 * borderDots) * millimetres.height());
    return millimetres * std::min(across, down);
}

QRectF GlassView::glassRect() const {
    const QSizeF size(pitch().width() * panel_.width, pitch().height() * panel_.height);
    const auto start = [](const QScrollBar* bar, double room, double length) {
        return std::floor((room + bar->maximum() - length) / 2) - bar->value();
    };
    // It makes way for a notice only as far as it must, so that a slip in typing seldom moves it.
    const double belowNotice = notice_.isEmpty() ? -1e9
                                                 : noticeRect().height() + padding + borderDots * pitch().height() -
                                                       verticalScrollBar()->value();
    return {{start(horizontalScrollBar(), viewport()->width(), size.width()),
             std::max(std::floor(belowNotice),
                      start(verticalScrollBar(), viewport()->height() - captionHeight + topMargin_, size.height()))},
            size};
}

QPointF GlassView::centreOf(int x, int y) const {
    return glassRect().topLeft() + QPointF((x + 0.5) * pitch().width(), (y + 0.5) * pitch().height());
}

DotPlace GlassView::placeAt(QPointF position) const {
    const auto dots = [](double value) { return static_cast<int>(std::clamp(std::floor(value), -1000.0, 1000.0)); };
    const QPointF inside = position - glassRect().topLeft();
    return {dots(inside.x() / pitch().width()), dots(inside.y() / pitch().height())};
}

void GlassView::updateScrollBars() {
    const auto setRange = [&](QScrollBar* bar, double length, int room) {
        bar->setRange(0, zoom_ == fit ? 0 : std::max(0, qRound(length) + 2 * padding - room));
        bar->setPageStep(room);
    };
    setRange(horizontalScrollBar(), pitch().width() * (panel_.width + 2 * borderDots), viewport()->width());
    setRange(verticalScrollBar(), pitch().height() * (panel_.height + 2 * borderDots),
             viewport()->height() - captionHeight - topMargin_ - noticeRect().height());
}

void GlassView::resizeEvent(QResizeEvent* /*event*/) {
    updateScrollBars();
}

bool GlassView::viewportEvent(QEvent* event) {
    if (event->type() == QEvent::MouseMove || event->type() == QEvent::MouseButtonPress) {
        const auto* mouse = static_cast<QMouseEvent*>(event);
        if (mouse->buttons() == Qt::MiddleButton) {
            const QPoint moved = mouse->pos() - std::exchange(pannedFrom_, mouse->pos());
            if (event->type() == QEvent::MouseMove) {
                horizontalScrollBar()->setValue(horizontalScrollBar()->value() - moved.x());
                verticalScrollBar()->setValue(verticalScrollBar()->value() - moved.y());
            }
            return true;
        }
        const auto [x, y] = placeAt(mouse->position());
        const QPoint dot = QRect(0, 0, panel_.width, panel_.height).contains(x, y) ? QPoint(x, y) : QPoint(-1, -1);
        viewport()->setCursor(dot.x() < 0 ? Qt::ArrowCursor : Qt::CrossCursor);
        emit hovered(dot.x(), dot.y());
        if (mouse->button() == Qt::LeftButton && dot.x() >= 0)
            emit clicked(dot.x(), dot.y());
    } else if (event->type() == QEvent::Leave) {
        emit hovered(-1, -1);
    } else if (event->type() == QEvent::Wheel) {
        const auto* wheel = static_cast<QWheelEvent*>(event);
        if (wheel->modifiers().testFlag(Qt::ControlModifier) && wheel->angleDelta().y() != 0) {
            zoomAbout(nextZoom(wheel->angleDelta().y() > 0), wheel->position());
            return true;
        }
    }
    return QAbstractScrollArea::viewportEvent(event);
}

void GlassView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    painter.fillRect(viewport()->rect(), palette().color(QPalette::Window).darker(125));
    if (!panel_.chip)
        return;
    const QSizeF border = pitch() * borderDots;
    const QRectF window =
        glassRect().adjusted(-border.width(), -border.height(), border.width(), border.height()).toAlignedRect();
    const QRectF bezel = window.adjusted(-bezelWidth, -bezelWidth, bezelWidth, bezelWidth);

    // Only the rim: filling what the dots will cover would cost as much as the dots.
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(QColor(0x2E, 0x32, 0x38), bezelWidth + 1));
    painter.drawRoundedRect(bezel.adjusted(4, 4, -4, -4), 3, 3);
    painter.setPen(QColor(0x4C, 0x52, 0x5A));
    painter.drawRoundedRect(bezel.adjusted(0.5, 0.5, -0.5, -0.5), 7, 7);
    paintDots(painter, window);
    painter.save();
    paintOverlay(painter);
    painter.restore();

    painter.setPen(QColor(0xA0, 0xA8, 0xB2));
    painter.drawText(window.intersected(viewport()->rect()).adjusted(12, 0, -12, 0), Qt::AlignCenter | Qt::TextWordWrap,
                     darkReason_);
    const QString size = tr("%1 × %2 mm")
                             .arg(panel_.width * panel_.pitchMm[0], 0, 'f', 1)
                             .arg(panel_.height * panel_.pitchMm[1], 0, 'f', 1);
    const QString name = look::text(panel_.name), chip = look::text(panel_.chip->name);
    const QString caption =
        caption_.isEmpty() ? name + "  ·  " + (name.contains(chip) ? "" : chip + "  ·  ") + size : caption_;
    // A label stays in view when the glass is zoomed past the edges.
    const QRectF strip(0,
                       caption_.isEmpty() ? bezel.bottom() + 2
                                          : std::min<double>(bezel.bottom() + 2, viewport()->height() - captionHeight),
                       viewport()->width(), captionHeight);
    painter.fillRect(strip, palette().color(QPalette::Window).darker(125));
    painter.setPen(captionWarns_ ? look::colour(look::Ink::Warning, palette())
                                 : palette().color(QPalette::PlaceholderText));
    painter.drawText(strip, Qt::AlignCenter, fontMetrics().elidedText(caption, Qt::ElideRight, viewport()->width()));

    if (!notice_.isEmpty()) {
        painter.fillRect(noticeRect(), palette().color(QPalette::Base));
        painter.setPen(look::colour(look::Ink::Error, palette()));
        painter.drawText(noticeRect().adjusted(12, 6, -12, -6), Qt::AlignHCenter | Qt::TextWordWrap, notice_);
    }
}

void GlassView::paintDots(QPainter& painter, const QRectF& window) const {
    if (map_) {
        painter.fillRect(window, Qt::black);
        painter.drawImage(glassRect(), look::imageOver(*map_));
        return;
    }
    const double ratio = devicePixelRatioF();
    const QRectF visible = window.intersected(viewport()->rect());
    const QRect pixels = QRectF(visible.topLeft() * ratio, visible.size() * ratio).toAlignedRect();
    if (pixels.isEmpty())
        return;
    const QPointF origin = glassRect().topLeft() * ratio - pixels.topLeft();
    const Bitmap dots = paintGlass(panel_, light_,
                                   {pixels.width(), pixels.height(), origin.x(), origin.y(), pitch().width() * ratio,
                                    pitch().height() * ratio, true, !captionWarns_});

    painter.drawImage(QRectF(QPointF(pixels.topLeft()) / ratio, QSizeF(pixels.size()) / ratio), look::imageOver(dots));
}

} // namespace oledlab
