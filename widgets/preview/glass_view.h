#pragma once

#include "panel/painter.h"

#include <QAbstractScrollArea>
#include <QPointer>

namespace oledlab {

/// A panel in its bezel.
class GlassView : public QAbstractScrollArea {
    Q_OBJECT

public:
    using Panel = oledlab::Panel; // and not QFrame's

    /// A zoom is one of these, or a whole number of pixels a dot.
    static constexpr int fit = 0;
    static constexpr int actualSize = -1;
    static constexpr std::array zoomSteps{1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

    explicit GlassView(QWidget* parent = nullptr);

    /// `whyDark` takes the place of the usual reason.
    void showState(const Panel& panel, const Controller& controller, const QString& whyDark = {});
    /// In place of a state: light that is not as the eye would see it now, or a flat picture of one pixel a dot.
    void showLight(const Panel& panel, DotMap<float> light, const QString& whyDark = {});
    void showMap(const Panel& panel, Bitmap map);
    /// `warns` marks a picture that is not what the eye would see.
    void setCaption(const QString& caption, bool warns = false);
    /// Keeps the zoom and the scrolling of the two alike.
    void moveWith(GlassView& other);
    /// Why the picture is not of the present script.
    void setNotice(const QString& notice);
    const QString& notice() const { return notice_; }
    void setZoom(int zoom);
    int zoom() const { return zoom_; }
    /// The zoom step next to what is shown, larger or smaller.
    int nextZoom(bool larger) const;

    /// The dots' area, in the viewport.
    QRectF glassRect() const;
    QPointF centreOf(int x, int y) const;
    /// Which may be off the glass.
    DotPlace placeAt(QPointF position) const;

signals:
    /// -1, -1 off the glass.
    void hovered(int x, int y);
    void clicked(int x, int y);
    void zoomChanged(int zoom);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void scrollContentsBy(int across, int down) override;
    bool viewportEvent(QEvent* event) override;
    /// Over the dots, and under the caption and the notice.
    virtual void paintOverlay(QPainter& /*painter*/) const {}
    /// The size of a dot's cell, in the viewport.
    QSizeF pitch() const;

    /// Keeps this much of the top free, for an overlay.
    void setTopMargin(int pixels) { topMargin_ = pixels; }

private:
    QRect noticeRect() const;
    void zoomAbout(int zoom, QPointF fixed);
    void updateScrollBars();
    void lead();
    void paintDots(QPainter& painter, const QRectF& window) const;

    Panel panel_;
    DotMap<float> light_;
    std::optional<Bitmap> map_;
    QString caption_;
    bool captionWarns_ = false;
    QString notice_;
    QString darkReason_;
    int zoom_ = fit;
    int topMargin_ = 0;
    QPoint pannedFrom_;
    QPointer<GlassView> partner_;
    bool isLeading_ = false;
};

} // namespace oledlab
