/* u8g2 draws in the window of `oledlab --listen`, or with the argument "-" prints a script. */
#include <u8g2.h>

#include "oledlab_u8g2.h"

int main(int argc, char** argv) {
    u8g2_t u8g2;
    if (argc > 1 && strcmp(argv[1], "-") == 0) {
        oledlab_wire_init(&oledlab_u8g2_wire, oledlab_wire_to_file, stdout);
    } else if (oledlab_wire_connect(&oledlab_u8g2_wire, NULL) != 0) {
        perror("start 'oledlab --listen' first");
        return 1;
    }
    oledlab_wire_panel(&oledlab_u8g2_wire, "ssd1309-128x64");

    u8g2_Setup_ssd1309_128x64_noname0_f(&u8g2, U8G2_R0, oledlab_u8g2_spi, oledlab_u8g2_gpio_and_delay);
    u8g2_InitDisplay(&u8g2);
    u8g2_ClearBuffer(&u8g2);
    u8g2_DrawRFrame(&u8g2, 0, 0, 128, 64, 6);
    u8g2_DrawDisc(&u8g2, 32, 32, 20, U8G2_DRAW_ALL);
    u8g2_DrawTriangle(&u8g2, 70, 52, 92, 12, 114, 52);
    u8g2_SendBuffer(&u8g2);
    u8g2_SetPowerSave(&u8g2, 0);
    return oledlab_u8g2_wire.failed;
}
