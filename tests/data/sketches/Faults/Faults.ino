// It draws, and then goes wrong in the way that A1 chooses. Tests name the lines.
#include <TestPanel.h>
#include <unistd.h>

TestPanel panel;
int* volatile nowhere = nullptr;
volatile int zero = 0;

int descend(int depth) {
    return descend(depth + 1) + 1;
}

void setup() {
    panel.begin(HardwareI2c);
    panel.draw(1);
}

void loop() {
    String text = "x";
    switch (analogRead(A1)) {
    case 1: *nowhere = 1; break;
    case 2: Serial.println(100 / zero); break;
    case 3: descend(0); break;
    case 4: goto forever;
    case 5: exit(0);
    case 6:
        while (true)
            text += text;
    case 7:
        while (true)
            printf("%4000d", 0);
    case 8:
        if (const int child = fork(); child != 0) {
            Serial.println(child);
            Serial.println(getpid());
            while (true)
                delay(1);
        }
        sleep(100);
    }
    return;
forever:
    goto forever;
}
