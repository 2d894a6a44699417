#include "widgets/design/design_canvas.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace oledlab {
namespace {

constexpr double gripRadius = 3.5;
constexpr double leastDragPixels = 3; ///< A click is seldom quite still.
constexpr int longNudge = 8;

Selection toggled(Selection selection, std::size_t index) {
    if (std::erase(selection, index) == 0)
        selection.insert(std::upper_bound(selection.begin(), selection.end(), index), index);
    return selection;
}

bool isClipboardKey(const QKeyEvent& key) {
    return key.matches(QKeySequence::Copy) || key.matches(QKeySequence::Cut) || key.matches(QKeySequence::Paste);
}

} // namespace

DesignCanvas::DesignCanvas(QWidget* parent) : GlassView(parent) {
    setAccessibleName(tr("Design canvas"));
    setAccessibleDescription(tr("Arrow keys move the selected elements by a dot, and with Shift by eight."));
    setFocusPolicy(Qt::StrongFocus);
    setTopMargin(Rulers::thickness - 6);
}

void DesignCanvas::setDraft(const Draft& draft) {
    draft_ = draft;
    viewport()->update();
}

void DesignCanvas::setTool(DrawingTool tool) {
    tool_ = tool;
    corners_.clear();
    viewport()->update();
    // The pencil's right button rubs out.
    setContextMenuPolicy(tool == DrawingTool::Pencil ? Qt::PreventContextMenu : Qt::CustomContextMenu);
    viewport()->setCursor(tool == DrawingTool::Select ? Qt::ArrowCursor : Qt::CrossCursor);
}

void DesignCanvas::setGrid(int spacing) {
    grid_ = spacing;
    viewport()->update();
}

void DesignCanvas::setFlat(bool isFlat) {
    isFlat_ = isFlat;
}

void DesignCanvas::setHandlesShown(bool shown) {
    if (std::exchange(handlesShown_, shown) != shown)
        viewport()->update();
}

QRectF DesignCanvas::rectOf(const Box& box) const {
    return {glassRect().topLeft() + QPointF(box.x * pitch().width(), box.y * pitch().height()),
            QSizeF(box.width * pitch().width(), box.height * pitch().height())};
}

QPointF DesignCanvas::gripPosition(const Element& element, const Grip& grip) const {
    if (grip.corner)
        return centreOf(grip.corner->x, grip.corner->y);
    // Outside the element, so that a small one can still be dragged.
    const QRectF box = rectOf(element.figure.bounds);
    return box.center() +
           QPointF(grip.across * (box.width() / 2 + gripRadius), grip.down * (box.height() / 2 + gripRadius));
}

std::optional<Grip> DesignCanvas::gripAt(QPointF position) const {
    for (const Grip& grip : draft_.only() ? gripsOf(*draft_.only()) : std::vector<Grip>{}) {
        const QPointF away = position - gripPosition(*draft_.only(), grip);
        if (std::max(std::abs(away.x()), std::abs(away.y())) <= gripRadius + 1)
            return grip;
    }
    return std::nullopt;
}

Qt::CursorShape DesignCanvas::cursorAt(QPointF position) const {
    if (!draft_.program)
        return Qt::ForbiddenCursor;
    const bool isFree = tool_ == DrawingTool::Select && !gripAt(position) && !draft_.elementAt(placeAt(position));
    if (const Guide* guide = rulers().guideAt(draft_.program->guides, position);
        rulers().contains(position) || (guide && isFree))
        return (guide ? guide->isUpright : position.y() >= Rulers::thickness) ? Qt::SplitHCursor : Qt::SplitVCursor;
    if (tool_ != DrawingTool::Select)
        return Qt::CrossCursor;
    const std::optional<Grip> grip = gripAt(position);
    if (!grip)
        return draft_.elementAt(placeAt(position)) ? Qt::SizeAllCursor : Qt::ArrowCursor;
    if (grip->corner)
        return Qt::CrossCursor;
    if (grip->across == 0 || grip->down == 0)
        return grip->down == 0 ? Qt::SizeHorCursor : Qt::SizeVerCursor;
    return grip->across == grip->down ? Qt::SizeFDiagCursor : Qt::SizeBDiagCursor;
}

void DesignCanvas::mousePressEvent(QMouseEvent* event) {
    const bool isLeft = event->button() == Qt::LeftButton;
    if (!draft_.program || event->buttons() != event->button() || (!isLeft && event->button() != Qt::RightButton))
        return;
    emit pressed();
    pressedAt_ = event->position();
    hasMoved_ = hasEdited_ = false;
    if (isLeft && pressOnGuide())
        return;
    if (tool_ == DrawingTool::Select) {
        pressToSelect(*event);
    } else if (tool_ == DrawingTool::Polygon) {
        if (isLeft)
            addCorner(Gesture(draft_, {.grid = grid_}, {}).snapped(placeAt(pressedAt_)));
    } else if (isLeft || tool_ == DrawingTool::Pencil) {
        gesture_.emplace(draft_, Gesture::Setup{.tool = tool_, .grid = grid_, .rubsOut = !isLeft}, placeAt(pressedAt_));
        if (tool_ == DrawingTool::Pencil)
            dragTo(*event);
    }
}

bool DesignCanvas::pressOnGuide() {
    const Guide* held = rulers().guideAt(draft_.program->guides, pressedAt_);
    const Qt::CursorShape shape = cursorAt(pressedAt_);
    if (shape == Qt::SplitHCursor || shape == Qt::SplitVCursor)
        guideDrag_ = {draft_, held, shape == Qt::SplitHCursor};
    return guideDrag_.has_value();
}

void DesignCanvas::dragGuideTo(QPointF position) {
    ScreenEditor editor = guideDrag_->start.editor();
    editor.setGuide(guideDrag_->held, rulers().guideFor(guideDrag_->isUpright, position));
    if (const Revision revision = guideDrag_->start.revision(editor); revision.text != draft_.text)
        emit revised(revision, std::exchange(hasEdited_, true));
}

/// A click on the first corner, or a second on the last, ends it.
void DesignCanvas::addCorner(DotPlace dot) {
    const auto isAt = [&](const DotPlace& corner) {
        return (centreOf(corner.x, corner.y) - centreOf(dot.x, dot.y)).manhattanLength() <= gripRadius;
    };
    if (!corners_.empty() && (isAt(corners_.front()) || isAt(corners_.back())))
        closePolygon();
    else
        corners_.push_back(hover_ = dot);
    viewport()->update();
}

void DesignCanvas::closePolygon() {
    if (corners_.size() < 2)
        return;
    try {
        emit revised(draft_.withAdded({polygonStatement(corners_)}), false);
    } catch (const ValueError& error) {
        setNotice(error.what());
    }
    emit toolFinished();
}

void DesignCanvas::pressToSelect(const QMouseEvent& event) {
    const DotPlace dot = placeAt(pressedAt_);
    const std::optional<Grip> grip = gripAt(pressedAt_);
    const std::optional<std::size_t> hit = draft_.elementAt(dot);
    const bool adds = event.modifiers().testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier);
    if (!grip && hit && (adds || !draft_.isSelected(*hit)))
        emit selected(adds ? toggled(draft_.selection, *hit) : Selection{*hit});
    else if (!grip && !hit && !adds)
        emit selected({});

    if (event.button() != Qt::LeftButton)
        return;
    if (grip || (hit && !adds)) {
        gesture_.emplace(draft_, Gesture::Setup{.grip = grip, .grid = grid_}, dot);
    } else if (!hit) {
        band_.emplace();
        beforeBand_ = draft_.selection;
    }
}

void DesignCanvas::dragTo(const QMouseEvent& event) {
    if (!draft_.program)
        return;
    try {
        const Revision revision =
            gesture_->to(placeAt(event.position()), event.modifiers().testFlag(Qt::ShiftModifier));
        if (revision.text != draft_.text)
            emit revised(revision, std::exchange(hasEdited_, true));
    } catch (const ValueError& error) {
        setNotice(error.what());
    }
}

void DesignCanvas::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() == Qt::NoButton) {
        gesture_.reset();
        band_.reset();
        guideDrag_.reset();
    }
    hover_ = placeAt(event->position());
    if (!corners_.empty())
        viewport()->update();
    if (!gesture_ && !band_ && !guideDrag_)
        heldCursor_ = cursorAt(event->position());
    viewport()->setCursor(heldCursor_);
    hasMoved_ = hasMoved_ || (event->position() - pressedAt_).manhattanLength() >= leastDragPixels;
    if (guideDrag_ && hasMoved_) {
        dragGuideTo(event->position());
    } else if (gesture_ && (hasMoved_ || tool_ == DrawingTool::Pencil)) {
        dragTo(*event);
    } else if (band_ && hasMoved_) {
        const DotPlace from = placeAt(pressedAt_);
        const DotPlace to = placeAt(event->position());
        band_ = Box{from.x, from.y, 1, 1} | Box{to.x, to.y, 1, 1};
        const Selection inside = draft_.elementsInside(*band_);
        Selection all;
        std::set_union(inside.begin(), inside.end(), beforeBand_.begin(), beforeBand_.end(), std::back_inserter(all));
        emit selected(all);
        viewport()->update();
    }
}

void DesignCanvas::mouseReleaseEvent(QMouseEvent* event) {
    if (event->buttons() != Qt::NoButton)
        return;
    const DrawingTool used = tool_;
    const bool drewShape = gesture_ && used != DrawingTool::Select && used != DrawingTool::Pencil;
    if (drewShape)
        dragTo(*event);
    gesture_.reset();
    band_.reset();
    guideDrag_.reset();
    viewport()->update();
    if (drewShape)
        emit toolFinished();
    if (drewShape && used == DrawingTool::Text)
        emit textEditWanted();
}

void DesignCanvas::mouseDoubleClickEvent(QMouseEvent* event) {
    mousePressEvent(event);
    if (tool_ != DrawingTool::Select)
        return;
    if (draft_.only() && draft_.only()->is("text")) {
        emit textEditWanted();
    } else if (const std::optional<Revision> base = draft_.baseElementAt(placeAt(event->position())); base && band_) {
        band_.reset();
        emit revised(*base, false);
    }
}

bool DesignCanvas::event(QEvent* event) {
    // The window's own Cut, Copy and Paste are the script pane's.
    if (event->type() == QEvent::ShortcutOverride && isClipboardKey(*static_cast<QKeyEvent*>(event))) {
        event->accept();
        return true;
    }
    return GlassView::event(event);
}

void DesignCanvas::escape() {
    if (gesture_ && hasEdited_)
        emit revised(gesture_->start().moved(0, 0), true);
    else if (!gesture_)
        emit selected({});
    gesture_.reset();
    emit toolFinished();
}

void DesignCanvas::keyPressEvent(QKeyEvent* event) {
    const int step = event->modifiers().testFlag(Qt::ShiftModifier) ? longNudge : 1;
    const auto axis = [&](int less, int more) {
        return event->key() == less ? -step : event->key() == more ? step : 0;
    };
    const DotPlace nudge{axis(Qt::Key_Left, Qt::Key_Right), axis(Qt::Key_Up, Qt::Key_Down)};
    if (event->key() == Qt::Key_Escape) {
        escape();
    } else if (!corners_.empty() && (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)) {
        closePolygon();
    } else if (gesture_ || !draft_.program) {
        event->ignore();
    } else if (event->matches(QKeySequence::Paste)) {
        emit pasteWanted();
    } else if (isClipboardKey(*event) && !draft_.selection.empty()) {
        emit copyWanted();
        if (event->matches(QKeySequence::Cut))
            emit revised(draft_.withoutSelection(), false);
    } else if ((nudge.x != 0 || nudge.y != 0) && !draft_.selection.empty()) {
        emit revised(draft_.moved(nudge.x, nudge.y), event->isAutoRepeat());
    } else {
        GlassView::keyPressEvent(event);
    }
}

void DesignCanvas::paintGrid(QPainter& painter, int spacing, const QColor& colour) const {
    const QRectF glass = glassRect();

    for (int x = 0; x <= draft_.program->panel.width; x += spacing)
        painter.fillRect(QRectF(std::round(glass.left() + x * pitch().width()), glass.top(), 1, glass.height()),
                         colour);
    for (int y = 0; y <= draft_.program->panel.height; y += spacing)
        painter.fillRect(QRectF(glass.left(), std::round(glass.top() + y * pitch().height()), glass.width(), 1),
                         colour);
}

void DesignCanvas::paintCorners(QPainter& painter) const {
    QPolygonF path;
    for (const DotPlace& corner : corners_)
        path << centreOf(corner.x, corner.y);
    if (!path.isEmpty())
        painter.drawPolygon(path << centreOf(hover_.x, hover_.y));
}

void DesignCanvas::paintOverlay(QPainter& painter) const {
    if (!draft_.program || !handlesShown_)
        return;
    // The glass is black in either theme, and amber stands out from its blue and its white.
    const QColor amber(0xFF, 0xB0, 0x30);
    painter.setRenderHint(QPainter::Antialiasing, false);
    if (isFlat_ && pitch().width() >= 3)
        paintGrid(painter, 1, QColor(96, 96, 96, pitch().width() >= 6 ? 110 : 50));
    if (grid_ > 1)
        paintGrid(painter, grid_, isFlat_ ? QColor(128, 160, 255, 130) : QColor(255, 255, 255, 46));
    painter.setPen(amber);
    paintCorners(painter);
    for (const Element* element : draft_.selected())
        if (!element->is("line") || !draft_.only() || element->number("locked") != 0)
            painter.drawRect(rectOf(element->figure.bounds).adjusted(-1, -1, 0, 0));
    if (band_ && !band_->isEmpty()) {
        painter.setBrush(QColor(amber.red(), amber.green(), amber.blue(), 40));
        painter.drawRect(rectOf(*band_));
    }
    painter.setPen(Qt::black);
    painter.setBrush(amber);
    const QPointF corner(gripRadius, gripRadius);
    for (const Grip& grip : draft_.only() ? gripsOf(*draft_.only()) : std::vector<Grip>{})
        painter.drawRect(QRectF(-corner, corner).translated(gripPosition(*draft_.only(), grip)));
    rulers().paint(painter, palette(), draft_.program->guides, draft_.bounds());
}

} // namespace oledlab
