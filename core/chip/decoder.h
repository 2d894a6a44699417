#pragma once

#include "chip/chip.h"

namespace oledlab {

enum class Outcome : Byte {
    Pending, ///< More arguments are due.
    Applied,
    Locked,   ///< Whole, but shut off by a lock.
    Unknown,  ///< Not in the chip's table, and ignored.
    CutShort, ///< Ended before its last argument, and dropped.
};

/// Gathers bytes into commands and keeps the registers. It knows neither RAM nor time, so it is cheap
/// to run over a stream to learn what the stream means.
class Decoder {
public:
    explicit Decoder(const Chip& chip) : chip_(&chip), registers_(chip.resetRegisters) {}

    /// A byte with D/C low.
    Outcome command(Byte byte);
    /// A byte with D/C high, while wantsDataArgument().
    Outcome argument(Byte byte);
    /// An opcode and its arguments, each at the level that the chip wants.
    void take(Bytes whole);

    bool isPending() const { return current_ != nullptr && length_ < current_->pattern.size(); }
    bool wantsDataArgument() const { return chip_->framing.argumentsHigh && isPending(); }
    bool canWriteRam() const { return canAccessRam(Effect::WriteRam); }
    bool canReadRam() const { return canAccessRam(Effect::ReadRam); }

    const Chip& chip() const { return *chip_; }
    const Registers& registers() const { return registers_; }
    /// The latest command and its bytes so far; null for an unknown opcode.
    const Command* current() const { return current_; }
    Bytes received() const { return Bytes(received_).first(length_); }

    bool operator==(const Decoder&) const = default;

private:
    bool canAccessRam(Effect opener) const;
    Outcome execute();

    const Chip* chip_;
    Registers registers_;
    const Command* current_ = nullptr;
    std::array<Byte, Command::maxLength> received_{};
    std::size_t length_ = 0;
};

/// The registers after whole commands, each an opcode and its arguments.
Registers registersAfter(const Chip& chip, const std::vector<std::vector<Byte>>& commands);

} // namespace oledlab
