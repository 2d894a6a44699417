#pragma once

#include "timeline/timeline.h"

#include <QElapsedTimer>
#include <QTimer>

namespace oledlab {

/// The playhead, and the chip's state there. Its timer runs only while something will change.
class Player : public QObject {
    Q_OBJECT

public:
    explicit Player(QObject* parent = nullptr);

    /// Keeps the place as well as it can: at the end stays at the end.
    void setTimeline(std::shared_ptr<const Timeline> timeline);
    /// A panel that has been sent nothing.
    void clear(const std::optional<Panel>& panel);
    /// The next timeline starts at its end, running.
    void forgetPlace();
    /// While receiving, the end is the present: the playhead follows it as it moves on, and Play goes back
    /// to following. Anywhere else, the playhead keeps its moment for as long as each timeline continues the last.
    void setReceiving(bool receiving);

    const std::shared_ptr<const Timeline>& timeline() const { return timeline_; }
    const Panel& panel() const { return timeline_->panel(); }
    const Moment& moment() const { return moment_; }
    const Controller& state() const { return state_; }
    bool isAtEnd() const { return moment_.stepsDone >= timeline_->steps().size(); }
    /// How far past the end of the stream time has gone.
    Duration runOn() const { return std::max(Duration::zero(), moment_.time - timeline_->duration()); }
    bool isPlaying() const { return timer_.isActive() || (receiving_ && !paused_); }
    bool isPaused() const { return paused_; }
    bool isFollowing() const { return !paused_ && isAtEnd(); }

    /// Pauses there.
    void seek(const Moment& moment);
    void step(int count);
    void goToEnd();
    /// From the start, if nothing is left to happen.
    void play();
    void pause();
    void setLooping(bool looping) { looping_ = looping; }

signals:
    void moved();

private:
    void moveTo(const Moment& moment);
    void tick();
    void schedule();

    std::shared_ptr<const Timeline> timeline_;
    Moment moment_;
    Controller state_;
    bool paused_ = false;
    bool looping_ = false;
    bool receiving_ = false;
    bool pausedAtPresent_ = false;
    bool placeForgotten_ = true;
    QTimer timer_;
    QElapsedTimer sinceMove_;
};

} // namespace oledlab
