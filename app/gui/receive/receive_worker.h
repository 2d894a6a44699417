#pragma once

#include "app/gui/receive/source.h"
#include "receiver/receiver.h"
#include "widgets/receive/receive_pane.h"

#include <QElapsedTimer>

namespace oledlab {

/// How receiving stands.
struct ReceiveReport {
    std::shared_ptr<const Timeline> timeline;
    std::uint64_t generation = 0; ///< See Receiver.
    std::uint64_t busBytes = 0;
    bool hasDroppedHistory = false;
    bool isOpen = false;
    QString status;
    QList<LogLine> log; ///< Since the last report.
};

/// Reads a source into a Receiver, on a thread of its own. It reports only when asked, so a busy window sees
/// fewer pictures but misses no bytes.
class ReceiveWorker : public QObject, OpenSource::Listener {
    Q_OBJECT

public:
    ReceiveWorker(const Program& panel, bool isFixed);

    /// Closes any other source first. Throws InputError.
    void open(const ReceiveSource& source);
    void open(const OpenSource::Maker& make);
    void close();
    Receiver& receiver() { return receiver_; }

    ReceiveReport report();
    /// Brings one changed(), as soon as there is anything new.
    void watch();

signals:
    void changed(const oledlab::ReceiveReport& report);

private:
    void receive(std::string_view text, LineSplitter& lines) override;
    void senderLeft(LineSplitter& lines) override;
    void announce(const QString& news) override;

    void takeLine(std::string_view line, bool tooLong);
    void log(LogLine::Kind kind, std::string_view line, const QString& cause = {});
    void noteChange();

    Receiver receiver_;
    std::unique_ptr<OpenSource> source_;
    bool expectsOutput_ = false; ///< The firmware's own log shares the source.
    QElapsedTimer clock_;
    ReceiveReport last_;
    QList<LogLine> log_;
    std::uint64_t linesUnlogged_ = 0;
    bool hasChanged_ = false;
    bool isWatched_ = false;
};

} // namespace oledlab
