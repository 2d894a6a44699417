#pragma once

#include "chip/controller.h"

namespace oledlab {

/// What is known of a real panel that cannot be read back: a model fed the same bytes, in which no time passes.
class Mirror {
public:
    explicit Mirror(const Chip& chip);

    /// Follows commands, data and resets, and ignores other events.
    void apply(const Event& event);

    const Chip& chip() const { return model_.chip(); }
    const Registers& registers() const { return model_.registers(); }
    const Ram& ram() const { return model_.ram(); }
    /// False for power-on noise, and for all of RAM once a scroll has been disturbed.
    bool knows(RamDot dot) const { return ram().writer(dot) == epoch_; }
    /// The arguments that the chip still waits for with D/C low; it would take the next commands for them.
    std::vector<Byte> missingArguments() const;

private:
    void forgetRam() { model_.setSource(++epoch_); }

    Controller model_;
    Decoder commands_;
    std::uint32_t epoch_ = 0;
};

/// Whether two sets of registers move RAM alike.
bool scrollAlike(const Chip& chip, const Registers& a, const Registers& b);
/// Whether `later` is `earlier`, or what the scroll in `registers` makes of it at some time.
bool sameButForScrolling(const Chip& chip, const Registers& registers, Ram earlier, const Ram& later);
/// Whether two states differ by no more than the passing of time.
bool sameButForTime(const Controller& earlier, const Controller& later);

} // namespace oledlab
