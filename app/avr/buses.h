#pragma once

#include "ports.h"

#include <avr_spi.h>
#include <avr_twi.h>
#include <avr_uart.h>

/// The masters of the serial buses. simavr 1.6 gives SPI and TWI the wrong pace, and has no USI.
namespace oledlab::avr {

class Spi {
public:
    Spi(Machine& machine, avr_spi_t& registers);

private:
    void send(Byte value);

    Machine& machine_;
    avr_spi_t& registers_;
    std::function<void()> finish_;
    bool isBusy_ = false;
};

class Twi {
public:
    Twi(Machine& machine, avr_twi_t& registers);

private:
    void control(Byte value);
    Byte transfer(bool acknowledges);
    void endTransaction();
    unsigned cyclesInClock() const;

    Machine& machine_;
    avr_twi_t& registers_;
    std::function<void()> finish_;
    Byte status_ = 0;
    bool isOpen_ = false, isReading_ = false;
    std::uint64_t start_ = 0;
    std::vector<Byte> bytes_;
};

/// Of the ATtiny25, 45 and 85, as a master whose clock the program strobes.
class Usi {
public:
    Usi(Machine& machine, Ports& ports);

private:
    void control(Byte value);
    void shift();
    void count();
    void latch();

    Machine& machine_;
    Ports& ports_;
    bool output_ = true;
};

/// The first UART is the Serial pane.
class Uart {
public:
    Uart(Machine& machine, avr_uart_t& registers);
    void type(Byte letter);

private:
    void feed();

    avr_uart_t& registers_;
    std::deque<Byte> typed_;
    bool hasRoom_ = false;
};

} // namespace oledlab::avr
