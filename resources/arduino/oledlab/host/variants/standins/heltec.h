// A WiFi Kit 32, which has a display and no LoRa radio.
#pragma once

#include "HT_SSD1306Wire.h"

class Heltec_ESP32 {
    HeltecDisplay own_{0x3C, 700000, SDA_OLED, SCL_OLED, GEOMETRY_128_64, RST_OLED};

public:
    HeltecDisplay* display = &own_;

    void begin(bool hasDisplay = true, bool hasRadio = true, bool hasSerial = true, bool = true, long = 0) {
        if (hasSerial)
            Serial.begin(115200);
        if (hasRadio)
            oledlab::board::note("The sketch starts Heltec's LoRa radio, and there is none here.");
        if (hasDisplay)
            display->init();
        pinMode(LED, OUTPUT);
    }
    void VextON() { pinMode(Vext, OUTPUT), digitalWrite(Vext, LOW); }
    void VextOFF() { pinMode(Vext, OUTPUT), digitalWrite(Vext, HIGH); }
};

inline Heltec_ESP32 Heltec;
