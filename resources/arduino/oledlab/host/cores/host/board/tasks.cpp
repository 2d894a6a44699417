#include "board.h"
#include "system.h"

namespace oledlab::board {

struct Task {
    Task* next = this; ///< In a ring.
    system::Fiber* fiber = nullptr;
    void (*function)(void*) = nullptr;
    void* argument = nullptr;
    uint64_t wakes = 0;
    bool isSuspended = false, hasEnded = false;
    Notice notice{};
};

namespace {

Task firstTask;
Task* running = &firstTask;

void runTask() {
    running->function(running->argument);
    endTask(running);
}

/// Of those that wake together, the one that has waited longest for its turn.
Task* nextToWake() {
    Task* earliest = nullptr;
    Task* task = running;
    do {
        task = task->next;
        if (!task->isSuspended && !task->hasEnded && (!earliest || task->wakes < earliest->wakes))
            earliest = task;
    } while (task != running);
    return earliest;
}

} // namespace

Task* startTask(void (*function)(void*), void* argument) {
    if (!firstTask.fiber)
        firstTask.fiber = system::newFiber(nullptr);
    running->next = new Task{running->next, system::newFiber(runTask), function, argument, now()};
    return running->next;
}

Task* runningTask() {
    return running;
}

Notice& noticeOf(Task* task) {
    return task->notice;
}

void endTask(Task* task) {
    task->hasEnded = true;
    if (task == running)
        sleep(0);
}

void suspendTask(Task* task, bool isSuspended) {
    task->isSuspended = isSuspended;
    if (!isSuspended)
        task->wakes = now();
    else if (task == running)
        sleep(0);
}

void sleep(uint64_t nanoseconds) {
    if (running->next == running && !running->isSuspended && !running->hasEnded)
        return pass(nanoseconds);
    running->wakes = now() + nanoseconds;
    Task* next = nullptr;
    // A little at a time, since an interrupt may wake another task.
    while (!(next = nextToWake()) || next->wakes > now())
        pass(next && next->wakes - now() < millisecond ? next->wakes - now() : millisecond);
    if (Task* const before = running; next != before) {
        running = next;
        system::switchFiber(before->fiber, next->fiber);
    }
}

Timer::~Timer() {
    if (task_)
        endTask(task_);
}

void Timer::start(uint64_t period, bool repeats, void (*function)(void*), void* argument) {
    period_ = period > 10 * microsecond ? period : 10 * microsecond;
    due_ = now() + period_;
    repeats_ = repeats;
    function_ = function;
    argument_ = argument;
    isRunning_ = true;
    const auto tick = [](void* self) {
        for (Timer& timer = *static_cast<Timer*>(self);;) {
            if (!timer.isRunning_) {
                suspendTask(timer.task_, true);
            } else if (timer.due_ > now()) {
                sleep(timer.due_ - now());
            } else {
                timer.due_ += timer.period_;
                timer.isRunning_ = timer.repeats_;
                timer.function_(timer.argument_);
            }
        }
    };
    if (task_)
        suspendTask(task_, false);
    else
        task_ = startTask(tick, this);
}

} // namespace oledlab::board
