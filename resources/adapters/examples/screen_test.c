/* A screen test with the oledlab library: screen_test REFERENCE.png [--update] */
#include <oledlab.h>

#include <stdio.h>
#include <string.h>

static oledlab_panel* panel;

/* In place of the two functions that drive the SPI port. */
static void write_command(const uint8_t* bytes, size_t count) {
    oledlab_command(panel, bytes, count);
}

static void write_data(const uint8_t* bytes, size_t count) {
    oledlab_data(panel, bytes, count);
}

/* The firmware under test: a bar that is `percent` full, across rows 24 to 39. */
static void show_progress(int percent) {
    static const uint8_t init[] = {0xAE, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8}, on[] = {0xAF};
    uint8_t frame[8][128] = {{0}};
    memset(frame[3], 0xFF, (size_t)(128 * percent / 100));
    memset(frame[4], 0xFF, (size_t)(128 * percent / 100));
    write_command(init, sizeof init);
    write_data((const uint8_t*)frame, sizeof frame);
    write_command(on, sizeof on);
}

int main(int argc, char** argv) {
    const oledlab_finding* findings = NULL;
    size_t count = 0;
    int failed;
    if (argc < 2 || oledlab_create("ssd1306-128x64", &panel) != OLEDLAB_OK) {
        fprintf(stderr, "%s\n", argc < 2 ? "usage: screen_test REFERENCE.png [--update]" : oledlab_message());
        return 2;
    }
    oledlab_reset(panel);
    show_progress(75);

    if (argc > 2 && strcmp(argv[2], "--update") == 0)
        failed = oledlab_save_picture(panel, argv[1]) != OLEDLAB_OK;
    else
        failed = oledlab_expect(panel, argv[1], "difference.png") != OLEDLAB_OK;
    if (failed)
        fprintf(stderr, "%s\n", oledlab_message());

    oledlab_findings(panel, &findings, &count);
    for (size_t index = 0; index < count; ++index) {
        fprintf(stderr, "%s [%s]\n", findings[index].message, findings[index].rule);
        failed |= findings[index].severity == OLEDLAB_ERROR;
    }
    oledlab_destroy(panel);
    return failed;
}
