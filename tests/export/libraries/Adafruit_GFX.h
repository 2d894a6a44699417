// A stand-in for the calls of Adafruit GFX that exported screens make.
#pragma once

#include <stdint.h>

#define PROGMEM
#define F(text) (text)

struct GFXglyph {
    uint16_t bitmapOffset;
    uint8_t width, height, xAdvance;
    int8_t xOffset, yOffset;
};

struct GFXfont {
    uint8_t* bitmap;
    GFXglyph* glyph;
    uint16_t first, last;
    uint8_t yAdvance;
};

struct Adafruit_GFX {
    void drawPixel(int x, int y, uint16_t colour) {
        if (x >= 0 && x < 256 && y >= 0 && y < 128)
            dots[y][x] = isMonochrome && colour == 2 ? !dots[y][x] : colour;
    }
    void fillRect(int x, int y, int width, int height, uint16_t colour) {
        for (int dot = 0; dot < width * height; ++dot)
            drawPixel(x + dot % width, y + dot / width, colour);
    }
    void fillScreen(uint16_t colour) { fillRect(0, 0, 256, 128, colour); }
    void drawFastHLine(int x, int y, int width, uint16_t colour) { fillRect(x, y, width, 1, colour); }
    void drawRect(int x, int y, int width, int height, uint16_t colour) {
        for (int side = 0; side < 2; ++side) {
            fillRect(x, y + side * (height - 1), width, 1, colour);
            fillRect(x + side * (width - 1), y, 1, height, colour);
        }
    }
    void drawBits(int x, int y, const uint8_t* bits, int width, int height, int rowBits, uint16_t colour) {
        for (int dot = 0; dot < width * height; ++dot)
            if (const int bit = dot / width * rowBits + dot % width; bits[bit / 8] << bit % 8 & 0x80)
                drawPixel(x + dot % width, y + dot / width, colour);
    }
    void drawBitmap(int x, int y, const uint8_t* bits, int width, int height, uint16_t colour) {
        drawBits(x, y, bits, width, height, (width + 7) / 8 * 8, colour);
    }
    void drawChar(int x, int y, uint8_t code, uint16_t colour, uint16_t, uint8_t) {
        const GFXglyph& glyph = font->glyph[code - font->first];
        drawBits(x + glyph.xOffset, y + glyph.yOffset, font->bitmap + glyph.bitmapOffset, glyph.width, glyph.height,
                 glyph.width, colour);
    }
    void print(const char* text) {
        for (; *text; cursorX += font->glyph[*text++ - font->first].xAdvance)
            drawChar(cursorX, cursorY, static_cast<uint8_t>(*text), textColour, textColour, 1);
    }
    void setCursor(int x, int y) { cursorX = x, cursorY = y; }
    void setFont(const GFXfont* chosen) { font = chosen; }
    void setTextColor(uint16_t colour) { textColour = colour; }
    void setTextSize(int) {}
    void setTextWrap(bool) {}

    bool isMonochrome;
    const GFXfont* font = nullptr;
    int cursorX = 0, cursorY = 0;
    uint16_t textColour = 0;
    uint16_t dots[128][256]{};
};

// Draws with `statement`, which calls the display `gfx`, and then runs `report` for each dot.
#define DRAW_AND_REPORT(width, height, statement, report)                                                              \
    {                                                                                                                  \
        Adafruit_GFX gfx{IS_MONOCHROME};                                                                               \
        statement;                                                                                                     \
        for (int dot = 0; dot < (width) * (height); ++dot)                                                             \
            report(gfx.dots[dot / (width)][dot % (width)]);                                                            \
    }
