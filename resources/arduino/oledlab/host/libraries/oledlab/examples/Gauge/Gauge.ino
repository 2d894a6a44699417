// A gauge on a 128x64 SSD1306 over I2C, with no display library.
// The knob on A0 moves the needle, the button on pin 2 inverts the picture, and a number sent over Serial sets the
// contrast. Change something, and save: oledlab builds it and runs it again.
#include <Wire.h>

const uint8_t address = 0x3C;
const uint8_t buttonPin = 2;
const uint8_t knobPin = A0;
const int width = 128, height = 64;

const uint8_t initCommands[] PROGMEM = {
    0xAE,       // Display off
    0xA8, 0x3F, // 64 rows
    0xDA, 0x12, // Alternative COM pins
    0xA1, 0xC8, // Upright
    0x20, 0x00, // Horizontal addressing
    0x81, 0xCF, // Contrast
    0xD9, 0xF1, // Precharge
    0x8D, 0x14, // Charge pump on
};

// Three columns for each digit, with the top dot in the lowest bit.
const uint8_t digitColumns[10][3] PROGMEM = {{31, 17, 31}, {18, 31, 16}, {29, 21, 23}, {21, 21, 31}, {7, 4, 31},
                                             {23, 21, 29}, {31, 21, 29}, {1, 1, 31},   {31, 21, 31}, {23, 21, 31}};

uint8_t frame[width * height / 8];
int shownPercent = -1;
bool isInverted = false, wasPressed = false;

void sendCommand(uint8_t command) {
    Wire.beginTransmission(address);
    Wire.write(0x00);
    Wire.write(command);
    Wire.endTransmission();
}

// In pieces, since Wire holds 32 bytes on an Uno.
void sendFrame() {
    for (unsigned at = 0; at < sizeof frame; at += 16) {
        Wire.beginTransmission(address);
        Wire.write(0x40);
        Wire.write(frame + at, 16);
        Wire.endTransmission();
    }
}

void drawBox(int left, int top, int size) {
    for (int y = top; y < top + size; ++y)
        for (int x = left; x < left + size; ++x)
            if (x >= 0 && x < width && y >= 0 && y < height)
                frame[y / 8 * width + x] |= 1 << (y % 8);
}

void drawRay(int percent, int from, int to) {
    const float angle = radians(160 - 1.4 * percent);
    for (int radius = from; radius <= to; ++radius)
        drawBox(lround(63 + radius * cos(angle)), lround(62 - radius * sin(angle)), 1);
}

void drawNumber(int number, int top) {
    const String digits(number);
    int left = width / 2 - 6 * digits.length();
    for (unsigned each = 0; each < digits.length(); ++each, left += 12)
        for (int column = 0; column < 3; ++column)
            for (int row = 0; row < 5; ++row)
                if (bitRead(pgm_read_byte(&digitColumns[digits[each] - '0'][column]), row))
                    drawBox(left + 3 * column + 1, top + 3 * row, 3);
}

void drawGauge(int percent) {
    memset(frame, 0, sizeof frame);
    for (int mark = 0; mark <= 100; mark += 5)
        drawRay(mark, mark % 25 == 0 ? 53 : 58, 61);
    drawRay(percent, 28, 50);
    drawNumber(percent, 46);
    sendFrame();
}

void setup() {
    pinMode(buttonPin, INPUT_PULLUP);
    Serial.begin(115200);
    Serial.println(F("Send a number from 0 to 255 to set the contrast."));
    Wire.begin();
    Wire.setClock(400000);
    delay(100);
    for (unsigned each = 0; each < sizeof initCommands; ++each)
        sendCommand(pgm_read_byte(initCommands + each));
    sendFrame();
    sendCommand(0xAF);
}

void loop() {
    const int percent = map(analogRead(knobPin), 0, 1023, 0, 100);
    if (percent != shownPercent)
        drawGauge(percent);
    shownPercent = percent;

    const bool isPressed = digitalRead(buttonPin) == LOW;
    if (isPressed && !wasPressed) {
        isInverted = !isInverted;
        sendCommand(isInverted ? 0xA7 : 0xA6);
    }
    wasPressed = isPressed;

    if (Serial.available() > 0) {
        const long contrast = Serial.readStringUntil('\n').toInt();
        sendCommand(0x81);
        sendCommand(constrain(contrast, 0, 255));
        Serial.print(F("Contrast: "));
        Serial.println(constrain(contrast, 0, 255));
    }
    delay(20);
}
