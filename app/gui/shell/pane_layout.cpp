#include "app/gui/shell/pane_layout.h"

#include <QDockWidget>
#include <QEvent>
#include <QScreen>
#include <QSettings>
#include <QTimer>

#include <QLayout>
#include <QStringEncoder>

namespace oledlab {

namespace {

/// A pane that has nothing to show disables its entry in the menu.
bool isAvailable(const QDockWidget* pane) {
    return pane->toggleViewAction()->isEnabled();
}

} // namespace

PaneLayout::PaneLayout(QMainWindow& window) : QObject(&window), window_(window) {
    window.setCorner(Qt::BottomLeftCorner, Qt::BottomDockWidgetArea);
    window.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    window.setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
    window.setDockOptions(window.dockOptions() | QMainWindow::GroupedDragging);
    window.installEventFilter(this);
}

QDockWidget* PaneLayout::add(const char* name, const QString& title, QWidget* widget, Qt::DockWidgetArea area) {
    auto* pane = new QDockWidget(title, &window_);
    pane->setObjectName(name);
    pane->setWidget(widget);
    panes_.emplace_back(pane, area);
    // Among tabs, a title bar says the same twice; the tab can be dragged in its place.
    auto* none = new QWidget(pane);
    const auto fitTitle = [&window = window_, pane, none] {
        const bool hasTab =
            !pane->isFloating() && !std::ranges::all_of(window.tabifiedDockWidgets(pane), &QWidget::isHidden);
        pane->setTitleBarWidget(hasTab ? none : nullptr);
    };
    connect(pane, &QDockWidget::visibilityChanged, none, fitTitle);
    connect(pane, &QDockWidget::topLevelChanged, none, fitTitle);
    return pane;
}

void PaneLayout::reset() {
    std::map<Qt::DockWidgetArea, QDockWidget*> firsts;
    for (const auto& [pane, area] : panes_) {
        pane->setFloating(false);
        window_.addDockWidget(area, pane);
        // At once, since panes side by side would make the window grow.
        if (const auto [first, isNew] = firsts.try_emplace(area, pane); !isNew)
            window_.tabifyDockWidget(first->second, pane);
        pane->setVisible(isAvailable(pane));
    }
    for (const auto& [area, first] : firsts)
        first->raise();
    shares_ = {{Qt::LeftDockWidgetArea, 0.29}, {Qt::RightDockWidgetArea, 0.22}, {Qt::BottomDockWidgetArea, 0.22}};
    applyShares();
}

void PaneLayout::restore() {
    const QSettings settings;
    reset();
    window_.layout()->activate();
    if (!window_.restoreGeometry(settings.value("window/geometry").toByteArray()))
        window_.resize(QSize(1500, 860).boundedTo(window_.screen()->availableSize() - QSize(0, 40)));
    applyShares();
    const QByteArray state = settings.value("window/state").toByteArray();
    if (!window_.restoreState(state))
        return;
    for (const auto& [pane, area] : panes_)
        if (!isAvailable(pane))
            pane->hide();
    shares_.clear(); // They are read once it is on show.
    // A pane that is newer than the stored layout joins the tabs of its area. The state holds names in UTF-16.
    const auto isStored = [&](const QDockWidget* pane) {
        return state.contains(QByteArray(QStringEncoder(QStringEncoder::Utf16BE)(pane->objectName())));
    };
    for (const auto& [pane, area] : panes_) {
        if (isStored(pane))
            continue;
        window_.addDockWidget(area, pane);
        for (const auto& [other, home] : panes_) {
            if (isStored(other) && !other->isFloating() && window_.dockWidgetArea(other) == area) {
                window_.tabifyDockWidget(other, pane);
                other->raise();
                break;
            }
        }
    }
}

void PaneLayout::store() const {
    QSettings settings;
    settings.setValue("window/geometry", window_.saveGeometry());
    settings.setValue("window/state", window_.saveState());
}

QList<QDockWidget*> PaneLayout::shownIn(Qt::DockWidgetArea area) const {
    QList<QDockWidget*> shown;
    for (const auto& [pane, home] : panes_)
        if (!pane->isHidden() && !pane->isFloating() && window_.dockWidgetArea(pane) == area &&
            (!window_.isVisible() || pane->x() >= 0))
            shown << pane;
    return shown;
}

void PaneLayout::noteShares() {
    shares_.clear();
    for (const auto area : {Qt::LeftDockWidgetArea, Qt::RightDockWidgetArea, Qt::BottomDockWidgetArea})
        if (const QList<QDockWidget*> shown = shownIn(area); shown.size() == 1)
            shares_[area] = area == Qt::BottomDockWidgetArea ? 1.0 * shown[0]->height() / window_.height()
                                                             : 1.0 * shown[0]->width() / window_.width();
}

void PaneLayout::applyShares() {
    for (const auto& [area, share] : shares_) {
        const bool isAcross = area != Qt::BottomDockWidgetArea;
        if (const QList<QDockWidget*> shown = shownIn(area); !shown.isEmpty())
            window_.resizeDocks({shown[0]}, {qRound(share * (isAcross ? window_.width() : window_.height()))},
                                isAcross ? Qt::Horizontal : Qt::Vertical);
    }
}

bool PaneLayout::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize)
        applyShares();
    // The window itself gets the mouse only on the bars between its panes.
    else if (event->type() == QEvent::MouseButtonRelease || (event->type() == QEvent::Show && shares_.empty()))
        QTimer::singleShot(0, this, &PaneLayout::noteShares);
    return false;
}

} // namespace oledlab
