#include "shared/live_worker.h"

#include "text/input_error.h"

namespace oledlab {
namespace {

/// Time enough for any init, after which live edits matter more than the rest of the script.
constexpr std::chrono::seconds scriptHeadStart{1};

} // namespace

LiveWorker::LiveWorker(LivePanel& owner, LivePanel::Opener opener)
    : owner_(owner), opener_(std::move(opener)), thread_(QThread::create([this] { work(); })) {
    thread_->start();
}

LiveWorker::~LiveWorker() {
    {
        const std::lock_guard lock(mutex_);
        jobs_ = {{Urgent, &LiveWorker::close}};
        quitting_ = true;
    }
    changed_.notify_one();
    thread_->wait();
}

void LiveWorker::post(Job job) {
    const std::lock_guard lock(mutex_);
    if (job.kind == Offer && !jobs_.empty() && jobs_.back().kind == Offer)
        jobs_.pop_back();
    jobs_.push_back(std::move(job));
    changed_.notify_one();
}

void LiveWorker::setIdleTime(Duration time) {
    const std::lock_guard lock(mutex_);
    idleTime_ = time;
    changed_.notify_one();
}

void LiveWorker::work() {
    while (const std::optional<Job> job = nextJob()) {
        try {
            job->run(*this);
            reportThroughput();
        } catch (const std::exception& error) {
            sender_.reset();
            playingSince_.reset();
            enter(State::Faulted);
            const auto* hardware = dynamic_cast<const BridgeError*>(&error);
            reportFault(hardware != nullptr ? hardware->fault() : Fault::Refused, error.what());
        }
    }
}

std::optional<LiveWorker::Job> LiveWorker::nextJob() {
    std::unique_lock lock(mutex_);
    while (!quitting_ || !jobs_.empty()) {
        // Before the queue, which a playing preview may keep full of offers that change nothing.
        const bool canIdle = state_ == State::Connected && idleTime_ > Duration::zero();
        if (canIdle && Clock::now() >= lastEdit_ + idleTime_)
            return Job{Plain, [](LiveWorker& worker) { worker.darken(State::Idle); }};
        if (!jobs_.empty()) {
            Job job = std::move(jobs_.front());
            jobs_.pop_front();
            return job;
        }
        if (canIdle)
            changed_.wait_until(lock, lastEdit_ + idleTime_);
        else
            changed_.wait(lock);
    }
    return std::nullopt;
}

bool LiveWorker::isQueued(Kind kind) const {
    return std::any_of(jobs_.begin(), jobs_.end(), [&](const Job& job) { return job.kind == kind; });
}

bool LiveWorker::pause(Duration time) {
    reportThroughput();
    lastEdit_ = Clock::now();
    const Clock::time_point end = lastEdit_ + time;
    std::unique_lock lock(mutex_);
    while (!isQueued(Urgent)) {
        Clock::time_point cut = Clock::time_point::max();
        if (playingSince_ && isQueued(Offer))
            cut = *playingSince_ + scriptHeadStart;
        if (playingSince_ && idleTime_ > Duration::zero())
            cut = std::min(cut, lastEdit_ + idleTime_);
        const Clock::time_point now = Clock::now();
        if (now >= std::min(cut, end))
            return now < cut;
        changed_.wait_until(lock, std::min(cut, end));
    }
    return false;
}

void LiveWorker::start(const BridgeOptions& options, std::shared_ptr<const Program> program) {
    options_ = options;
    program_ = std::move(program);
    target_.reset();
    open();
}

void LiveWorker::open() {
    if (!program_)
        return;
    enter(State::Connecting);
    try {
        letGo();
    } catch (const BridgeError&) { // The old connection may be the very reason for a new one.
        sender_.reset();
    }
    setup_ = settleBridge(options_, *program_);
    sender_.emplace(opener_(setup_), setup_, program_->chip(), [this](Duration time) { return pause(time); });
    bytesReported_ = 0;
    sender_->powerUp();
    if (target_)
        showTarget();
    else
        playProgram();
}

void LiveWorker::playProgram() {
    enter(State::Connected);
    playingSince_ = Clock::now();
    sender_->play(program_->stream);
    playingSince_.reset();
    targetShown_ = false; // The script may have been cut short, or have left RAM unwritten.
    target_.emplace(program_->chip());
    for (const Event event : program_->stream)
        target_->apply(event);
}

void LiveWorker::letGo() {
    if (sender_)
        sender_->setDisplay(code::off);
    sender_.reset();
}

void LiveWorker::close() {
    letGo();
    enter(State::Disconnected);
}

void LiveWorker::follow(const Controller& target) {
    const bool isEdit = !target_ || !sameButForTime(*target_, target);
    target_ = target;
    if (isEdit || (state_ == State::Connected && !targetShown_))
        showTarget();
}

void LiveWorker::showTarget() {
    if (!sender_ || !target_)
        return;
    if (&target_->chip() != &program_->chip()) {
        letGo();
        throw ValueError("the script is now for the " + std::string(target_->chip().name) +
                         ", but the panel that was connected has an " + std::string(program_->chip().name) +
                         "; check the wiring, and connect again");
    }
    targetShown_ = sender_->show(*target_);
    lastEdit_ = Clock::now();
    enter(State::Connected);
}

void LiveWorker::darken(State why) {
    if (!sender_)
        return;
    sender_->setDisplay(code::off);
    enter(why);
}

void LiveWorker::scan(const BridgeOptions& options) {
    if (sender_ && setup_.bus.kind != BusKind::I2c) {
        reportFault(Fault::Refused, "the panel is connected over SPI; disconnect it to scan I2C");
        return;
    }
    try {
        const std::vector<Byte> found = scanI2c(sender_ ? sender_->bridge() : *opener_(settleScan(options)));
        tell([found](LivePanel& panel) { emit panel.scanned({found.begin(), found.end()}); });
    } catch (const BridgeError& error) {
        if (sender_)
            throw;
        reportFault(error.fault(), error.what());
    } catch (const ValueError& error) {
        reportFault(Fault::Refused, error.what());
    }
}

void LiveWorker::tell(std::function<void(LivePanel&)> news) {
    QMetaObject::invokeMethod(
        &owner_, [&owner = owner_, news = std::move(news)] { news(owner); }, Qt::QueuedConnection);
}

void LiveWorker::enter(State state) {
    if (std::exchange(state_, state) != state)
        tell([state](LivePanel& panel) { emit panel.stateChanged(panel.state_ = state); });
}

void LiveWorker::reportFault(Fault fault, const char* message) {
    tell([fault, text = QString::fromUtf8(message)](LivePanel& panel) { emit panel.faulted(fault, text); });
}

void LiveWorker::reportThroughput() {
    if (!sender_ || sender_->throughput().bytes == bytesReported_)
        return;
    const Throughput sent = sender_->throughput();
    bytesReported_ = sent.bytes;
    tell([sent](LivePanel& panel) { emit panel.throughputChanged(sent.bytes, sent.bytesPerSecond()); });
}

} // namespace oledlab
