// Heltec's library cannot be built without its chips' own radio code. Its display class is a fork of ThingPulse's,
// which is used in its place.
#pragma once

#include "board/board.h"
#include "heltec/pins.h"

#include <SSD1306Wire.h>

#ifndef LED
static const uint8_t LED = 25;
#endif

enum DISPLAY_ANGLE { ANGLE_0_DEGREE, ANGLE_90_DEGREE, ANGLE_180_DEGREE, ANGLE_270_DEGREE };
typedef OLEDDisplay ScreenDisplay;
typedef OLEDDISPLAY_COLOR DISPLAY_COLOR;
typedef OLEDDISPLAY_GEOMETRY DISPLAY_GEOMETRY;
typedef OLEDDISPLAY_TEXT_ALIGNMENT DISPLAY_TEXT_ALIGNMENT;

/// Heltec's upright is ThingPulse's flipped.
class HeltecDisplay : public SSD1306Wire {
public:
    HeltecDisplay(uint8_t address, uint32_t hertz, int sda, int scl, DISPLAY_GEOMETRY shape = GEOMETRY_128_64,
                  int8_t reset = -1)
        : SSD1306Wire(address, sda, scl, shape, I2C_ONE, hertz), reset_(reset) {}

    bool init() {
        pinMode(reset_, OUTPUT);
        for (const int level : {LOW, HIGH}) {
            digitalWrite(reset_, level);
            delay(1);
        }
        return SSD1306Wire::init() && (resetOrientation(), true);
    }
    void screenRotate(DISPLAY_ANGLE angle) {
        if (angle == ANGLE_180_DEGREE)
            SSD1306Wire::resetOrientation();
        else if (angle == ANGLE_0_DEGREE)
            SSD1306Wire::flipScreenVertically();
        else
            oledlab::board::note("The sketch turns Heltec's display by a quarter, which has no effect here.");
    }
    void resetOrientation() { screenRotate(ANGLE_0_DEGREE); }
    void resetScreenRotate() { resetOrientation(); }
    void flipScreenVertically() { screenRotate(ANGLE_180_DEGREE); }
    void sleep() { displayOff(); }
    void wakeup() { displayOn(); }

private:
    int8_t reset_;
};

#define SSD1306Wire HeltecDisplay
