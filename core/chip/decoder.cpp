#include "chip/decoder.h"

namespace oledlab {

Outcome Decoder::command(Byte byte) {
    if (chip_->colour || !isPending()) {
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

bool Decoder::canAccessRam(Effect opener) const {
    if (registers_[Reg::Locked])
        return false;
    if (!chip_->colour)
        return true;
    const bool deepSleep = registers_[Reg::Display] == code::off && !registers_[Reg::Regulator]; // SSD1351 section 8.10
    return current_ != nullptr && current_->effect == opener && !deepSleep;
}

Outcome Decoder::execute() {
    const Command& command = *current_;
    if ((registers_[Reg::Locked] && command.effect != Effect::Lock) ||
        (command.extended && !registers_[Reg::ExtendedOpen]))
        return Outcome::Locked;
    command.decode(received(), registers_);

    if (command.effect == Effect::LinearGrey) {
        for (int index = 0; index < greyLevels - 1; ++index)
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
    for (const std::vector<Byte>& command : commands) {
        for (const Byte byte : command) {
            if (decoder.wantsDataArgument())
                decoder.argument(byte);
            else
                decoder.command(byte);
        }
    }
    return decoder.registers();
}

} // namespace oledlab
