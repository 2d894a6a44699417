#include "capture/transcriber.h"

#include "base/input_error.h"
#include "script/compiler.h"

#include <fmt/core.h>

#include <cmath>

namespace oledlab::capturing {
namespace {

constexpr std::chrono::milliseconds shortestWait{1};
constexpr std::size_t longestTransaction = 1 << 16;

std::uint32_t roundedHertz(Time period) {
    const double hertz = std::clamp(1e12 / static_cast<double>(period.count()), 1.0, 1e9);
    const double unit = std::max(1.0, std::pow(10, std::floor(std::log10(hertz)) - 2));
    return static_cast<std::uint32_t>(std::round(hertz / unit) * unit);
}

} // namespace

void Transcriber::transfer(EventKind kind, Word value, Time end, Time period) {
    period = std::min<Time>(period, std::chrono::seconds(1));
    const Time start = end - period * bus_.clocksPerTransfer();
    if (kind != kind_ || run_.size() == transfersInLine || start - runEnd_ >= shortestWait)
        flush();
    if (run_.empty())
        runStart_ = start;
    kind_ = kind;
    run_.push_back(value);
    runEnd_ = end;
    periods_ += period;
}

bool Transcriber::transaction(Bytes bytes, bool wasAcknowledged, Time start, Time period) {
    const Byte address = bytes[0];
    (wasAcknowledged ? acknowledged : refused).set(address);
    if (bytes.size() > 1)
        carriedBytes.set(address);
    // 78 and 7A are the panel's addresses shifted once too often, which the checker names.
    const Byte meant = isShiftedPanelAddress(address) ? address >> 1 : address;
    const bool isForPanel = answersAt(bus_, meant);
    if (!isForPanel || (bytes.size() == 1 && !wasAcknowledged))
        return false;

    begin(start, period, bytes.size());
    // A script's line has a limit, so a very long run is sent again under its control byte.
    std::vector<Byte> part;
    for (const Byte byte : bytes) {
        if (part.size() == longestTransaction && !(part[1] & 0x80)) {
            stream.add(EventKind::I2c, part);
            part.resize(2);
        }
        part.push_back(byte);
    }
    stream.add(EventKind::I2c, part);
    return true;
}

void Transcriber::reset(Time time) {
    flush();
    catchUp(time);
    placeMarks();
    stream.addReset();
}

void Transcriber::finish(Time end) {
    flush();
    catchUp(end);
}

std::size_t Transcriber::mark() {
    marks_.push_back(stream.size());
    return marks_.size() - 1;
}

void Transcriber::placeMarks() {
    std::fill(marks_.begin() + static_cast<std::ptrdiff_t>(marksPlaced_), marks_.end(), stream.size());
    marksPlaced_ = marks_.size();
}

void Transcriber::flush() {
    if (run_.empty())
        return;
    begin(runStart_, periods_ / std::ssize(run_), run_.size());
    if (std::ranges::any_of(run_, [](Word word) { return word > 0xFF; }))
        stream.addWords(run_);
    else
        stream.add(kind_, std::vector<Byte>(run_.begin(), run_.end()));
    run_.clear();
    periods_ = {};
}

void Transcriber::catchUp(Time time) {
    const auto lag = std::chrono::floor<std::chrono::microseconds>(std::chrono::floor<Duration>(time) - now_);
    if (lag >= shortestWait) {
        stream.addWait(lag);
        now_ += lag;
    }
}

void Transcriber::begin(Time start, Time period, std::size_t transfers) {
    if (stream.endPosition() > maxStreamBytes)
        throw ValueError(
            fmt::format("the capture passes the limit of {} MiB on the bus; save a part of it", maxStreamBytes >> 20));
    catchUp(start);
    // Waits make up for a clock that is taken as too fast, but nothing makes up for one that is too slow.
    const std::uint32_t hertz = period > Time::zero() ? roundedHertz(period) : bus_.clockHz;
    const bool isAhead = now_ - std::chrono::floor<Duration>(start) > shortestWait / 2;
    if (!busStated_ || hertz > bus_.clockHz * (isAhead ? 1 : 1.2) || (transfers >= 16 && hertz < bus_.clockHz / 2)) {
        busStated_ = true;
        bus_.clockHz = hertz;
        stream.addBus(bus_);
    }
    now_ += bus_.transferTime() * static_cast<Duration::rep>(transfers);
    placeMarks();
}

} // namespace oledlab::capturing
