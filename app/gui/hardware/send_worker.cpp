#include "app/gui/hardware/send_worker.h"

#include "base/input_error.h"

namespace oledlab {
namespace {

/// Time enough for any init, after which edits matter more than the rest of the script.
constexpr std::chrono::seconds scriptHeadStart{1};

} // namespace

SendWorker::SendWorker(ConnectedPanel& owner, ConnectedPanel::Opener opener)
    : owner_(owner), opener_(std::move(opener)), thread_(QThread::create([this] { work(); })) {
    thread_->start();
}

SendWorker::~SendWorker() {
    {
        const std::lock_guard lock(mutex_);
        tasks_ = {{Urgent, &SendWorker::close}};
        quitting_ = true;
    }
    changed_.notify_one();
    thread_->wait();
}

void SendWorker::post(Task task) {
    const std::lock_guard lock(mutex_);
    if (task.kind == Offer && !tasks_.empty() && tasks_.back().kind == Offer)
        tasks_.pop_back();
    tasks_.push_back(std::move(task));
    changed_.notify_one();
}

void SendWorker::setIdleTime(Duration time) {
    const std::lock_guard lock(mutex_);
    idleTime_ = time;
    changed_.notify_one();
}

void SendWorker::confirmVcc() {
    const std::lock_guard lock(mutex_);
    hasVcc_ = true;
    changed_.notify_one();
}

bool SendWorker::waitForVcc() {
    std::unique_lock lock(mutex_);
    if (hasVcc_)
        return true;
    tell([](ConnectedPanel& panel) { emit panel.vccWanted(); });
    changed_.wait(lock, [this] { return hasVcc_ || isQueued(Urgent); });
    if (!hasVcc_)
        return false;
    lock.unlock();
    QThread::msleep(static_cast<unsigned>(program_->panel.limits.vccWaitMs));
    lastEdit_ = Clock::now();
    return true;
}

void SendWorker::work() {
    while (const std::optional<Task> task = nextJob()) {
        try {
            task->run(*this);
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

std::optional<SendWorker::Task> SendWorker::nextJob() {
    std::unique_lock lock(mutex_);
    while (!quitting_ || !tasks_.empty()) {
        // Before the queue, which a playing preview may keep full of offers that change nothing.
        const bool canIdle = state_ == State::Connected && idleTime_ > Duration::zero();
        if (canIdle && Clock::now() >= lastEdit_ + idleTime_)
            return Task{Plain, [](SendWorker& worker) { worker.darken(State::Idle); }};
        if (!tasks_.empty()) {
            Task task = std::move(tasks_.front());
            tasks_.pop_front();
            return task;
        }
        if (canIdle)
            changed_.wait_until(lock, lastEdit_ + idleTime_);
        else
            changed_.wait(lock);
    }
    return std::nullopt;
}

bool SendWorker::isQueued(Kind kind) const {
    return std::any_of(tasks_.begin(), tasks_.end(), [&](const Task& task) { return task.kind == kind; });
}

bool SendWorker::pause(Duration time) {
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

void SendWorker::start(const BridgeOptions& options, std::shared_ptr<const Program> program) {
    options_ = options;
    program_ = std::move(program);
    target_.reset();
    open();
}

void SendWorker::open() {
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
    if (options_.waitsForVcc)
        sender_->waitBeforeWaking([this] { return waitForVcc(); });
    if (target_)
        showTarget();
    else
        playProgram();
}

void SendWorker::playProgram() {
    enter(State::Connected);
    playingSince_ = Clock::now();
    if (sender_->play(program_->stream))
        tell([](ConnectedPanel& panel) { emit panel.played(); });
    playingSince_.reset();
    targetShown_ = false; // The script may have been cut short, or have left RAM unwritten.
    target_.emplace(program_->chip());
    for (const Event event : program_->stream)
        target_->apply(event);
}

void SendWorker::letGo() {
    if (sender_)
        sender_->setDisplay(code::off);
    sender_.reset();
}

void SendWorker::close() {
    letGo();
    enter(State::Disconnected);
    const std::lock_guard lock(mutex_);
    hasVcc_ = false;
}

void SendWorker::follow(const Controller& target) {
    const bool isEdit = !target_ || !sameButForTime(*target_, target);
    target_ = target;
    if (isEdit || (state_ == State::Connected && !targetShown_))
        showTarget();
}

void SendWorker::showTarget() {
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

void SendWorker::darken(State why) {
    if (!sender_)
        return;
    sender_->setDisplay(code::off);
    enter(why);
}

void SendWorker::scan(const BridgeOptions& options) {
    if (sender_ && setup_.bus.kind != BusKind::I2c) {
        reportFault(Fault::Refused, "the panel is connected over SPI; disconnect it to scan I2C");
        return;
    }
    try {
        const std::vector<Byte> found = scanI2c(sender_ ? sender_->bridge() : *opener_(settleScan(options)));
        tell([found](ConnectedPanel& panel) { emit panel.scanned({found.begin(), found.end()}); });
    } catch (const BridgeError& error) {
        if (sender_)
            throw;
        reportFault(error.fault(), error.what());
    } catch (const ValueError& error) {
        reportFault(Fault::Refused, error.what());
    }
}

void SendWorker::tell(std::function<void(ConnectedPanel&)> news) {
    QMetaObject::invokeMethod(
        &owner_, [&owner = owner_, news = std::move(news)] { news(owner); }, Qt::QueuedConnection);
}

void SendWorker::enter(State state) {
    if (std::exchange(state_, state) != state)
        tell([state](ConnectedPanel& panel) { emit panel.stateChanged(panel.state_ = state); });
}

void SendWorker::reportFault(Fault fault, const char* message) {
    tell([fault, text = QString::fromUtf8(message)](ConnectedPanel& panel) { emit panel.faulted(fault, text); });
}

void SendWorker::reportThroughput() {
    if (!sender_ || sender_->throughput().bytes == bytesReported_)
        return;
    const Throughput sent = sender_->throughput();
    bytesReported_ = sent.bytes;
    tell([sent](ConnectedPanel& panel) { emit panel.throughputChanged(sent.bytes, sent.bytesPerSecond()); });
}

} // namespace oledlab
