#pragma once

#include <Arduino.h>

#define SoftwareSerial_h
#define SWSERIAL_8N1 SERIAL_8N1

/// Nothing is wired to it.
class SoftwareSerial : public HardwareSerial {
public:
    SoftwareSerial(int = -1, int = -1, bool = false, int = 0) : HardwareSerial(1) {}
    bool listen() { return true; }
    bool isListening() { return true; }
    bool overflow() { return false; }
};
