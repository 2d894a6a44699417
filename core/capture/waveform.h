#pragma once

#include "base/progress.h"

#include <chrono>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace oledlab::capturing {

using Time = std::chrono::duration<std::int64_t, std::pico>;
/// Well inside what Time can hold.
inline constexpr std::chrono::hours longestCapture{1000};

/// One bit a channel.
using Levels = std::uint64_t;
inline constexpr std::size_t mostChannels = 64;

struct Change {
    Time time; ///< From the start of the capture.
    Levels levels;
};

using Changes = std::span<const Change>;

/// A file, or bytes that came through a pipe. Either can be read more than once.
struct Origin {
    std::string name;
    std::filesystem::path path{};
    const std::string* bytes = nullptr;

    std::unique_ptr<std::istream> open() const;
    std::uint64_t size() const;
};

/// Hands changes on in batches.
class ChangeSink {
public:
    /// `take` returns false once it has seen enough. Channels that are not `wanted` stay low.
    explicit ChangeSink(std::function<bool(Changes)> take, Levels wanted = ~Levels{0})
        : take_(std::move(take)), wanted_(wanted) {}

    /// The first call gives the starting levels. Later ones count only if something has changed.
    void add(Time time, Levels levels) {
        end_ = time;
        levels &= wanted_;
        if (levels == last_ && started_)
            return;
        started_ = true;
        last_ = levels;
        batch_.push_back({time, levels});
        if (batch_.size() == batchSize)
            flush();
    }
    void flush() {
        wantsMore_ = wantsMore_ && take_(batch_);
        batch_.clear();
    }
    bool wantsMore() const { return wantsMore_; }
    Time end() const { return end_; }

private:
    static constexpr std::size_t batchSize = 4096;

    std::function<bool(Changes)> take_;
    Levels wanted_;
    std::vector<Change> batch_;
    Levels last_ = 0;
    Time end_{};
    bool started_ = false;
    bool wantsMore_ = true;
};

/// The levels of some channels over time, whatever the format.
struct Waveform {
    std::vector<std::string> channels;
    Time samplePeriod{}; ///< 0 where the format does not say.
    /// Reads from the start. Throws InputError.
    std::function<void(ChangeSink&, const Progress&)> read;
};

/// "400 kHz" or "400000Hz" in hertz, or 0.
double parseSampleRate(std::string_view text);

/// These read the header, and throw InputError. The origin must outlive the waveform.
/// A session of sigrok or of DSView.
Waveform openArchive(const Origin& origin);
/// Of more signals than fit, it keeps first those that `givenChannels` or their own names give to pins.
Waveform openVcd(const Origin& origin, const std::string& givenChannels);
Waveform openLevelsCsv(const Origin& origin);

} // namespace oledlab::capturing
