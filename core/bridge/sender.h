#pragma once

#include "bridge/bridge.h"
#include "bridge/mirror.h"
#include "bridge/setup.h"

#include <functional>
#include <memory>

namespace oledlab {

/// What has gone to the panel, and the time that it took, waits apart.
struct Throughput {
    std::uint64_t bytes = 0;
    Duration busy{};

    double bytesPerSecond() const {
        return busy > Duration::zero() ? static_cast<double>(bytes) / std::chrono::duration<double>(busy).count() : 0;
    }
};

/// Drives a real panel through an open bridge, and keeps track of its state. Calls block, and throw
/// BridgeError; after one, open the bridge again and start a new Sender.
class Sender {
public:
    /// Lets the time pass, or returns false to cut the work short. Between writes it is asked for no time.
    using Pause = std::function<bool(Duration)>;

    Sender(std::unique_ptr<Bridge> bridge, const BridgeSetup& setup, const Chip& chip, Pause pause = {});

    /// Resets the panel, and waits as its datasheet asks. Comes first.
    void powerUp();
    /// Sending will stop before the byte that first turns the display on, until `wait` returns. Its false cuts the
    /// work short, and it is asked again at the next such byte.
    void waitBeforeWaking(std::function<bool()> wait);
    /// Sends a script's stream. Reads, and I2C traffic for other devices, are left out. False if cut short.
    bool play(const Stream& stream);
    /// Sends only what takes the panel to `target`. False if cut short.
    bool show(const Controller& target);
    /// code::off, code::on or code::dim.
    void setDisplay(Byte state);

    Bridge& bridge() { return *bridge_; }
    const Mirror& mirror() const { return mirror_; }
    const Throughput& throughput() const { return throughput_; }

private:
    bool gather(EventKind kind, Bytes bytes);
    bool batch(EventKind kind, Bytes bytes);
    void flush();
    void reset();

    std::unique_ptr<Bridge> bridge_;
    bool hasResetPin_;
    std::size_t batchSize_;
    Pause pause_;
    Mirror mirror_;
    std::function<bool()> beforeWaking_;
    Mirror ahead_; ///< With the batch too, for as long as there is a wait to come.
    Throughput throughput_;
    std::vector<Burst> batch_;
    std::size_t batched_ = 0;
};

} // namespace oledlab
