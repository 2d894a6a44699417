#pragma once

#include "machine.h"

#include <avr_ioport.h>
#include <board/pin_i2c.h>

namespace oledlab::avr {

/// The pins and the converter: what the program drives, and what it reads.
class Ports {
public:
    Ports(Machine& machine, const Board& board);

    /// An analogue reading, `pressed` or `released`.
    void drive(int pin, int value);
    /// A pin with its pull-up on is taken for a button, even if only an interrupt watches it.
    void reportPulledUp();

    bool reading(int pin) const;
    /// For a peripheral that overrides outputs. It gets PORT, and gives the levels.
    void overrideOutputs(int portIndex, std::function<Byte(Byte)> levels) {
        overrides_[static_cast<std::size_t>(portIndex)] = std::move(levels);
    }
    /// Call it after a change to an override.
    void update(int portIndex);
    void writePort(int portIndex, Byte value);
    avr_ioport_t* port(int index) const { return ports_[static_cast<std::size_t>(index)]; }

private:
    void watch(avr_ioport_t& watched);
    void watchConverter();
    bool isOutput(int pin) const;
    Byte pulledLow(int portIndex) const;
    Byte bitsTested() const;
    void noteButton(int pin);

    Machine& machine_;
    std::array<avr_ioport_t*, board::pinCount / 8> ports_{};
    std::array<std::function<void(Byte)>, board::pinCount / 8> portWriters_;
    std::vector<int> converterPins_;
    std::array<std::function<Byte(Byte)>, board::pinCount / 8> overrides_;
    std::array<Byte, board::pinCount / 8> low_{}; ///< As last reported.
    std::array<int, board::pinCount> outside_{};
    PinLevels notButtons_, sliders_;
    board::PinI2c pinI2c_;
    int converted_ = -1;
    bool isTiny_;
};

} // namespace oledlab::avr
