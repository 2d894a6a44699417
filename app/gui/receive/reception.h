#pragma once

#include "app/gui/receive/receive_worker.h"

#include <QThread>
#include <QTimer>

namespace oledlab {

class MainWindow;

/// Shows what running firmware sends. The player gets each new timeline, at a monitor's pace; the document, whose
/// listeners have more to do, gets a few a second. Opening anything else in the window ends it.
class Reception : public QObject {
    Q_OBJECT

public:
    explicit Reception(MainWindow& window);
    ~Reception() override;

    /// Adds to the recording on show, or starts one on the panel on show. A `panel`, as the command line gives it,
    /// starts one that the firmware cannot change. Throws InputError.
    void start(const ReceiveSource& source, const std::string& panel = {});
    /// Shows a dark panel for firmware that oledlab runs itself. `panel` is as for start(), or empty for the one on
    /// show.
    void openForRun(const QString& title, const QStringList& sources, const std::string& panel);
    /// Starts afresh on that panel.
    void run(const OpenSource::Maker& make);
    /// What has come stays on show.
    void stop();
    void startAfresh();
    /// Gives the document the latest timeline that the playhead allows.
    void settle();

    bool hasRecording() const { return worker_ != nullptr; }
    bool isForRun() const { return worker_ && !runSources_.isEmpty(); }
    /// Of the last start().
    const ReceiveSource& source() const { return source_; }
    const ReceiveReport& latest() const { return latest_; }
    /// The playhead is in history that the recording no longer has, so the window keeps an older timeline.
    bool isHolding() const;

signals:
    void started();
    void changed();
    void logged(const QList<oledlab::LogLine>& lines);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// Runs on the worker's thread, and waits. Passes on what it throws.
    void onWorker(ReceiveWorker& worker, const std::function<void()>& act);
    /// Changes the worker, and shows the result at once.
    void command(const std::function<void()>& act);
    void adopt(ReceiveWorker* worker, const std::function<void()>& open);
    void note(const ReceiveReport& report);
    void notePlayhead();
    void tick();
    void discard();

    MainWindow& window_;
    QThread thread_;
    ReceiveWorker* worker_ = nullptr;
    ReceiveSource source_;
    QString title_;
    QStringList runSources_;
    ReceiveReport latest_;
    QList<LogLine> unlogged_;
    bool hasNews_ = false;
    bool isOpening_ = false;
    bool wasFollowing_ = true;
    QTimer frameTimer_;
    QTimer settleTimer_;
};

} // namespace oledlab
