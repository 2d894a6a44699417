#include "app/gui/document/player.h"

#include "script/compiler.h"

namespace oledlab {

Player::Player(QObject* parent)
    : QObject(parent), timeline_(std::make_shared<Timeline>(compileText("panel ssd1306-128x64"))),
      state_(timeline_->final()) {
    timer_.setSingleShot(true);
    timer_.setTimerType(Qt::PreciseTimer);
    connect(&timer_, &QTimer::timeout, this, &Player::tick);
}

void Player::clear(const std::optional<Panel>& panel) {
    setTimeline(std::make_shared<Timeline>(compileText("", {.givenPanel = panel ? &*panel : &timeline_->panel()})));
}

void Player::forgetPlace() {
    placeForgotten_ = true;
    paused_ = false;
}

void Player::setReceiving(bool receiving) {
    receiving_ = receiving;
    if (!placeForgotten_) // Otherwise the state is of a document that has been closed.
        emit moved();
}

void Player::setTimeline(std::shared_ptr<const Timeline> timeline) {
    if (!placeForgotten_ && timeline->continues(*timeline_) && (timeline == timeline_ || !isFollowing())) {
        // The state is kept too, since a write to RAM that was the last step may have grown.
        timeline_ = std::move(timeline);
        emit moved();
        return;
    }
    const Duration unticked = isPlaying() ? Duration(sinceMove_.nsecsElapsed()) : Duration::zero();
    Moment moment = timeline->end();
    const bool fresh = std::exchange(placeForgotten_, false);
    if (fresh || isAtEnd()) {
        moment.time += !fresh && !receiving_ && timeline->final().untilChange() ? runOn() + unticked : Duration::zero();
    } else if (isPlaying()) {
        moment = timeline->atTime(moment_.time + unticked);
    } else {
        // An edit below the playhead leaves the steps that have run alone, and one above leaves those still to run.
        const auto isSame = [&](const TraceStep& a, const TraceStep& b) {
            return a.line == b.line &&
                   timeline_->captions()[a.caption].command == timeline->captions()[b.caption].command;
        };
        const std::size_t done = moment_.stepsDone, count = timeline->steps().size();
        const auto old = timeline_->steps().begin();
        const bool keepsStart = done <= count && std::equal(old, old + static_cast<std::ptrdiff_t>(done),
                                                            timeline->steps().begin(), isSame);
        moment = timeline->afterSteps(keepsStart ? done : count - std::min(timeline_->steps().size() - done, count));
    }
    timeline_ = std::move(timeline);
    moveTo(moment);
}

void Player::seek(const Moment& moment) {
    paused_ = true;
    pausedAtPresent_ = false;
    moveTo(moment);
}

void Player::step(int count) {
    if (count > 0 && isAtEnd()) {
        // Past the end, a step is the chip's next move.
        seek(timeline_->atTime(moment_.time + state_.untilChange().value_or(Duration::zero())));
        return;
    }
    const bool betweenSteps = moment_ != timeline_->afterSteps(moment_.stepsDone);
    const auto target = static_cast<std::int64_t>(moment_.stepsDone) + count + (count < 0 && betweenSteps ? 1 : 0);
    seek(timeline_->afterSteps(static_cast<std::size_t>(std::max<std::int64_t>(target, 0))));
}

void Player::goToEnd() {
    paused_ = false;
    moveTo(timeline_->end());
}

void Player::play() {
    paused_ = false;
    if (receiving_ && (std::exchange(pausedAtPresent_, false) || isAtEnd()))
        goToEnd();
    else
        moveTo(isAtEnd() && !state_.untilChange() ? Moment{} : moment_);
}

void Player::pause() {
    const bool wasFollowing = isFollowing();
    seek(moment_);
    pausedAtPresent_ = wasFollowing;
}

void Player::tick() {
    Duration time = moment_.time + Duration(sinceMove_.nsecsElapsed());
    const Duration period = timeline_->duration() + timeline_->program().lastFrameHold();
    if (time > timeline_->duration() && !timeline_->final().untilChange())
        time = looping_ && period > Duration::zero() ? time % period : timeline_->duration();
    moveTo(timeline_->atTime(time));
}

void Player::moveTo(const Moment& moment) {
    sinceMove_.start();
    moment_ = {moment.stepsDone, std::max(moment.time, timeline_->start())};
    state_ = timeline_->stateAt(moment_);
    schedule();
    emit moved();
}

void Player::schedule() {
    using namespace std::chrono_literals;
    const std::optional<Duration> change = state_.untilChange();
    const bool holdsLastFrame = looping_ && !change && runOn() > Duration::zero();
    if (paused_ || (isAtEnd() && !change && !holdsLastFrame)) {
        timer_.stop();
        return;
    }
    Duration next = holdsLastFrame ? timeline_->program().lastFrameHold() - runOn() : change.value_or(1h);
    if (!isAtEnd()) {
        const TraceStep& step = timeline_->steps()[moment_.stepsDone];
        next =
            timeline_->captions()[step.caption].kind == StepKind::Wait ? std::min(next, step.time - moment_.time) : 0ms;
    }
    // No faster than a monitor, and often enough for the clock to be seen to run.
    timer_.start(std::chrono::ceil<std::chrono::milliseconds>(std::clamp<Duration>(next, 16ms, 250ms)));
}

} // namespace oledlab
