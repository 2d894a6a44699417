#pragma once

#include "app/shared/bridges.h"
#include "chip/controller.h"

#include <QObject>
#include <QThreadPool>

namespace oledlab {

class SendWorker;

/// A real panel that follows the preview. The bridge lives on a thread of its own: every call returns at
/// once, and signals arrive on this object's thread. Nothing is opened or sent until it is asked for.
class ConnectedPanel : public QObject {
    Q_OBJECT

public:
    enum class State {
        Disconnected,
        Connecting, ///< Opening the bridge and resetting the panel.
        Connected,
        TurnedOff, ///< Dark by turnOff(), until turnOn() or an edit.
        Idle,      ///< Dark by the idle timer, likewise.
        Faulted,   ///< The bridge is closed; reconnect() restores the panel.
    };
    Q_ENUM(State)

    /// These are called on other threads.
    using Opener = std::function<std::unique_ptr<Bridge>(const BridgeSetup&)>;
    using Lister = std::function<std::vector<FoundBridge>()>;

    static constexpr std::chrono::minutes defaultIdleTime{5};

    explicit ConnectedPanel(QObject* parent = nullptr, Opener opener = openBridge, Lister lister = listBridges);
    /// Turns the panel off, and so waits for a write that is under way.
    ~ConnectedPanel() override;

    State state() const { return state_; }

    /// Answered by bridgesFound().
    void findBridges();
    /// Answered by scanned() or faulted(). While connected, it is the open bridge that is scanned.
    void scan(const BridgeOptions& options);

    /// Resets the panel and plays the program, waits and all. After a second of it, an offer takes over.
    void connectTo(const BridgeOptions& options, std::shared_ptr<const Program> program);
    /// Connects as before, and restores the latest target, even one offered while there was no connection.
    void reconnect();
    /// Turns the panel off, since nothing will guard it against burn-in, and closes the bridge.
    void disconnectPanel();

    /// The state that the panel should be in; the newest wins. Hand it whatever the preview shows, as often as
    /// that changes. A target that only time has changed, as by scrolling, is no edit, and nothing is sent.
    void offer(Controller target);
    /// The answer to vccWanted(), which holds until the panel is disconnected.
    void confirmVcc();
    void turnOff();
    void turnOn();
    /// How long after the last edit the panel goes dark; zero for never.
    void setIdleTime(Duration time);

signals:
    void stateChanged(oledlab::ConnectedPanel::State state);
    void faulted(oledlab::Fault fault, const QString& message);
    /// Sending has stopped before turning the display on, as the options asked.
    void vccWanted();
    /// The program of connectTo() has been sent to its end.
    void played();
    /// Since connecting. The rate is that of the time spent sending.
    void throughputChanged(quint64 bytes, double bytesPerSecond);
    void bridgesFound(const std::vector<oledlab::FoundBridge>& bridges);
    void scanned(const QList<int>& addresses);

private:
    friend class SendWorker;

    State state_ = State::Disconnected;
    Lister lister_;
    QThreadPool listing_;
    std::unique_ptr<SendWorker> worker_;
};

} // namespace oledlab
