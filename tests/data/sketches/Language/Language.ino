// Prints what the Arduino functions give, so that the host's core can be compared with Arduino's own on an AVR.
#include <EEPROM.h>
#include <Wire.h>

const char first[] PROGMEM = "first";
const char second[] PROGMEM = "second";
const char* const names[] PROGMEM = {first, second};
const uint16_t words[] PROGMEM = {513, 65535};
const int signedWords[] PROGMEM = {1, -200};
const int16_t shorts[] PROGMEM = {-3};
const long longs[] PROGMEM = {-5};
int index = 3, select = 4, y1 = 5;
unsigned long time = 6;

#define show(value) Serial.println(value)

void numbers() {
    Serial.println(-255, DEC);
    Serial.println(255, HEX);
    Serial.println(-2L, HEX);
    Serial.println(B101, BIN);
    Serial.println(byte(200));
    Serial.println('A');
    Serial.println(2.5, 0);
    Serial.println(-0.126);
    Serial.println(PI, 4);
    Serial.println(1e10);
    show(round(2.6));
    show(map(700, 0, 1023, -50, 50));
    show(constrain(index + select + y1 + time, 0, 17) + min(2, 3.5) + max(-1L, 'a') + abs(-3) + sq(4));
    show(word(1, 2) + highByte(0x1234) + bitRead(6, 1) + B00001111);
    char text[20];
    show(dtostrf(-3.14159, 8, 2, text));
    show(itoa(-45, text, 10));
    show(ultoa(48879, text, 16));
    show(strcpy_P(text, (const char*)pgm_read_word(&names[1])));
    show(pgm_read_word(&words[1]));
    const int signedWord = pgm_read_word(&signedWords[1]), signedShort = pgm_read_word(shorts);
    const long signedLong = pgm_read_dword(longs);
    sprintf_P(text, PSTR("%S %3ld%% %ld"), first, int32_t(signedWord + signedShort), signedLong);
    show(text);
    show(random(1000));
    randomSeed(42);
    show(random(-500, 500));
    show(random(100000));
}

void strings() {
    String text = String("  Temp: ") + 21.456 + 'C' + ' ' + 7 + F(" ok\t");
    text.trim();
    show(text);
    show(text.substring(10, 6) + text.substring(99) + text.length());
    show(text.indexOf(' ', 6) * 100 + text.lastIndexOf("ok") + text.indexOf("none"));
    text.replace(" ", "__");
    text.remove(2, 3);
    text.toUpperCase();
    text += String(text);
    text.setCharAt(0, '>');
    show(text);
    show(String(255, HEX) + String(5, BIN) + String(1.0, 3) + String(7.0, 0) + String(byte(9)) + ("<" + String(-4L)));
    show(String(" -12x").toInt() + String("2.50V").toFloat());
    show(String("abc").startsWith("b", 1) + 2 * String("abc").endsWith("abcd") + 4 * (String("a") < "b") +
         8 * String("Ab").equalsIgnoreCase("aB"));
    char cut[4];
    text.toCharArray(cut, sizeof cut, 1);
    show(cut);
}

void devices() {
    show(EEPROM.read(9));
    float stored = 0;
    EEPROM.put(9, 1.25F);
    show(EEPROM.get(9, stored) + EEPROM.length());
    Wire.begin();
    Wire.beginTransmission(0x68);
    show(Wire.endTransmission());
    show(Wire.requestFrom(0x68, 2));
    Wire.beginTransmission(0x3C);
    int taken = 0;
    for (int each = 0; each < 40; ++each)
        taken += Wire.write(each == 0 ? 0x40 : each);
    show(taken);
    show(Wire.endTransmission());
    show(Serial.parseInt());
    show(Serial.parseFloat());
    show(Serial.find("end"));
    show(Serial.readStringUntil(';'));
}

void setup() {
    Serial.begin(115200);
    numbers();
    strings();
    devices();
}

void loop() {}
