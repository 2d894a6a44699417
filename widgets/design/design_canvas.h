#pragma once

#include "edit/gesture.h"
#include "widgets/design/rulers.h"
#include "widgets/preview/glass_view.h"

namespace oledlab {

/// The glass, with a screen's handles over it. It changes nothing itself: it proposes revisions of the script.
class DesignCanvas : public GlassView {
    Q_OBJECT

public:
    using Box = oledlab::Box; // and not QFrame's

    explicit DesignCanvas(QWidget* parent = nullptr);

    /// With no program in it, nothing can be edited.
    void setDraft(const Draft& draft);
    void setTool(DrawingTool tool);
    /// In dots. What is drawn or dragged snaps to it; 1 is no grid.
    void setGrid(int spacing);
    /// In a flat view, a line runs between all dots.
    void setFlat(bool isFlat);
    /// Off while the glass shows something other than the screen.
    void setHandlesShown(bool shown);

    QPointF gripPosition(const Element& element, const Grip& grip) const;

signals:
    /// `continues` for each but the first of a drag.
    void revised(const oledlab::Revision& revision, bool continues);
    void selected(const oledlab::Selection& selection);
    void pressed();
    /// A shape has been drawn, or Escape pressed.
    void toolFinished();
    void textEditWanted();
    void copyWanted();
    void pasteWanted();

protected:
    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void paintOverlay(QPainter& painter) const override;

private:
    QRectF rectOf(const Box& box) const;
    std::optional<Grip> gripAt(QPointF position) const;
    Qt::CursorShape cursorAt(QPointF position) const;
    void pressToSelect(const QMouseEvent& event);
    void dragTo(const QMouseEvent& event);
    void escape();
    Rulers rulers() const { return {viewport()->rect(), glassRect(), pitch()}; }
    /// False if the press is on neither a ruler nor a guide.
    bool pressOnGuide();
    void dragGuideTo(QPointF position);
    void addCorner(DotPlace dot);
    void closePolygon();
    void paintGrid(QPainter& painter, int spacing, const QColor& colour) const;
    void paintCorners(QPainter& painter) const;

    Draft draft_;
    DrawingTool tool_ = DrawingTool::Select;
    int grid_ = 1;
    bool handlesShown_ = true;
    bool isFlat_ = false;
    std::vector<DotPlace> corners_; ///< Of the polygon in hand.
    DotPlace hover_;

    // Of the press in hand.
    std::optional<Gesture> gesture_;
    struct GuideDrag {
        Draft start;
        const Guide* held; ///< Null for a new one.
        bool isUpright;
    };
    std::optional<GuideDrag> guideDrag_;
    std::optional<Box> band_;
    Selection beforeBand_;
    QPointF pressedAt_;
    Qt::CursorShape heldCursor_ = Qt::ArrowCursor;
    bool hasMoved_ = false;
    bool hasEdited_ = false;
};

} // namespace oledlab
