#include "Arduino.h"

#include <time.h>

size_t Print::write(const uint8_t* bytes, size_t size) {
    size_t done = 0;
    while (done < size && write(bytes[done]) != 0)
        ++done;
    return done;
}

size_t Print::print(long number, int base) {
    char digits[66];
    return base == 0 ? print(static_cast<char>(number)) : print(strupr(ltoa(number, digits, base < 2 ? DEC : base)));
}

size_t Print::print(unsigned long number, int base) {
    char digits[66];
    return base == 0 ? print(static_cast<char>(number)) : print(strupr(ultoa(number, digits, base < 2 ? DEC : base)));
}

size_t Print::print(double number, int decimals) {
    if (!isfinite(number) || fabs(number) > 4294967040.0)
        return print(isnan(number) ? "nan" : isinf(number) ? "inf" : "ovf");
    char digits[300];
    return print(dtostrf(number, 0, static_cast<unsigned char>(decimals), digits));
}

size_t Print::print(const tm* time, const char* format) {
    char text[128];
    return write(text, strftime(text, sizeof text, format ? format : "%c", time));
}

size_t Print::printf(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char text[4096];
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return write(text);
}
