#pragma once

#include "bus/stream.h"
#include "chip/decoder.h"

#include <functional>

namespace oledlab {

enum class StepKind : Byte { Command, RamWrite, IgnoredData, Unanswered, Read, Reset, Wait, BusChange };

/// One thing that a stream says to the chip, however it was cut into events.
struct Step {
    StepKind kind = StepKind::Command;
    Position begin = 0;
    Position end = 0;
    std::uint32_t line = 0; ///< Where it begins.
    Duration time{};        ///< When it ends.
    std::size_t transfers = 0;

    // Commands only.
    Outcome outcome = Outcome::Applied;
    const Command* command = nullptr;
    std::vector<Byte> bytes{};
    std::vector<Position> positions{}; ///< Of each of the bytes.

    bool writesRam() const {
        return kind == StepKind::RamWrite || (command != nullptr && outcome == Outcome::Applied && command->draws());
    }
    bool applied(Effect effect) const {
        return command != nullptr && outcome == Outcome::Applied && command->effect == effect;
    }
};

/// Turns events into steps, in the order in which they end.
class StepReader {
public:
    using Listener = std::function<void(const Step&)>;

    StepReader(const Chip& chip, Listener listener) : decoder_(chip), listener_(std::move(listener)) {}

    void feed(const Event& event);
    /// Reports what is still open at the end of the stream.
    void finish();
    /// Lets time pass for events that are not fed.
    void skip(Duration time) { now_ += time; }

    /// While the listener runs, the state just after its step.
    const Decoder& decoder() const { return decoder_; }
    const Bus& bus() const { return bus_; }

private:
    void feedRun(const Event& event, EventKind kind, Bytes bytes, std::size_t bytesPerTransfer);
    void feedCommandByte(const Event& event, const Byte& byte, bool isData);
    void report(const Event& event, StepKind kind);
    void announce(const Step& step);
    void closeData();
    void closeCommand(Outcome outcome);
    Duration timeAt(const Event& event, Position position) const;

    Decoder decoder_;
    Listener listener_;
    Bus bus_;
    Duration now_{};
    Step command_;
    Step data_;
};

/// Calls `visit(step, registersAfterIt)` for a whole stream.
void forEachStep(const Chip& chip, const Stream& stream,
                 const std::function<void(const Step&, const Registers&)>& visit);

} // namespace oledlab
