#pragma once

#include "bridge/sender.h"
#include "shared/live_panel.h"

#include <QThread>

#include <condition_variable>
#include <deque>
#include <mutex>

namespace oledlab {

/// The thread behind a LivePanel, which does its jobs in order.
class LiveWorker {
public:
    enum Kind {
        Plain,
        Offer,  ///< Replaces an offer that is still waiting.
        Urgent, ///< Cuts short whatever is being sent.
    };
    struct Job {
        Kind kind;
        std::function<void(LiveWorker&)> run;
    };

    LiveWorker(LivePanel& owner, LivePanel::Opener opener);
    ~LiveWorker();

    // For the owner's thread.
    void post(Job job);
    void setIdleTime(Duration time);

    // For jobs.
    void start(const BridgeOptions& options, std::shared_ptr<const Program> program);
    void open();
    void close();
    void follow(const Controller& target);
    void showTarget();
    void darken(LivePanel::State why);
    void scan(const BridgeOptions& options);

private:
    using Clock = std::chrono::steady_clock;
    using State = LivePanel::State;

    void work();
    std::optional<Job> nextJob();
    bool pause(Duration time);
    bool isQueued(Kind kind) const;
    void playProgram();
    void letGo();

    void tell(std::function<void(LivePanel&)> news);
    void enter(State state);
    void reportFault(Fault fault, const char* message);
    void reportThroughput();

    LivePanel& owner_;
    LivePanel::Opener opener_;

    std::mutex mutex_; ///< Guards this group.
    std::condition_variable changed_;
    std::deque<Job> jobs_;
    Duration idleTime_ = LivePanel::defaultIdleTime;
    bool quitting_ = false;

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
