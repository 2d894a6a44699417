#include "chip/decoder.h"

namespace oledlab {

Outcome Decoder::command(Byte byte) {
    if (chip_->framing.argumentsHigh || !isPending()) {
        current_ = chip_->commandFor(byte);
        length_ = 0;
    }
    return argument(byte);
}

Outcome Decoder::argument(Byte byte) {
    received_[length_++] = byte;
    if (!current_)
        return Outcome::Unknown;
    return isPending() ? Outcome::Pending : execute();
}

void Decoder::take(Bytes whole) {
    for (const Byte byte : whole)
        wantsDataArgument() ? argument(byte) : command(byte);
}

bool Decoder::canAccessRam(Effect opener) const {
    // SSD1351 section 8.10, SSD1327 section 7.10
    const bool deepSleep =
        chip_->ram.sleepShutsRam && registers_[Reg::Display] == code::off && !registers_[Reg::Regulator];
    if (registers_[Reg::Locked] || deepSleep)
        return false;
    return !chip_->framing.opensRam || (current_ != nullptr && current_->effect == opener);
}

Outcome Decoder::execute() {
    const Command& command = *current_;
    if ((registers_[Reg::Locked] && command.effect != Effect::Lock) ||
        (command.extended && !registers_[Reg::ExtendedOpen]))
        return Outcome::Locked;
    command.decode(received(), registers_);

    if (command.effect == Effect::LinearGrey) {
        for (int index = 0; index < chip_->greyEntries; ++index)
            registers_[Reg::Grey1 + index] = chip_->resetRegisters[Reg::Grey1 + index];
    } else if (command.effect == Effect::Lock) {
        const Byte key = registers_[Reg::LockCode];
        if (key == code::lock || key == code::unlock)
            registers_[Reg::Locked] = key == code::lock;
        else if (key == code::openExtended || key == code::closeExtended)
            registers_[Reg::ExtendedOpen] = key == code::openExtended;
    }
    return Outcome::Applied;
}

Registers registersAfter(const Chip& chip, const std::vector<std::vector<Byte>>& commands) {
    Decoder decoder(chip);
    for (const std::vector<Byte>& command : commands)
        decoder.take(command);
    return decoder.registers();
}

} // namespace oledlab
