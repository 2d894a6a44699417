// The linker sends the sprintf family here, so that a format means what it means on a board.
#include "Arduino.h"

namespace {

/// On a board, %ld is for 32 bits, which here may come as an int or a long; and %S is for text in flash.
void translate(const char* format, char* result) {
    while (*format) {
        if ((*result++ = *format++) != '%')
            continue;
        while (*format && strchr("-+ #0123456789.*", *format))
            *result++ = *format++;
        if (format[0] == 'l' && format[1] && strchr("diouxX", format[1]))
            ++format;
        if (*format) {
            *result++ = *format == 'S' ? 's' : *format;
            ++format;
        }
    }
    *result = 0;
}

} // namespace

#ifdef _WIN32
#define WRAPPER(name) __wrap___mingw_##name
#define __real_vsnprintf __real___mingw_vsnprintf
#else
#define WRAPPER(name) __wrap_##name
#endif

extern "C" {

int __real_vsnprintf(char* text, size_t size, const char* format, va_list arguments);

int WRAPPER(vsnprintf)(char* text, size_t size, const char* format, va_list arguments) {
    char translated[4096];
    const bool fits = strlen(format) < sizeof translated;
    if (fits)
        translate(format, translated);
    return __real_vsnprintf(text, size, fits ? translated : format, arguments);
}

int WRAPPER(vsprintf)(char* text, const char* format, va_list arguments) {
    return WRAPPER(vsnprintf)(text, INT_MAX, format, arguments);
}

int WRAPPER(snprintf)(char* text, size_t size, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = WRAPPER(vsnprintf)(text, size, format, arguments);
    va_end(arguments);
    return length;
}

int WRAPPER(sprintf)(char* text, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = WRAPPER(vsprintf)(text, format, arguments);
    va_end(arguments);
    return length;
}
}
