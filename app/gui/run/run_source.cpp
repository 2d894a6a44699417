#include "app/gui/run/run_source.h"

#include "app/shared/run/running_firmware.h"
#include "check/check.h"
#include "script/raw.h"

#include <QCoreApplication>
#include <QTimer>

#include <fmt/core.h>

namespace oledlab {
namespace {

using namespace std::chrono_literals;

constexpr Duration shortestRunStep = 10ms, longestRunStep = 50ms;
/// A click must outlast a sketch's debouncing.
constexpr Duration shortestClick = 100ms;
constexpr std::size_t mostNewsHeld = 1000, textToGuessPanel = 24'000;

class RunSource : public OpenSource {
    Q_DECLARE_TR_FUNCTIONS(RunSource)

public:
    RunSource(Runnable runnable, std::shared_ptr<RunLink> link, bool guessesPanel, Listener& listener)
        : listener_(listener), link_(std::move(link)), guessesPanel_(guessesPanel) {
        connect(&timer_, &QTimer::timeout, this, [this, runnable = std::move(runnable)] { advance(runnable); });
        timer_.setTimerType(Qt::PreciseTimer);
        timer_.start(2ms);
    }

    QString status() const override { return isOpen() ? tr("Running") : tr("The program has stopped"); }
    bool isOpen() const override { return timer_.isActive(); }
    bool keepsOwnTime() const override { return true; }

private:
    void advance(const Runnable& runnable) {
        std::optional<Diagnostic> failure;
        try {
            if (!firmware_)
                firmware_.emplace(runnable, true,
                                  RunningFirmware::Listener{[this](std::string_view line) { (text_ += line) += '\n'; },
                                                            [this](const RunNews& news) { link_->tell(news); }});
            const bool isReady = firmware_->wait(1ms);
            failure = firmware_->failure();
            if (isReady && !failure)
                orderStep();
        } catch (const InputError& error) {
            failure = error.diagnostics().front();
        }
        if (failure) {
            timer_.stop();
            link_->fail(*failure);
        }
        passOn();
    }

    /// A program that cannot keep up runs slowly, and does not race to catch up later.
    void orderStep() {
        const Duration real = sinceStep_.isValid() ? Duration(sinceStep_.nsecsElapsed()) : shortestRunStep;
        if (link_->isPaused)
            sinceStep_.invalidate();
        if (link_->isPaused || real < shortestRunStep)
            return;
        sinceStep_.start();
        const Duration now = firmware_->now();
        std::ranges::move(link_->takeOrders(), std::back_inserter(orders_));
        for (; !orders_.empty(); orders_.pop_front()) {
            const auto& [pin, value, isButton, text] = orders_.front();
            // Presses and releases take turns, and each lasts long enough to be seen.
            if (const auto last = clicked_.find(pin); last != clicked_.end() && now < last->second + shortestClick)
                break;
            if (pin.empty())
                firmware_->type(text);
            else
                firmware_->drive(pin, value);
            if (isButton)
                clicked_[pin] = now;
        }
        firmware_->runUntil(std::chrono::floor<std::chrono::microseconds>(now + std::min(real, longestRunStep)));
    }

    void passOn() {
        if (text_.empty() && isOpen())
            return;
        if (guessesPanel_ && !text_.empty()) {
            firstText_ = firstText_.value_or(firmware_->now());
            if (isOpen() && text_.size() < textToGuessPanel && firmware_->now() < *firstText_ + 300ms)
                return;
            guessPanel();
        }
        listener_.receive(std::exchange(text_, {}), lines_);
    }

    void guessPanel() {
        guessesPanel_ = false;
        Program trial;
        RawCompiler raw;
        BusKind bus = BusKind::Unstated;
        std::uint32_t number = 0;
        LineSplitter().feed(std::string_view(text_).substr(0, textToGuessPanel), [&](std::string_view line, bool) {
            const std::vector<Token> tokens = tokensOf(line);
            trial.stream.setLine(++number);
            if (!raw.compile(std::string(tokens[0].text), tokens, trial.stream)) {
                trial.stream.addBus(parseBus(tokens));
                bus = parseBus(tokens).kind;
            }
        });
        const Panel& panel = likeliestPanel(trial, bus);
        text_.insert(0, "panel " + panel.id + "\n");
        link_->tell({RunNews::Kind::Note, fmt::format("The panel is assumed to be {}, which suits these bytes best. "
                                                      "Choose yours in the toolbar to have it checked.",
                                                      panel.id)});
    }

    Listener& listener_;
    std::shared_ptr<RunLink> link_;
    bool guessesPanel_;
    std::string text_;
    std::optional<Duration> firstText_;
    LineSplitter lines_;
    std::optional<RunningFirmware> firmware_;
    std::deque<RunLink::Order> orders_;
    std::map<std::string, Duration> clicked_;
    QElapsedTimer sinceStep_;
    QTimer timer_;
};

} // namespace

void RunLink::give(Order order) {
    const std::scoped_lock lock(mutex_);
    orders_.push_back(std::move(order));
}

std::vector<RunLink::Order> RunLink::takeOrders() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(orders_, {});
}

void RunLink::tell(RunNews news) {
    const std::scoped_lock lock(mutex_);
    if (news.kind != RunNews::Kind::Serial || mail_.news.size() < mostNewsHeld)
        mail_.news.push_back(std::move(news));
}

void RunLink::fail(Diagnostic failure) {
    const std::scoped_lock lock(mutex_);
    mail_.failure = std::move(failure);
}

RunLink::Mail RunLink::takeMail() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(mail_, {});
}

OpenSource::Maker runSource(Runnable runnable, std::shared_ptr<RunLink> link, bool guessesPanel) {
    return [runnable = std::move(runnable), link = std::move(link), guessesPanel](OpenSource::Listener& listener) {
        return std::make_unique<RunSource>(runnable, link, guessesPanel, listener);
    };
}

} // namespace oledlab
