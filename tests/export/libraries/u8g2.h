/* A stand-in for the calls of u8g2 that exported screens make, with a buffer of one page. */
#pragma once

#include <stdint.h>
#include <string.h>

typedef int u8g2_uint_t;
typedef struct {
    int user_y0, user_y1, colour;
    const uint8_t* font;
    uint8_t dots[128][256];
} u8g2_t;

#define u8g2_SetFontMode(u8g2, mode)
#define u8g2_SetBitmapMode(u8g2, mode)
#define u8g2_SetFontPosBaseline(u8g2)
#define u8g2_SetFontDirection(u8g2, direction)
#define u8g2_SetDrawColor(u8g2, code) ((u8g2)->colour = (code))
#define u8g2_SetFont(u8g2, bytes) ((u8g2)->font = (bytes))

static inline void u8g2_DrawPixel(u8g2_t* u8g2, int x, int y) {
    if (x >= 0 && x < 256 && y >= u8g2->user_y0 && y < u8g2->user_y1)
        u8g2->dots[y][x] = (uint8_t)(u8g2->colour == 2 ? !u8g2->dots[y][x] : u8g2->colour);
}

static inline void u8g2_DrawBox(u8g2_t* u8g2, int x, int y, int width, int height) {
    for (int dot = 0; dot < width * height; ++dot)
        u8g2_DrawPixel(u8g2, x + dot % width, y + dot / width);
}

static inline void u8g2_DrawFrame(u8g2_t* u8g2, int x, int y, int width, int height) {
    for (int side = 0; side < 2; ++side) {
        u8g2_DrawBox(u8g2, x, y + side * (height - 1), width, 1);
        u8g2_DrawBox(u8g2, x + side * (width - 1), y + 1, 1, height - 2);
    }
}

static inline void u8g2_DrawXBMP(u8g2_t* u8g2, int x, int y, int width, int height, const uint8_t* bits) {
    for (int dot = 0; dot < width * height; ++dot)
        if (bits[dot / width * ((width + 7) / 8) + dot % width / 8] >> dot % width % 8 & 1)
            u8g2_DrawPixel(u8g2, x + dot % width, y + dot / width);
}

static inline int takeBits(const uint8_t* bytes, int* used, int count) {
    int number = 0;
    for (int bit = 0; bit < count; ++bit, ++*used)
        number |= (bytes[*used / 8] >> *used % 8 & 1) << bit;
    return number;
}

static inline int u8g2_DrawGlyph(u8g2_t* u8g2, int x, int y, uint16_t code) {
    const uint8_t *font = u8g2->font, *glyph = font + 23;
    int used = 16, field[5];
    while (glyph[1] != 0 && glyph[0] != code)
        glyph += glyph[1];
    for (int index = 0; index < 5; ++index)
        field[index] = takeBits(glyph, &used, font[4 + index]) - (index < 2 ? 0 : 1 << (font[4 + index] - 1));
    for (int dot = 0; dot < field[0] * field[1];) {
        const int gap = takeBits(glyph, &used, font[2]), run = takeBits(glyph, &used, font[3]);
        do {
            for (int step = 0; step < gap + run; ++step, ++dot)
                if (step >= gap)
                    u8g2_DrawPixel(u8g2, x + field[2] + dot % field[0], y - field[1] - field[3] + dot / field[0]);
        } while (takeBits(glyph, &used, 1));
    }
    return field[4];
}

static inline void u8g2_DrawStr(u8g2_t* u8g2, int x, int y, const char* text) {
    while (*text)
        x += u8g2_DrawGlyph(u8g2, x, y, (uint8_t)*text++);
}

/* Draws with `statement`, which calls the display `u8g2`, and then runs `report` for each dot. */
#define DRAW_AND_REPORT(width, height, statement, report)                                                              \
    {                                                                                                                  \
        static u8g2_t display;                                                                                         \
        u8g2_t* u8g2 = (u8g2_t*)memset(&display, 0, sizeof display);                                                   \
        for (; u8g2->user_y0 < (height); u8g2->user_y0 += 8) {                                                         \
            u8g2->user_y1 = u8g2->user_y0 + 8;                                                                         \
            statement;                                                                                                 \
        }                                                                                                              \
        for (int dot = 0; dot < (width) * (height); ++dot)                                                             \
            report(u8g2->dots[dot / (width)][dot % (width)]);                                                          \
    }
