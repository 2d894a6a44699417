// The real library is written for each chip's own timing. This keeps the colours, and lights nothing.
#pragma once

#include <Arduino.h>

typedef uint16_t neoPixelType;

// The order of colours on the wire has no part here.
enum {
    NEO_RGB,
    NEO_RBG,
    NEO_GRB,
    NEO_GBR,
    NEO_BRG,
    NEO_BGR,
    NEO_RGBW = 8,
    NEO_GRBW,
    NEO_WRGB,
    NEO_KHZ800 = 0,
    NEO_KHZ400 = 256
};

class Adafruit_NeoPixel {
public:
    Adafruit_NeoPixel(uint16_t count = 0, int16_t = 6, neoPixelType type = NEO_GRB) : type_(type) {
        updateLength(count);
    }

    bool begin() { return true; }
    /// A bit takes 1.25 us at 800 kHz, and the strip latches after 300 us.
    void show() { delayMicroseconds(count_ * (type_ & NEO_RGBW ? 40 : 30) * (type_ & NEO_KHZ400 ? 2 : 1) + 300); }
    bool canShow() { return true; }
    void setPin(int16_t) {}
    void updateType(neoPixelType type) { type_ = type; }
    // The old colours are not freed, since sketches copy strips.
    void updateLength(uint16_t count) { colours_ = new uint32_t[count_ = count](); }
    uint16_t numPixels() const { return count_; }
    void setBrightness(uint8_t brightness) { brightness_ = brightness; }
    uint8_t getBrightness() const { return brightness_; }

    uint32_t getPixelColor(uint16_t at) const { return at < count_ ? colours_[at] : 0; }
    void setPixelColor(uint16_t at, uint32_t colour) {
        if (at < count_)
            colours_[at] = type_ & NEO_RGBW ? colour : colour & 0xFFFFFF;
    }
    void setPixelColor(uint16_t at, uint8_t red, uint8_t green, uint8_t blue, uint8_t white = 0) {
        setPixelColor(at, Color(red, green, blue, white));
    }
    void fill(uint32_t colour = 0, uint16_t first = 0, uint16_t count = 0) {
        for (int at = first; at < count_ && (count == 0 || at < first + count); ++at)
            setPixelColor(at, colour);
    }
    void clear() { fill(); }
    void rainbow(uint16_t hue = 0, int8_t turns = 1, uint8_t saturation = 255, uint8_t value = 255, bool bends = true) {
        for (int at = 0; at < count_; ++at) {
            const uint32_t colour = ColorHSV(hue + int64_t{at} * turns * 65536 / count_, saturation, value);
            setPixelColor(at, bends ? gamma32(colour) : colour);
        }
    }

    static uint32_t Color(uint8_t red, uint8_t green, uint8_t blue, uint8_t white = 0) {
        return uint32_t{white} << 24 | red << 16 | green << 8 | blue;
    }
    static uint32_t ColorHSV(uint16_t hue, uint8_t saturation = 255, uint8_t value = 255) {
        const auto part = [=](int sixths) {
            const double turn = fmod(sixths + hue * 6 / 65536.0, 6);
            return lround(value * (1 - saturation / 255.0 * constrain(min(turn, 4 - turn), 0, 1)));
        };
        return Color(part(5), part(3), part(1));
    }
    static uint8_t sine8(uint8_t angle) { return lround(127.5 + 127.5 * sin(angle * PI / 128)); }
    static uint8_t gamma8(uint8_t level) { return lround(255 * pow(level / 255.0, 2.6)); }
    static uint32_t gamma32(uint32_t colour) {
        return Color(gamma8(colour >> 16), gamma8(colour >> 8), gamma8(colour), gamma8(colour >> 24));
    }

private:
    neoPixelType type_;
    uint16_t count_ = 0;
    uint8_t brightness_ = 255;
    uint32_t* colours_ = nullptr;
};
