#include "app/gui/shell/main_window.h"

#include "app/gui/shell/parts.h"
#include "widgets/common/banner.h"
#include "widgets/editor/script_edit.h"
#include "widgets/preview/glass_view.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QMenuBar>
#include <QMessageBox>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTabBar>
#include <QToolBar>
#include <QVBoxLayout>

namespace oledlab {

MainWindow::MainWindow() {
    buildFrame();
    addThemes(*this);
    editor_ = new ScriptEdit(document_.textDocument());
    glass_ = new GlassView;
    files_ = new FileCommands(*this);

    connect(&document_, &Document::opened, &player_, &Player::forgetPlace);
    connect(&document_, &Document::compiled, &player_, [this] {
        if (document_.isCurrent())
            player_.setTimeline(document_.timeline());
        else if (!document_.timeline())
            player_.clear();
    });
    connect(&document_, &Document::identityChanged, this, [this] {
        setWindowTitle(document_.title().replace("[*]", "[*][*]") + "[*] – oledlab");
        setWindowModified(document_.isModified());
    });
    for (const auto addPart :
         {addEditor, addPanelChooser, addPreview, addDesign, addProblems, addInspectors, addTuning, addPlayback,
          addReadouts, addHardware, addReceiving, addCaptures, addImport, addExports, addHelp})
        addPart(*this);
    menu(Menu::File).addSeparator();
    addCommand(Menu::File, "quit", tr("&Quit"), QKeySequence("Ctrl+Q"), [this] { close(); });
    for (QMenu* each : menus_)
        each->menuAction()->setVisible(!each->isEmpty());

    files_->openExample("welcome");
    addRecovery(*this);
    restoreLayout();
    editor_->setFocus();
}

MainWindow::~MainWindow() {
    // The parts use the document and the player, which go before QObject would delete the parts.
    document_.disconnect();
    player_.disconnect();
    while (!children().isEmpty() && children().back() != layout())
        delete children().back();
}

void MainWindow::buildFrame() {
    for (const QString& title :
         {tr("&File"), tr("&Edit"), tr("&View"), tr("&Panel"), tr("P&layback"), tr("H&ardware"), tr("&Help")})
        menus_.push_back(menuBar()->addMenu(title));
    panesMenu_ = menu(Menu::View).addMenu(tr("&Panes"));
    toolBar_ = addToolBar(tr("Toolbar"));
    toolBar_->setObjectName("toolbar");
    toolBar_->setMovable(false);
    toolBar_->toggleViewAction()->setVisible(false);
    toolBar_->layout()->setSpacing(6);
    statusBar()->setSizeGripEnabled(false);

    views_ = new QStackedWidget;
    viewTabs_ = new QTabBar(this);
    viewTabs_->setAccessibleName(tr("View"));
    viewTabs_->setDrawBase(false);
    viewTabs_->setUsesScrollButtons(false);
    connect(viewTabs_, &QTabBar::currentChanged, views_, &QStackedWidget::setCurrentIndex);
    setCentralWidget(new QWidget);
    centre_ = new QVBoxLayout(centralWidget());
    centre_->setContentsMargins({});
    centre_->setSpacing(0);
    centre_->addWidget(views_, 1);

    setCorner(Qt::BottomLeftCorner, Qt::BottomDockWidgetArea);
    setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
}

void MainWindow::restoreLayout() {
    const auto layOutAsNew = [this] {
        for (QDockWidget* pane : findChildren<QDockWidget*>()) {
            const auto area = pane->property("home").value<Qt::DockWidgetArea>();
            pane->setFloating(false);
            addDockWidget(area, pane);
            pane->show();
        }
        for (QDockWidget* pane : findChildren<QDockWidget*>())
            if (QDockWidget* first = firstPanes_[dockWidgetArea(pane)]; first != pane)
                tabifyDockWidget(first, pane);
        for (const auto& [area, first] : firstPanes_)
            first->raise();
        resizeDocks({firstPanes_[Qt::LeftDockWidgetArea], firstPanes_[Qt::RightDockWidgetArea]},
                    {width() * 27 / 100, width() * 22 / 100}, Qt::Horizontal);
        resizeDocks({firstPanes_[Qt::BottomDockWidgetArea]}, {height() / 5}, Qt::Vertical);
    };
    panesMenu_->addSeparator();
    panesMenu_->addAction(tr("&Reset Layout"), this, layOutAsNew)->setObjectName("resetLayout");

    const QSettings settings;
    if (!restoreGeometry(settings.value("window/geometry").toByteArray()))
        resize(QSize(1500, 860).boundedTo(screen()->availableSize() - QSize(0, 40)));
    layOutAsNew();
    restoreState(settings.value("window/state").toByteArray());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_->mayDiscard());
    if (event->isAccepted()) {
        QSettings settings;
        settings.setValue("window/geometry", saveGeometry());
        settings.setValue("window/state", saveState());
        emit closed();
    }
}

QAction* MainWindow::addCommand(Menu which, const char* name, const QString& text, const QKeySequence& shortcut,
                                const std::function<void()>& act) {
    QAction* action = menu(which).addAction(text, shortcut, this, [this, act] { attempt(act); });
    action->setObjectName(name);
    return action;
}

QDockWidget* MainWindow::addPane(const char* name, const QString& title, QWidget* widget, Qt::DockWidgetArea area) {
    auto* pane = new QDockWidget(title, this);
    pane->setObjectName(name);
    pane->setProperty("home", area);
    pane->setWidget(widget);
    firstPanes_.try_emplace(area, pane);
    panesMenu_->addAction(pane->toggleViewAction());
    // Among tabs, a title bar says the same twice; the tab can be dragged in its place.
    if (area == Qt::BottomDockWidgetArea || area == Qt::RightDockWidgetArea) {
        auto* none = new QWidget(pane);
        const auto fitTitle = [this, pane, none] {
            pane->setTitleBarWidget(pane->isFloating() || tabifiedDockWidgets(pane).isEmpty() ? nullptr : none);
        };
        connect(pane, &QDockWidget::visibilityChanged, none, fitTitle);
        connect(pane, &QDockWidget::topLevelChanged, none, fitTitle);
    }
    setDockOptions(dockOptions() | GroupedDragging);
    return pane;
}

void MainWindow::addView(const QString& title, QWidget* widget) {
    const int index = views_->addWidget(widget);
    viewTabs_->addTab(title);
    menu(Menu::View)
        .addAction(title, QKeySequence(QString("Ctrl+%1").arg(index + 1)), this,
                   [this, index] { viewTabs_->setCurrentIndex(index); })
        ->setObjectName("view " + title);
}

Banner* MainWindow::addBanner(const char* name) {
    auto* banner = new Banner;
    banner->setObjectName(name);
    centre_->insertWidget(0, banner);
    return banner;
}

void MainWindow::goToLine(std::uint32_t line, int column) {
    firstPanes_[Qt::LeftDockWidgetArea]->show();
    firstPanes_[Qt::LeftDockWidgetArea]->raise();
    document_.bringIntoExcerpt(line);
    editor_->goTo(line, column);
}

void MainWindow::report(const QString& problem) {
    QMessageBox box(QMessageBox::Warning, "oledlab", problem, QMessageBox::Ok, this);
    box.setTextFormat(Qt::PlainText);
    box.exec();
}

bool MainWindow::attempt(const std::function<void()>& act) {
    try {
        act();
        return true;
    } catch (const std::runtime_error& error) {
        report(QString::fromUtf8(error.what()));
        return false;
    }
}

void MainWindow::runInBackground(const QString& message, Job::Work work, const std::function<void()>& done) {
    Banner* banner = addBanner("job");
    auto* job = new Job(std::move(work), banner);
    banner->present(message, {{tr("Cancel"), [job] { job->cancel(); }}});
    banner->showProgress(0);
    connect(job, &Job::progressed, banner, &Banner::showProgress);
    const auto finish = [banner](const std::function<void()>& last) {
        banner->hide();
        last();
        banner->deleteLater();
    };
    connect(job, &Job::succeeded, this, [finish, done] { finish(done); });
    connect(job, &Job::failed, this, [this, finish](const QString& reason) { finish([&] { report(reason); }); });
    connect(job, &Job::wasCancelled, banner, &QObject::deleteLater);
}

} // namespace oledlab
