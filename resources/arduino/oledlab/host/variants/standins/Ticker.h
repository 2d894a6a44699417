#pragma once

#include "large_boards.h"

class Ticker {
public:
    template <typename... Call>
    void attach(double seconds, Call... call) {
        start(seconds, true, std::bind(call...));
    }
    template <typename... Call>
    void attach_ms(uint32_t milliseconds, Call... call) {
        attach(milliseconds / 1e3, call...);
    }
    template <typename... Call>
    void once(double seconds, Call... call) {
        start(seconds, false, std::bind(call...));
    }
    template <typename... Call>
    void once_ms(uint32_t milliseconds, Call... call) {
        once(milliseconds / 1e3, call...);
    }
    void detach() { timer_.stop(); }
    bool active() const { return timer_.isRunning(); }

private:
    void start(double seconds, bool repeats, std::function<void()> call) {
        call_ = std::move(call);
        const auto ring = [](void* self) { std::function<void()>(static_cast<Ticker*>(self)->call_)(); };
        timer_.start(llround(seconds * 1e9), repeats, ring, this);
    }

    std::function<void()> call_;
    oledlab::board::Timer timer_;
};
