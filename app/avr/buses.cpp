// Registers and status codes are from the ATmega328P's and the ATtiny85's datasheets.
#include "buses.h"

namespace oledlab::avr {
namespace {

using board::Report;

// SPCR and SPSR
constexpr Byte spiEnabledMaster = 0x50, spiLowBitFirst = 0x20, spiDone = 0x80, spiCollision = 0x40;
// TWCR
constexpr Byte twiDone = 0x80, twiAcknowledges = 0x40, twiStart = 0x20, twiStop = 0x10, twiEnabled = 0x04;
constexpr std::size_t longestTwiWrite = sizeof board::PinI2c::Transaction::bytes;

constexpr avr_io_addr_t usiControl = 0x2D, usiStatus = 0x2E, usiData = 0x2F, usiBuffer = 0x30;
// USICR and USISR
constexpr Byte usiTwoWire = 0x20, usiThreeWire = 0x10, usiOwnPinClock = 0x08, usiFallingEdge = 0x04, usiStrobe = 0x02,
               usiToggle = 0x01, usiStarted = 0x80, usiOverflow = 0x40, usiStopped = 0x20;
constexpr int portB = 1, usiIn = 8 * portB, usiOut = usiIn + 1, usiClock = usiIn + 2;

} // namespace

Spi::Spi(Machine& machine, avr_spi_t& registers) : machine_(machine), registers_(registers) {
    finish_ = [this] {
        isBusy_ = false;
        avr_raise_interrupt(&machine_.core(), &registers_.spi);
    };
    machine.onWrite(registers.r_spdr, [this](Byte value) { send(value); });
    machine.onRead(registers.r_spdr, [this] {
        machine_.core().data[registers_.r_spsr] &= static_cast<Byte>(~spiDone);
        return Byte{0xFF};
    });
}

void Spi::send(Byte value) {
    avr_t& core = machine_.core();
    const Byte control = core.data[registers_.r_spcr];
    Byte& status = core.data[registers_.r_spsr];
    status &= static_cast<Byte>(~(spiDone | spiCollision));
    if ((control & spiEnabledMaster) != spiEnabledMaster)
        return;
    if (isBusy_) {
        status |= spiCollision;
        return;
    }
    const unsigned divider = std::array{4U, 16U, 64U, 128U}[control & 3] >> (status & 1);
    Byte sent = 0;
    for (int bit = 0; bit < 8; ++bit)
        sent |= static_cast<Byte>((value >> bit & 1) << (control & spiLowBitFirst ? 7 - bit : bit));
    machine_.report(Report::SpiSetup, control >> 2 & 3, core.frequency / divider);
    machine_.report(Report::Spi, 0, static_cast<std::uint32_t>(machine_.nanosecondsIn(8 * divider)), {&sent, 1});
    isBusy_ = true;
    machine_.after(8 * divider, finish_);
}

Twi::Twi(Machine& machine, avr_twi_t& registers) : machine_(machine), registers_(registers) {
    finish_ = [this] {
        Byte& status = machine_.core().data[registers_.r_twsr];
        status = static_cast<Byte>(status_ | (status & 3));
        avr_raise_interrupt(&machine_.core(), &registers_.twi);
    };
    machine.onWrite(registers.r_twcr, [this](Byte value) { control(value); });
    machine.onWrite(registers.r_twdr, [this](Byte value) { machine_.core().data[registers_.r_twdr] = value; });
    machine.onRead(registers.r_twdr, [this] { return machine_.core().data[registers_.r_twdr]; });
}

void Twi::control(Byte value) {
    avr_t& core = machine_.core();
    Byte& control = core.data[registers_.r_twcr];
    // Writing a one clears the flag, and starts the next step.
    control = static_cast<Byte>((value & ~(twiDone | twiStop)) | (value & twiDone ? 0 : control & twiDone));
    if (!(value & twiEnabled))
        endTransaction();
    if (!(value & twiEnabled) || !(value & twiDone))
        return;
    avr_clear_interrupt(&core, &registers_.twi);
    if (value & twiStop)
        endTransaction();
    if (value & twiStart) {
        status_ = isOpen_ ? 0x10 : 0x08;
        endTransaction();
        isOpen_ = true;
        start_ = machine_.now();
        machine_.after(cyclesInClock(), finish_);
    } else if (isOpen_) {
        status_ = transfer(value & twiAcknowledges);
        machine_.after(9 * cyclesInClock(), finish_);
    }
}

Byte Twi::transfer(bool acknowledges) {
    Byte& data = machine_.core().data[registers_.r_twdr];
    if (bytes_.empty()) {
        bytes_.push_back(data >> 1);
        isReading_ = data & 1;
        return static_cast<Byte>((isReading_ ? 0x40 : 0x18) + (board::answersOnI2c(bytes_[0]) ? 0 : 8));
    }
    const bool isAnswered = board::answersOnI2c(bytes_[0]);
    if (isReading_) {
        data = isAnswered ? 0 : 0xFF;
        return acknowledges ? 0x50 : 0x58;
    }
    if (bytes_.size() == longestTwiWrite - 1)
        machine_.note(board::overlongI2cNote);
    if (bytes_.size() < longestTwiWrite)
        bytes_.push_back(data);
    return isAnswered ? 0x28 : 0x30;
}

void Twi::endTransaction() {
    if (!bytes_.empty())
        machine_.report(Report::I2c, 0, machine_.core().frequency / cyclesInClock(), bytes_, start_);
    bytes_.clear();
    isOpen_ = false;
}

unsigned Twi::cyclesInClock() const {
    const Byte* data = machine_.core().data;
    return 16 + (2U * data[registers_.r_twbr] << 2 * (data[registers_.r_twsr] & 3));
}

Usi::Usi(Machine& machine, Ports& ports) : machine_(machine), ports_(ports) {
    Byte* data = machine.core().data;
    ports.overrideOutputs(portB, [=, this](Byte written) {
        constexpr Byte in = 1 << usiIn % 8, out = 1 << usiOut % 8;
        if (data[usiControl] & usiTwoWire)
            return static_cast<Byte>(output_ ? written : written & ~in);
        return static_cast<Byte>(data[usiControl] & usiThreeWire ? (written & ~out) | (output_ ? out : 0) : written);
    });
    machine.onWrite(usiControl, [this](Byte value) { control(value); });
    machine.onWrite(usiStatus, [=](Byte value) {
        data[usiStatus] = static_cast<Byte>((data[usiStatus] & ~value & 0xE0) | (value & 0x0F));
    });
    machine.onWrite(usiData, [=, this](Byte value) {
        data[usiData] = value;
        latch();
    });
    // The program makes START and STOP through the port.
    const avr_io_addr_t port = ports.port(portB)->r_port;
    machine.onWrite(port, [=, this](Byte value) {
        const bool wasHigh = ports_.reading(usiIn);
        ports_.writePort(portB, value);
        if (ports_.reading(usiClock) && ports_.reading(usiIn) != wasHigh)
            data[usiStatus] |= wasHigh ? usiStarted : usiStopped;
        latch();
    });
}

void Usi::control(Byte value) {
    Byte* data = machine_.core().data;
    data[usiControl] = value & static_cast<Byte>(~(usiStrobe | usiToggle));
    const bool followsPin = value & usiOwnPinClock;
    if (value & usiToggle) {
        ports_.writePort(portB, data[ports_.port(portB)->r_port] ^ static_cast<Byte>(1 << usiClock % 8));
        if (followsPin && ports_.reading(usiClock) != bool(value & usiFallingEdge))
            shift();
        if (followsPin)
            count();
    }
    if (!followsPin && value & usiStrobe) {
        shift();
        count();
    }
    latch();
}

void Usi::shift() {
    Byte& data = machine_.core().data[usiData];
    data = static_cast<Byte>(data << 1 | ports_.reading(usiIn));
}

void Usi::count() {
    Byte* data = machine_.core().data;
    data[usiStatus] = static_cast<Byte>((data[usiStatus] & 0xF0) | ((data[usiStatus] + 1) & 0x0F));
    if ((data[usiStatus] & 0x0F) == 0) {
        data[usiStatus] |= usiOverflow;
        data[usiBuffer] = data[usiData];
    }
}

/// The output follows the top bit in the half of the clock before the edge that shifts.
void Usi::latch() {
    const Byte* data = machine_.core().data;
    if (!(data[usiControl] & usiOwnPinClock) || ports_.reading(usiClock) == bool(data[usiControl] & usiFallingEdge))
        output_ = data[usiData] >> 7;
    ports_.update(portB);
}

Uart::Uart(Machine& machine, avr_uart_t& registers) : registers_(registers) {
    machine.onSignal(registers.io.irq + UART_IRQ_OUTPUT, [&machine](std::uint32_t value) {
        const auto letter = static_cast<Byte>(value);
        machine.report(Report::Serial, 0, 0, {&letter, 1});
    });
    machine.onSignal(registers.io.irq + UART_IRQ_OUT_XOFF,
                     [this](std::uint32_t isFull) { hasRoom_ = hasRoom_ && !isFull; });
    machine.onSignal(registers.io.irq + UART_IRQ_OUT_XON, [this](std::uint32_t) {
        if (!std::exchange(hasRoom_, true))
            feed();
    });
}

void Uart::type(Byte letter) {
    typed_.push_back(letter);
    feed();
}

void Uart::feed() {
    while (hasRoom_ && !typed_.empty()) {
        const Byte letter = typed_.front();
        typed_.pop_front();
        avr_raise_irq(registers_.io.irq + UART_IRQ_INPUT, letter);
    }
}

} // namespace oledlab::avr
