/* u8g2 and u8x8 callbacks that write to an oledlab_wire. Include this in one source file. MIT licence.
 *
 *     oledlab_wire_connect(&oledlab_u8g2_wire, NULL);
 *     oledlab_wire_panel(&oledlab_u8g2_wire, "ssd1309-128x64");
 *     u8g2_Setup_ssd1309_128x64_noname0_f(&u8g2, U8G2_R0, oledlab_u8g2_spi, oledlab_u8g2_gpio_and_delay);
 */
#ifndef OLEDLAB_U8G2_H
#define OLEDLAB_U8G2_H

#include "oledlab_wire.h"

#ifndef U8X8_MSG_BYTE_SEND
#include <u8x8.h>
#endif

/* Set this up before u8g2_InitDisplay. */
static oledlab_wire oledlab_u8g2_wire;

/* The byte callback for every set-up that has no "i2c" in its name. */
static inline uint8_t oledlab_u8g2_spi(u8x8_t* u8x8, uint8_t message, uint8_t number, void* pointer) {
    static uint8_t is_data;
    (void)u8x8;
    if (message == U8X8_MSG_BYTE_SET_DC)
        is_data = number;
    else if (message == U8X8_MSG_BYTE_SEND && is_data)
        oledlab_wire_data(&oledlab_u8g2_wire, (const uint8_t*)pointer, number);
    else if (message == U8X8_MSG_BYTE_SEND)
        oledlab_wire_command(&oledlab_u8g2_wire, (const uint8_t*)pointer, number);
    return 1;
}

/* The byte callback for the "i2c" set-ups. */
static inline uint8_t oledlab_u8g2_i2c(u8x8_t* u8x8, uint8_t message, uint8_t number, void* pointer) {
    if (message == U8X8_MSG_BYTE_START_TRANSFER)
        oledlab_wire_i2c_begin(&oledlab_u8g2_wire, (uint8_t)(u8x8_GetI2CAddress(u8x8) >> 1));
    else if (message == U8X8_MSG_BYTE_SEND)
        oledlab_wire_put(&oledlab_u8g2_wire, (const uint8_t*)pointer, number);
    else if (message == U8X8_MSG_BYTE_END_TRANSFER)
        oledlab_wire_end(&oledlab_u8g2_wire);
    return 1;
}

/* Records the reset pulse and the delays, and takes no real time. */
static inline uint8_t oledlab_u8g2_gpio_and_delay(u8x8_t* u8x8, uint8_t message, uint8_t number, void* pointer) {
    (void)pointer;
    u8x8_SetGPIOResult(u8x8, 1); /* No menu button is pressed. */
    if (message == U8X8_MSG_GPIO_RESET && number == 0)
        oledlab_wire_reset(&oledlab_u8g2_wire);
    else if (message == U8X8_MSG_DELAY_MILLI)
        oledlab_wire_wait_us(&oledlab_u8g2_wire, (uint32_t)number * 1000);
    return 1;
}

#endif
