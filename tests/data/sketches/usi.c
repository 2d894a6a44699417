// The picture of TestPanel with the seed 1, through an ATtiny85's USI as an I2C master. It stops unless it is
// acknowledged.
#include <avr/io.h>

enum { Sda = 1 << PB0, Scl = 1 << PB2 };

static uint8_t shift(uint8_t value, uint8_t bits) {
    USIDR = value;
    USISR = 0xF0 | (16 - 2 * bits) % 16;
    while (!(USISR & 1 << USIOIF))
        USICR = 1 << USIWM1 | 1 << USICS1 | 1 << USICLK | 1 << USITC;
    return USIDR;
}

static void put(uint8_t value) {
    shift(value, 8);
    DDRB = Scl;
    if (shift(0xFF, 1) & 1)
        for (;;) {
        }
    DDRB = Scl | Sda;
}

static void start(uint8_t control) {
    PORTB = Scl;
    PORTB = 0;
    PORTB = Sda;
    put(0x3C << 1);
    put(control);
}

static void stop(void) {
    USIDR = 0xFF;
    PORTB = 0;
    PORTB = Scl;
    PORTB = Scl | Sda;
}

int main(void) {
    static const uint8_t init[] = {0xDA, 0x12, 0xA1, 0xC8, 0x20, 0x00, 0x8D, 0x14, 0xAF};
    USIDR = 0xFF;
    PORTB = Scl | Sda;
    DDRB = Scl | Sda;
    USICR = 1 << USIWM1 | 1 << USICS1 | 1 << USICLK;
    start(0x00);
    for (uint8_t each = 0; each < sizeof init; ++each)
        put(init[each]);
    stop();
    start(0x40);
    for (int at = 0; at < 1024; ++at)
        put(1 + 7 * (at % 128) + 13 * (at / 128));
    stop();
    return 0;
}
