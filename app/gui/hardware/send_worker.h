#pragma once

#include "app/gui/hardware/connected_panel.h"
#include "bridge/sender.h"

#include <QThread>

#include <condition_variable>
#include <deque>
#include <mutex>

namespace oledlab {

/// The thread behind a ConnectedPanel, which does its tasks in order.
class SendWorker {
public:
    enum Kind {
        Plain,
        Offer,  ///< Replaces an offer that is still waiting.
        Urgent, ///< Cuts short whatever is being sent.
    };
    struct Task {
        Kind kind;
        std::function<void(SendWorker&)> run;
    };

    SendWorker(ConnectedPanel& owner, ConnectedPanel::Opener opener);
    ~SendWorker();

    // For the owner's thread.
    void post(Task task);
    void setIdleTime(Duration time);
    void confirmVcc();

    // For tasks.
    void start(const BridgeOptions& options, std::shared_ptr<const Program> program);
    void open();
    void close();
    void follow(const Controller& target);
    void showTarget();
    void darken(ConnectedPanel::State why);
    void scan(const BridgeOptions& options);

private:
    using Clock = std::chrono::steady_clock;
    using State = ConnectedPanel::State;

    void work();
    std::optional<Task> nextJob();
    bool pause(Duration time);
    bool waitForVcc();
    bool isQueued(Kind kind) const;
    void playProgram();
    void letGo();

    void tell(std::function<void(ConnectedPanel&)> news);
    void enter(State state);
    void reportFault(Fault fault, const char* message);
    void reportThroughput();

    ConnectedPanel& owner_;
    ConnectedPanel::Opener opener_;

    std::mutex mutex_; ///< Guards this group.
    std::condition_variable changed_;
    std::deque<Task> tasks_;
    Duration idleTime_ = ConnectedPanel::defaultIdleTime;
    bool quitting_ = false;
    bool hasVcc_ = false; ///< The user has said so since connecting.

    BridgeOptions options_;
    BridgeSetup setup_;
    std::shared_ptr<const Program> program_;
    std::optional<Sender> sender_;
    std::optional<Controller> target_;
    bool targetShown_ = false;
    State state_ = State::Disconnected;
    Clock::time_point lastEdit_;
    std::optional<Clock::time_point> playingSince_;
    std::uint64_t bytesReported_ = 0;

    std::unique_ptr<QThread> thread_; ///< QSerialPort needs a thread of Qt's.
};

} // namespace oledlab
