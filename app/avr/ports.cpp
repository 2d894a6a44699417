#include "ports.h"

#include <avr_adc.h>

#include <bit>
#include <cstring>

namespace oledlab::avr {

using board::Report;

Ports::Ports(Machine& machine, const Board& board)
    : machine_(machine), converterPins_(portPinsIn(board.converterPins)),
      isTiny_(portPinsIn(board.portPins).size() == 6) {
    outside_.fill(board::released);
    for (const int pin : portPinsIn(board.twiPins))
        notButtons_[static_cast<std::size_t>(pin)] = true;
    for (avr_ioport_t* each : machine.peripherals<avr_ioport_t>("port"))
        watch(*each);
    for (const BoardButton& button : board.buttons)
        noteButton(portPinsIn(button.pin.substr(1))[0]);
    if (!board.buttons.empty())
        notButtons_.set();
    watchConverter();
}

void Ports::watch(avr_ioport_t& watched) {
    const int index = watched.name - 'A';
    ports_[static_cast<std::size_t>(index)] = &watched;
    // A write to PIN toggles PORT.
    for (const avr_io_addr_t address : {watched.r_pin, watched.r_ddr, watched.r_port}) {
        auto& write = portWriters_[static_cast<std::size_t>(index)];
        write = [this, index, own = machine_.writerOf(address)](Byte value) {
            own(value);
            update(index);
        };
        machine_.onWrite(address, write);
    }
    machine_.onRead(watched.r_pin, [this, index] {
        const Byte tested = bitsTested();
        Byte levels = 0;
        for (int bit = 0; bit < 8; ++bit) {
            levels |= static_cast<Byte>(reading(8 * index + bit) << bit);
            // With so few pins, each that may be meant is offered. PB5 is RESET.
            const bool mayBeMeant = isTiny_ && bit < 5 && (tested == 0 || (tested >> bit & 1));
            if ((tested == 1 << bit || mayBeMeant) && !isOutput(8 * index + bit))
                noteButton(8 * index + bit);
        }
        return levels;
    });
    for (int bit = 0; bit < 8; ++bit)
        drive(8 * index + bit, board::released);
}

/// simavr works in millivolts and knows eight inputs, so the readings are put in its place.
void Ports::watchConverter() {
    for (avr_adc_t* adc : machine_.peripherals<avr_adc_t>("adc")) {
        machine_.onSignal(adc->io.irq + ADC_IRQ_OUT_TRIGGER, [this](std::uint32_t value) {
            avr_adc_mux_t mux{};
            std::memcpy(&mux, &value, sizeof value);
            const int pin =
                mux.kind == ADC_MUX_SINGLE && mux.src < converterPins_.size() ? converterPins_[mux.src] : -1;
            converted_ = pin;
            if (pin >= 0 && !sliders_[static_cast<std::size_t>(pin)]) {
                sliders_[static_cast<std::size_t>(pin)] = true;
                machine_.report(Report::Input, pin, 1);
            }
        });
        for (const avr_io_addr_t address : {adc->r_adcl, adc->r_adch}) {
            machine_.onRead(address, [this, adc, address, own = machine_.readerOf(address)] {
                const Byte simulated = own();
                if (converted_ < 0)
                    return simulated;
                const int outside = outside_[static_cast<std::size_t>(converted_)];
                const int value = outside == board::released ? 512 : std::max(outside, 0);
                const int aligned = avr_regbit_get(&machine_.core(), adc->adlar) ? value << 6 : value;
                return static_cast<Byte>(address == adc->r_adcl ? aligned : aligned >> 8);
            });
        }
    }
}

void Ports::drive(int pin, int value) {
    outside_[static_cast<std::size_t>(pin)] = value;
    avr_ioport_t* owner = port(pin / 8);
    if (!owner)
        return;
    // simavr's own idea of the pin is what raises interrupts.
    const bool isHigh = value == board::released || value >= 512;
    const auto bit = static_cast<Byte>(1 << pin % 8);
    owner->external.pull_mask |= bit;
    owner->external.pull_value =
        static_cast<Byte>(isHigh ? owner->external.pull_value | bit : owner->external.pull_value & ~bit);
    if (!isOutput(pin))
        avr_raise_irq(owner->io.irq + pin % 8, isHigh);
}

bool Ports::isOutput(int pin) const {
    return machine_.core().data[port(pin / 8)->r_ddr] >> pin % 8 & 1;
}

Byte Ports::pulledLow(int portIndex) const {
    const Byte* data = machine_.core().data;
    const auto& other = overrides_[static_cast<std::size_t>(portIndex)];
    const Byte written = data[port(portIndex)->r_port];
    return data[port(portIndex)->r_ddr] & static_cast<Byte>(~(other ? other(written) : written));
}

bool Ports::reading(int pin) const {
    const int outside = outside_[static_cast<std::size_t>(pin)];
    return !(pulledLow(pin / 8) >> pin % 8 & 1) && !pinI2c_.holdsLow(static_cast<Byte>(pin)) &&
           (outside == board::released || outside >= 512 || isOutput(pin));
}

void Ports::update(int portIndex) {
    const unsigned low = pulledLow(portIndex), before = std::exchange(low_[static_cast<std::size_t>(portIndex)], low);
    // Pins that change together are told falling first, so that a clock's edges keep clear of the data's.
    for (const bool isRising : {false, true}) {
        for (unsigned changed = isRising ? before & ~low : low & ~before; changed != 0; changed &= changed - 1) {
            const int pin = 8 * portIndex + std::countr_zero(changed);
            machine_.report(Report::Level, pin, isRising);
            if (const auto* write = pinI2c_.change(static_cast<Byte>(pin), isRising, machine_.now())) {
                machine_.report(Report::PinI2c, write->sda, write->scl);
                machine_.report(Report::I2c, 0, write->hertz, {write->bytes, write->size}, write->start);
                if (pinI2c_.hasOverflowed())
                    machine_.note(board::overlongI2cNote);
            }
        }
    }
}

void Ports::writePort(int portIndex, Byte value) {
    portWriters_[static_cast<std::size_t>(portIndex)](value);
}

void Ports::reportPulledUp() {
    for (int pin = 0; pin < board::pinCount; ++pin)
        if (port(pin / 8) && !isOutput(pin) && machine_.core().data[port(pin / 8)->r_port] >> pin % 8 & 1)
            noteButton(pin);
}

void Ports::noteButton(int pin) {
    if (!notButtons_[static_cast<std::size_t>(pin)])
        machine_.report(Report::Input, pin, 0);
    notButtons_[static_cast<std::size_t>(pin)] = true;
}

/// A port is read whole, so the pin that is meant shows only in the test that follows: the mask, or 0 if there is none.
/// The encodings are those of the AVR Instruction Set Manual.
Byte Ports::bitsTested() const {
    const avr_t& core = machine_.core();
    const auto wordAt = [&](unsigned offset) {
        const avr_flashaddr_t at = std::min(core.pc + 2 * offset, core.flashend - 1);
        return core.flash[at] | core.flash[at + 1] << 8;
    };
    if ((wordAt(0) & 0xFD00) == 0x9900) // SBIC, SBIS
        return static_cast<Byte>(1 << (wordAt(0) & 7));
    const int loaded = wordAt(0) >> 4 & 31;
    for (unsigned offset = 1; offset <= 3; ++offset) {
        const int next = wordAt(offset), first = next >> 4 & 31, second = (next & 15) | (next >> 5 & 16);
        if ((next & 0xFC08) == 0xFC00 && first == loaded) // SBRC, SBRS
            return static_cast<Byte>(1 << (next & 7));
        if ((next & 0xF000) == 0x7000 && (first | 16) == loaded) // ANDI
            return static_cast<Byte>((next >> 4 & 0xF0) | (next & 15));
        if ((next & 0xFC00) == 0x2000 && (first == loaded) != (second == loaded)) // AND
            return core.data[first == loaded ? second : first];
    }
    return 0;
}

} // namespace oledlab::avr
