#include "Arduino.h"

namespace {

uint32_t randomState = 1;

char* inBase(unsigned long value, char* text, int base) {
    char digits[8 * sizeof value];
    int count = 0;
    base = constrain(base, 2, 36);
    do
        digits[count++] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
    while ((value /= base) != 0);
    for (int each = 0; each < count; ++each)
        text[each] = digits[count - 1 - each];
    text[count] = 0;
    return text;
}

char* withLetters(char* text, int (*change)(int)) {
    for (char* letter = text; *letter; ++letter)
        *letter = static_cast<char>(change(static_cast<unsigned char>(*letter)));
    return text;
}

} // namespace

// Park and Miller's generator, which gives the numbers that an AVR gives.
long random(long end) {
    if (end == 0)
        return 0;
    randomState = static_cast<uint32_t>(uint64_t{randomState} * 16807 % INT32_MAX);
    return randomState % end;
}

long random(long first, long end) {
    return first >= end ? first : first + random(end - first);
}

void randomSeed(unsigned long seed) {
    if (seed % INT32_MAX != 0)
        randomState = static_cast<uint32_t>(seed % INT32_MAX);
}

long map(long value, long fromLow, long fromHigh, long toLow, long toHigh) {
    // A board does not crash on an empty range.
    return fromLow == fromHigh ? toLow - 1 : (value - fromLow) * (toHigh - toLow) / (fromHigh - fromLow) + toLow;
}

char* ultoa(unsigned long value, char* text, int base) {
    return inBase(value, text, base);
}

char* ltoa(long value, char* text, int base) {
    if (value >= 0 || base != 10)
        return inBase(value < 0 ? static_cast<uint32_t>(value) : value, text, base);
    *text = '-';
    return inBase(-static_cast<unsigned long>(value), text + 1, base) - 1;
}

char* itoa(int value, char* text, int base) {
    return ltoa(value, text, base);
}

char* utoa(unsigned value, char* text, int base) {
    return inBase(value, text, base);
}

char* dtostrf(double value, signed char width, unsigned char decimals, char* text) {
    // Boards round a half away from zero.
    sprintf(text, "%*.*f", width, decimals, value * (1 + 1e-15));
    return text;
}

char* strupr(char* text) {
    return withLetters(text, toupper);
}

char* strlwr(char* text) {
    return withLetters(text, tolower);
}

#ifdef OLEDLAB_LACKS_STRLCPY
size_t strlcpy(char* to, const char* from, size_t size) {
    return snprintf(to, size, "%s", from);
}

size_t strlcat(char* to, const char* from, size_t size) {
    const size_t length = strnlen(to, size);
    return length + strlcpy(to + length, from, size - length);
}
#endif
