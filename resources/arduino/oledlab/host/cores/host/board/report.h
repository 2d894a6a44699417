// What a board tells oledlab. A sketch writes these to a pipe; oledlab-avr hands them over in memory.
#pragma once

#include <stdint.h>

namespace oledlab::board {

/// In Hello. It goes up when a sketch that was built before could no longer be run.
inline constexpr uint32_t reportVersion = 1;
/// Comes before the board's name in a built sketch, so that the name is known without running it.
#define OLEDLAB_BOARD_MARK "Built for oledlab's board "
inline constexpr int pinCount = 128;
/// What an order gives a pin, in place of an analogue reading.
inline constexpr int released = -1, pressed = -2;

/// `size` bytes follow it.
struct Report {
    enum Kind : uint8_t {
        Hello,    ///< The version as the value, and the mark with the board's name.
        Level,    ///< Of a pin. One that is not driven counts as high.
        SpiSetup, ///< The clock in hertz, and the mode as the pin.
        Spi,      ///< Bytes, as many nanoseconds apart as the value, with the bit that goes first as the highest.
        I2c,      ///< The address and the bytes of a write, and the clock in hertz.
        PinI2c,   ///< SDA as the pin, and SCL as the value.
        Serial,
        Input,     ///< A pin that the program reads; the value is 1 for an analogue reading.
        Note,      ///< A sentence for the user.
        PortsUsed, ///< A library has asked for a port register, so some changes of pins may be lost.
        Reached,   ///< The time that was ordered. The board now waits for orders.
        Stopped,   ///< For good: the cause, a zero, and the addresses of the calls in progress as text.
    };

    uint64_t nanoseconds; ///< At its start.
    uint32_t value;
    uint16_t size;
    Kind kind;
    uint8_t pin;
};

/// The panel is the only device on the bus, and its SA0 pin is as the program expects.
constexpr bool answersOnI2c(int address) {
    return address == 0x3C || address == 0x3D;
}

} // namespace oledlab::board
