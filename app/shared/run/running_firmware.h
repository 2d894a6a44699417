#pragma once

#include "app/shared/run/builder.h"
#include "app/shared/run/child_process.h"
#include "receiver/line_splitter.h"
#include "run/translator.h"

#include <QElapsedTimer>

namespace oledlab {

/// A sketch or oledlab-avr, in a process of its own. Its time passes only as far as it is told, so what happens does
/// not depend on how fast this computer is.
class RunningFirmware {
public:
    struct Listener {
        std::function<void(std::string_view line)> statement;
        /// All but Reached and Stopped.
        std::function<void(const RunNews&)> news;
    };

    /// The real time that one call of runUntil() may take.
    static constexpr std::chrono::seconds longestStep{10};
    static constexpr qint64 mostPrinted = 16 << 20;

    /// See Translator for `keepsPace`. Throws InputError.
    RunningFirmware(Runnable runnable, bool keepsPace, Listener listener);

    /// Orders are for the moment that has been reached. These two throw ValueError for a name that is no pin.
    void drive(std::string_view pin, int value);
    void type(std::string_view text);
    void runUntil(Duration time);
    /// Passes on what has come, and waits at most so long for more. True once the time is reached, or it has stopped.
    bool wait(std::chrono::milliseconds longest);
    /// Ends the program, and passes on what was still held.
    void finish();

    Duration now() const { return now_; }
    /// Why it has stopped by itself, with the place in the sketch where that is known.
    const std::optional<Diagnostic>& failure() const { return failure_; }

private:
    void readOutput();
    void takeText(std::string_view text);
    void fail(const std::string& cause, const QString& calls = {});

    Runnable runnable_;
    Listener listener_;
    std::optional<Translator> translator_; ///< oledlab-avr has its own.
    LineSplitter lines_;
    ChildProcess process_;
    QElapsedTimer sinceOrder_;
    std::string emulatorErrors_, stopCause_;
    qint64 printed_ = 0;
    Duration now_{};
    bool isWaiting_ = false;
    std::optional<Diagnostic> failure_;
};

} // namespace oledlab
