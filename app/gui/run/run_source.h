#pragma once

#include "app/gui/receive/source.h"
#include "app/shared/run/builder.h"
#include "run/news.h"

#include <atomic>
#include <mutex>

namespace oledlab {

/// What the window and a run, on the receiving thread, leave for each other.
class RunLink {
public:
    /// A pin is driven, or with no pin, text is typed.
    struct Order {
        std::string pin;
        int value = 0;
        bool isButton = false;
        std::string text{};
    };

    struct Mail {
        std::vector<RunNews> news;
        std::optional<Diagnostic> failure;
    };

    void give(Order order);
    std::vector<Order> takeOrders();
    /// News that comes faster than it is taken is dropped.
    void tell(RunNews news);
    void fail(Diagnostic failure);
    Mail takeMail();

    std::atomic<bool> isPaused = false;

private:
    std::mutex mutex_;
    std::vector<Order> orders_;
    Mail mail_;
};

/// Runs firmware at the pace of real time. With `guessesPanel`, its first line names the panel that suits it best.
OpenSource::Maker runSource(Runnable runnable, std::shared_ptr<RunLink> link, bool guessesPanel);

} // namespace oledlab
