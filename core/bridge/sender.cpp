#include "bridge/sender.h"

#include "bridge/planner.h"
#include "bus/i2c.h"

#include <thread>
#include <utility>

namespace oledlab {
namespace {

/// The datasheets ask for 100 µs at most; this leaves room for a capacitor on RES#.
constexpr std::chrono::milliseconds resetPulse{2};
/// For the supplies to settle before the first command, and so before the display is turned on.
constexpr std::chrono::milliseconds shortestStartUp{100};

/// About a quarter of a second's worth, so that sending can be cut short soon.
std::size_t batchSizeFor(const BridgeSetup& setup) {
    std::uint32_t bitsPerSecond = setup.bus.clockHz;
    if (setup.kind == BridgeKind::Serial)
        bitsPerSecond = std::min(bitsPerSecond, static_cast<std::uint32_t>(setup.baud));
    else if (setup.kind == BridgeKind::Ftdi && (setup.pins.clock != 0 || setup.pins.data != 1))
        bitsPerSecond = std::min<std::uint32_t>(bitsPerSecond / 8, 100'000); // Toggled pins are far slower.
    return std::clamp<std::size_t>(bitsPerSecond / 32, 16, 1 << 16);
}

bool sleepThrough(Duration time) {
    std::this_thread::sleep_for(time);
    return true;
}

} // namespace

Sender::Sender(std::unique_ptr<Bridge> bridge, const BridgeSetup& setup, const Chip& chip, Pause pause)
    : bridge_(std::move(bridge)), hasResetPin_(setup.pins.reset != Pins::none), batchSize_(batchSizeFor(setup)),
      pause_(pause ? std::move(pause) : sleepThrough), mirror_(chip), ahead_(chip) {}

void Sender::powerUp() {
    sleepThrough(resetPulse);
    reset();
    const Duration startUp = std::max<Duration>(mirror_.chip().limits.supplyWait, shortestStartUp);
    if (!pause_(startUp))
        sleepThrough(startUp); // The panel needs this wait, whatever is to follow.
}

void Sender::waitBeforeWaking(std::function<bool()> wait) {
    beforeWaking_ = std::move(wait);
}

bool Sender::play(const Stream& stream) {
    Bus scripted;
    bool goesOn = true;
    for (std::size_t index = 0; goesOn && index < stream.size(); ++index) {
        const Event event = stream[index];
        if (event.kind == EventKind::Command || event.kind == EventKind::Data) {
            goesOn = gather(event.kind, event.bytes);
        } else if (event.kind == EventKind::I2c && mirror_.chip().answersAt(scripted, event.bytes[0])) {
            unframeI2c(event.bytes, [&](EventKind kind, Bytes run) { goesOn = goesOn && gather(kind, run); });
        } else if (event.kind == EventKind::BusChange) {
            scripted = event.bus();
        } else if (event.kind == EventKind::Reset) {
            reset();
            goesOn = pause_({});
        } else if (event.kind == EventKind::Wait) {
            flush();
            goesOn = pause_(event.wait());
        }
    }
    flush();
    return goesOn;
}

bool Sender::show(const Controller& target) {
    return play(planUpdate(mirror_, target));
}

void Sender::setDisplay(Byte state) {
    play(planDisplay(mirror_, state));
}

bool Sender::gather(EventKind kind, Bytes bytes) {
    if (beforeWaking_ && batch_.empty())
        ahead_ = mirror_;
    for (std::size_t at = 0; beforeWaking_ && at < bytes.size(); ++at) {
        ahead_.apply({kind, bytes.subspan(at, 1)});
        if (ahead_.registers()[Reg::Display] == code::off)
            continue;
        if (!batch(kind, bytes.first(at)))
            return false;
        flush();
        if (!beforeWaking_())
            return false;
        beforeWaking_ = nullptr;
        bytes = bytes.subspan(at);
    }
    return batch(kind, bytes);
}

bool Sender::batch(EventKind kind, Bytes bytes) {
    const bool isData = kind == EventKind::Data;
    while (!bytes.empty()) {
        if (batched_ >= batchSize_) {
            flush();
            if (!pause_({}))
                return false;
        }
        const Bytes piece = bytes.first(std::min(bytes.size(), batchSize_ - batched_));
        if (batch_.empty() || batch_.back().isData != isData)
            batch_.push_back({isData, {}});
        batch_.back().bytes.insert(batch_.back().bytes.end(), piece.begin(), piece.end());
        batched_ += piece.size();
        bytes = bytes.subspan(piece.size());
    }
    return true;
}

void Sender::flush() {
    if (batch_.empty())
        return;
    const std::vector<Burst> bursts = std::exchange(batch_, {});
    const auto start = std::chrono::steady_clock::now();
    bridge_->write(bursts);
    throughput_.busy += std::chrono::steady_clock::now() - start;
    throughput_.bytes += std::exchange(batched_, 0);
    for (const Burst& burst : bursts)
        mirror_.apply({burst.isData ? EventKind::Data : EventKind::Command, burst.bytes});
}

void Sender::reset() {
    flush();
    if (hasResetPin_) {
        for (const bool held : {true, false}) {
            bridge_->holdReset(held);
            sleepThrough(resetPulse);
        }
    } else {
        for (const Event event : planSoftReset(mirror_.chip()))
            gather(event.kind, event.bytes);
        flush();
    }
    mirror_.apply({EventKind::Reset, {}});
}

} // namespace oledlab
