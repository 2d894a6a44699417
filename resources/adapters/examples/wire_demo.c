/* A small SSD1306 driver whose write functions have been replaced. It draws in the window of `oledlab --listen`,
 * or with the argument "-" prints a script. */
#include "oledlab_wire.h"

static oledlab_wire wire;

static void write_command(const uint8_t* bytes, size_t count) {
    oledlab_wire_command(&wire, bytes, count);
}

static void write_data(const uint8_t* bytes, size_t count) {
    oledlab_wire_data(&wire, bytes, count);
}

/* Squares of 8 by 8 dots, with the top left one lit. */
static void draw_squares(void) {
    static const uint8_t init[] = {0xAE, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8}, on[] = {0xAF};
    uint8_t frame[1024];
    for (size_t index = 0; index < sizeof frame; ++index)
        frame[index] = (index / 8 + index / 128) % 2 ? 0x00 : 0xFF;
    write_command(init, sizeof init);
    write_data(frame, sizeof frame);
    write_command(on, sizeof on);
}

int main(int argc, char** argv) {
    if (argc > 1 && strcmp(argv[1], "-") == 0) {
        oledlab_wire_init(&wire, oledlab_wire_to_file, stdout);
    } else if (oledlab_wire_connect(&wire, NULL) != 0) {
        perror("start 'oledlab --listen' first");
        return 1;
    }
    oledlab_wire_panel(&wire, "ssd1306-128x64");
    oledlab_wire_reset(&wire);
    oledlab_wire_wait_us(&wire, 1500);
    draw_squares();
    return wire.failed;
}
