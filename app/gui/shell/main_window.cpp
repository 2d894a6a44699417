#include "app/gui/shell/main_window.h"

#include "app/gui/shell/pane_layout.h"
#include "app/gui/shell/parts.h"
#include "edit/panel_change.h"
#include "widgets/common/banner.h"
#include "widgets/common/look.h"
#include "widgets/editor/script_edit.h"
#include "widgets/preview/glass_view.h"

#include <QAbstractButton>
#include <QAbstractSpinBox>
#include <QApplication>
#include <QCloseEvent>
#include <QComboBox>
#include <QDockWidget>
#include <QLineEdit>
#include <QMenuBar>
#include <QMessageBox>
#include <QPointer>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTabBar>
#include <QTimer>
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
            player_.clear(panelNamedIn(document_.text(), document_.folder().value_or("")));
    });
    connect(&document_, &Document::identityChanged, this, [this] {
        setWindowTitle(document_.title().replace("[*]", "[*][*]") + "[*] – oledlab");
        setWindowModified(document_.isModified());
    });
    for (const auto addPart :
         {addEditor,  addPanelChooser, addPreview, addDesign,     addProblems, addValues,      addInspectors,
          addTuning,  addLadder,       addBurnIn,  addPlayback,   addReadouts, addHardware,    addReceiving,
          addRunning, addCaptures,     addImport,  addPasteOffer, addExports,  addDiskWatcher, addHelp})
        addPart(*this);
    menu(Menu::File).addSeparator();
    addCommand(Menu::File, "quit", tr("&Quit"), QKeySequence("Ctrl+Q"), [this] { close(); });
    for (QMenu* each : menus_)
        each->menuAction()->setVisible(!each->isEmpty());

    files_->openExample("welcome");
    addRecovery(*this);
    panesMenu_->addSeparator();
    panesMenu_->addAction(tr("&Reset Layout"), panes_, &PaneLayout::reset)->setObjectName("resetLayout");
    panes_->restore();
    editor_->setFocus();
}

MainWindow::~MainWindow() {
    // The parts use the document and the player, which go before QObject would delete the parts.
    document_.disconnect();
    player_.disconnect();
    // Those that are not widgets go first, since they run threads and timers that use the widgets.
    const QList<QPointer<QObject>> parts(children().begin(), children().end());
    for (const bool areWidgets : {false, true})
        for (const QPointer<QObject>& part : parts)
            if (part && part != layout() && part->isWidgetType() == areWidgets)
                delete part;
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
    centre_ = look::flush<QVBoxLayout>(centralWidget(), 0);
    centre_->addWidget(views_, 1);

    panes_ = new PaneLayout(*this);
}

bool MainWindow::mayStopWriting() {
    if (filesBeingWritten_ == 0)
        return true;
    QMessageBox box(QMessageBox::Question, "oledlab", tr("A file is still being written. If you quit now, it is lost."),
                    QMessageBox::Ok | QMessageBox::Discard | QMessageBox::Cancel, this);
    box.button(QMessageBox::Ok)->setText(tr("Quit &When It Is Done"));
    box.button(QMessageBox::Discard)->setText(tr("Quit &Now"));
    const int answer = box.exec();
    quitsAfterWriting_ = answer == QMessageBox::Ok;
    return answer == QMessageBox::Discard;
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(mayStopWriting() && files_->mayDiscard());
    if (event->isAccepted()) {
        panes_->store();
        emit closed();
    }
}

QAction* MainWindow::addCommand(Menu which, const char* name, const QString& text, const QKeySequence& shortcut,
                                const std::function<void()>& act) {
    QAction* action = menu(which).addAction(text, shortcut, this, [this, act] {
        finishTyping();
        attempt(act);
    });
    action->setObjectName(name);
    return action;
}

QDockWidget* MainWindow::addPane(const char* name, const QString& title, QWidget* widget, Qt::DockWidgetArea area) {
    QDockWidget* pane = panes_->add(name, title, widget, area);
    panesMenu_->addAction(pane->toggleViewAction());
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

void MainWindow::showView(const QString& title) {
    for (int index = 0; index < viewTabs_->count(); ++index)
        if (viewTabs_->tabText(index) == title)
            viewTabs_->setCurrentIndex(index);
}

QString MainWindow::viewTitle() const {
    return viewTabs_->tabText(viewTabs_->currentIndex());
}

Banner* MainWindow::addBanner(const char* name) {
    auto* banner = new Banner;
    banner->setObjectName(name);
    centre_->insertWidget(0, banner);
    return banner;
}

void MainWindow::goToLine(std::uint32_t line, int column) {
    look::bringUp(editor_->parentWidget());
    document_.bringIntoExcerpt(line);
    editor_->goTo(line, column);
}

void MainWindow::report(const QString& problem) {
    QMessageBox box(QMessageBox::Warning, "oledlab", look::forWindow(problem), QMessageBox::Ok, this);
    box.setTextFormat(Qt::PlainText);
    box.exec();
}

bool MainWindow::attempt(const std::function<void()>& act) {
    try {
        act();
        return true;
    } catch (const std::exception& error) {
        report(QString::fromUtf8(error.what()));
        return false;
    }
}

void MainWindow::finishTyping() {
    QWidget* field = QApplication::focusWidget() ? QApplication::focusWidget() : focusWidget();
    if (auto* number = qobject_cast<QAbstractSpinBox*>(field))
        number->interpretText();
    else if (auto* box = qobject_cast<QComboBox*>(field))
        field = box->lineEdit();
    if (auto* line = qobject_cast<QLineEdit*>(field); line && !line->isReadOnly())
        emit line->editingFinished();
}

void MainWindow::whenNoDialog(const std::function<void()>& act) {
    // It looks twice: a dialog that has just closed is gone, but its answer has yet to be acted on.
    const bool wasOpen = QApplication::activeModalWidget() != nullptr;
    QTimer::singleShot(wasOpen ? 50 : 1, this, [this, act, wasOpen] {
        if (wasOpen || QApplication::activeModalWidget())
            whenNoDialog(act);
        else
            attempt(act);
    });
}

void MainWindow::runInBackground(const QString& message, Job::Work work, const std::function<void()>& done,
                                 bool writesFile) {
    Banner* banner = addBanner("job");
    auto* job = new Job(std::move(work), banner);
    banner->present(message, {{tr("Cancel"), [job] { job->cancel(); }}});
    banner->showProgress(0);
    // Most work is done before a bar could be read.
    banner->hide();
    auto* delay = new QTimer(banner);
    delay->setSingleShot(true);
    delay->callOnTimeout(banner, &QWidget::show);
    delay->start(200);
    filesBeingWritten_ += writesFile ? 1 : 0;

    const auto finish = [=, this](bool hasSucceeded, const std::function<void()>& last) {
        delay->stop();
        banner->hide();
        banner->deleteLater();
        whenNoDialog([=, this] {
            filesBeingWritten_ -= writesFile ? 1 : 0;
            last();
            if (writesFile && (!hasSucceeded || filesBeingWritten_ == 0) && std::exchange(quitsAfterWriting_, false) &&
                hasSucceeded)
                close();
        });
    };
    connect(job, &Job::progressed, banner, &Banner::showProgress);
    connect(job, &Job::succeeded, this, [=] { finish(true, done); });
    connect(job, &Job::failed, this,
            [=, this](const QString& reason) { finish(false, [=, this] { report(reason); }); });
    connect(job, &Job::wasCancelled, this, [=] { finish(false, [] {}); });
}

} // namespace oledlab
