// A1 chooses the bus. The picture's seed starts at 1; pin 2, through an interrupt, adds 1 and pin 4 adds 16.
#include <TestPanel.h>

TestPanel panel;
volatile uint8_t seed = 1;
uint8_t shown = 0;

void setup() {
    Serial.begin(115200);
    pinMode(2, INPUT_PULLUP);
    pinMode(4, INPUT_PULLUP);
    pinMode(7, OUTPUT);
    attachInterrupt(digitalPinToInterrupt(2), countPress, FALLING);
    if (!panel.begin(TestBus(analogRead(A1) % 512)))
        Serial.println("no panel");
}

void loop() {
    digitalWrite(7, millis() / 50 % 2); // A lamp, which is none of the panel's pins.
    if (digitalRead(4) == LOW) {
        seed += 16;
        while (digitalRead(4) == LOW) {
        }
    }
    if (Serial.available() > 0)
        seed = Serial.readStringUntil('\n').toInt();
    if (seed != shown) {
        panel.draw(shown = seed);
        Serial.println(shown);
    }
}

void countPress() {
    ++seed;
}
