#include "app/gui/receive/reception.h"

#include "app/gui/shell/main_window.h"
#include "script/compiler.h"
#include "widgets/editor/script_edit.h"

#include <QAbstractScrollArea>
#include <QCoreApplication>
#include <QDockWidget>
#include <QScopedValueRollback>
#include <QScrollBar>

namespace oledlab {
namespace {

constexpr std::chrono::milliseconds frameInterval{14};
constexpr std::chrono::milliseconds settleInterval{250};

/// Views jump to the playhead when they get a new timeline, which would snatch them from someone who is reading.
void keepingScrollPositions(const MainWindow& window, const std::function<void()>& act) {
    std::vector<std::pair<QScrollBar*, int>> positions;
    for (const char* name : {"script", "trace"})
        for (const auto* view : window.findChild<QDockWidget*>(name)->findChildren<QAbstractScrollArea*>())
            for (QScrollBar* bar : {view->verticalScrollBar(), view->horizontalScrollBar()})
                positions.emplace_back(bar, bar->value());
    act();
    for (const auto& [bar, value] : positions)
        bar->setValue(value);
}

void showAtItsEnd(MainWindow& window, const std::shared_ptr<const Timeline>& timeline) {
    Document& document = window.document();
    const std::uint32_t lastLine = timeline->program().lineCount;
    const bool isShorter = lastLine < document.timeline()->program().lineCount;
    // An excerpt that runs past the end costs little to move, and the update then fills it.
    document.showExcerpt(lastLine);
    document.updateStream(timeline);
    if (isShorter)
        document.showExcerpt(lastLine);
    QScrollBar* bar = window.editor().verticalScrollBar();
    bar->setValue(bar->maximum());
}

} // namespace

Reception::Reception(MainWindow& window) : QObject(&window), window_(window) {
    thread_.setObjectName("receive");
    frameTimer_.setTimerType(Qt::PreciseTimer);
    frameTimer_.setInterval(frameInterval);
    settleTimer_.setSingleShot(true);
    settleTimer_.setInterval(settleInterval);
    connect(&frameTimer_, &QTimer::timeout, this, &Reception::tick);
    connect(&settleTimer_, &QTimer::timeout, this, &Reception::settle);
    connect(&window.document(), &Document::opened, this, [this] {
        if (!isOpening_)
            discard();
    });
    connect(&window.player(), &Player::moved, this, &Reception::notePlayhead);
    window.installEventFilter(this);
    connect(&window, &MainWindow::streamPanelChosen, this, [this](const QString& name) {
        if (worker_) {
            window_.attempt([&] {
                const Program panel = compileText("", {.panel = name.toStdString()});
                command([&] { worker_->receiver().choosePanel(panel); });
            });
        }
    });
}

Reception::~Reception() {
    if (worker_)
        worker_->deleteLater();
    thread_.quit();
    thread_.wait();
}

void Reception::start(const ReceiveSource& source, const std::string& panel) {
    source_ = source;
    if (worker_ && panel.empty() && !isForRun()) {
        command([&] { worker_->open(source); });
    } else {
        const auto shown = window_.player().timeline();
        auto* worker = panel.empty() ? new ReceiveWorker(shown->program(), false)
                                     : new ReceiveWorker(compileText("", {.panel = panel}), true);
        title_ = tr("Received");
        runSources_.clear();
        adopt(worker, [&] { worker->open(source); });
    }
    emit started();
}

void Reception::openForRun(const QString& title, const QStringList& sources, const std::string& panel) {
    const auto shown = window_.player().timeline();
    auto* worker = panel.empty() ? new ReceiveWorker(shown->program(), false)
                                 : new ReceiveWorker(compileText("", {.panel = panel}), false);
    title_ = title;
    runSources_ = sources;
    adopt(worker, [] {});
}

void Reception::run(const OpenSource::Maker& make) {
    command([&] {
        worker_->close();
        worker_->receiver().startAfresh();
        worker_->open(make);
    });
}

void Reception::adopt(ReceiveWorker* worker, const std::function<void()>& open) {
    discard();
    thread_.start();
    worker->moveToThread(&thread_);
    try {
        onWorker(*worker, open);
    } catch (const InputError&) {
        worker->deleteLater();
        throw;
    }
    worker_ = worker;
    connect(worker, &ReceiveWorker::changed, this, [this, worker](const ReceiveReport& report) {
        if (worker == worker_)
            note(report);
    });
    command([] {});
}

void Reception::stop() {
    if (worker_)
        command([this] { worker_->close(); });
}

void Reception::startAfresh() {
    if (worker_)
        command([this] { worker_->receiver().startAfresh(); });
}

void Reception::onWorker(ReceiveWorker& worker, const std::function<void()>& act) {
    std::exception_ptr failure;
    const auto run = [&] {
        try {
            act();
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
    };
    QMetaObject::invokeMethod(&worker, run, Qt::BlockingQueuedConnection);
    QCoreApplication::sendPostedEvents(this, QEvent::MetaCall); // A report from before must not come after.
    if (failure)
        std::rethrow_exception(failure);
}

void Reception::command(const std::function<void()>& act) {
    std::exception_ptr failure;
    const bool isFirst = !latest_.timeline;
    bool startsAnew = false;
    ReceiveReport report;
    onWorker(*worker_, [&] {
        const std::uint64_t before = worker_->receiver().generation();
        try {
            act();
        } catch (const InputError&) {
            failure = std::current_exception();
        }
        report = worker_->report();
        startsAnew = report.generation != before;
    });
    note(report);
    if (isFirst) {
        const QScopedValueRollback opening(isOpening_, true);
        window_.document().openReceived(latest_.timeline, title_, runSources_);
    } else if (startsAnew) {
        window_.player().goToEnd();
    }
    settle();
    if (failure)
        std::rethrow_exception(failure);
}

void Reception::note(const ReceiveReport& report) {
    const bool wasOpen = std::exchange(latest_, report).isOpen;
    unlogged_ += report.log;
    hasNews_ = true;
    if (wasOpen != report.isOpen)
        window_.player().setReceiving(report.isOpen);
    if (!frameTimer_.isActive())
        frameTimer_.start();
}

bool Reception::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::WindowBlocked) // By a dialog that may be about to save the document.
        settle();
    return false;
}

void Reception::notePlayhead() {
    const Player& player = window_.player();
    const bool hasLeftEnd = std::exchange(wasFollowing_, player.isFollowing()) && !player.isFollowing();
    if (!worker_)
        return;
    if (player.isFollowing() && player.timeline() != latest_.timeline && !frameTimer_.isActive())
        frameTimer_.start();
    if (hasLeftEnd) {
        // The script pane may not have had the playhead's line yet.
        QTimer::singleShot(0, this, [this, &editor = window_.editor()] {
            settle();
            const std::uint32_t line = editor.playheadLine();
            editor.setPlayheadLine(0);
            editor.setPlayheadLine(line);
        });
    }
}

void Reception::tick() {
    Player& player = window_.player();
    const bool follows = worker_ && player.isFollowing() && player.timeline() != latest_.timeline;
    if (!follows && !hasNews_) {
        frameTimer_.stop();
        return;
    }
    // Asked first, the worker makes the next report while this one is painted. A paused window needs few.
    if (std::exchange(hasNews_, false) && worker_)
        QMetaObject::invokeMethod(worker_, [worker = worker_, isFollowing = player.isFollowing()] {
            QTimer::singleShot(isFollowing ? std::chrono::milliseconds(0) : settleInterval, worker,
                               &ReceiveWorker::watch);
        });
    if (!unlogged_.isEmpty())
        emit logged(std::exchange(unlogged_, {}));
    if (follows)
        player.setTimeline(latest_.timeline);
    if (!settleTimer_.isActive())
        settleTimer_.start();
}

bool Reception::isHolding() const {
    const Player& player = window_.player();
    return worker_ && !player.isFollowing() && !latest_.timeline->continues(*player.timeline());
}

void Reception::settle() {
    if (!worker_)
        return;
    Document& document = window_.document();
    const Player& player = window_.player();
    const std::shared_ptr<const Timeline> timeline = isHolding() ? player.timeline() : latest_.timeline;
    if (timeline != document.timeline() && player.isFollowing()) {
        showAtItsEnd(window_, timeline);
    } else if (timeline != document.timeline()) {
        keepingScrollPositions(window_, [&] { document.updateStream(timeline); });
    }
    emit changed();
}

void Reception::discard() {
    if (!worker_)
        return;
    onWorker(*worker_, [this] { worker_->close(); });
    std::exchange(worker_, nullptr)->deleteLater();
    latest_ = {};
    hasNews_ = false;
    window_.player().setReceiving(false);
    emit changed();
}

} // namespace oledlab
