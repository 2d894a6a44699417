#pragma once

#include <Arduino.h>

/// It only remembers its angle.
class Servo {
public:
    uint8_t attach(int, int = 0, int = 0) { return isAttached_ = true; }
    void detach() { isAttached_ = false; }
    bool attached() const { return isAttached_; }
    void write(int angle) { angle_ = constrain(angle, 0, 180); }
    void writeMicroseconds(int pulse) { write(static_cast<int>(map(pulse, 544, 2400, 0, 180))); }
    int read() const { return angle_; }
    void setPeriodHertz(int) {}

private:
    bool isAttached_ = false;
    int angle_ = 90;
};
