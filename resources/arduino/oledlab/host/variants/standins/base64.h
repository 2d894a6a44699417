#pragma once

#include <Arduino.h>

/// RFC 4648, section 4. Lines are never broken.
struct base64 {
    static String encode(const uint8_t* bytes, size_t size, bool = false) {
        const char* const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        String text;
        for (size_t at = 0; at < size; at += 3) {
            uint32_t group = 0;
            for (size_t each = at; each < at + 3; ++each)
                group = group << 8 | (each < size ? bytes[each] : 0);
            for (size_t each = 0; each < 4; ++each)
                text += at + each <= size ? letters[group >> (18 - 6 * each) & 63] : '=';
        }
        return text;
    }
    static String encode(const String& text, bool = false) {
        return encode(reinterpret_cast<const uint8_t*>(text.c_str()), text.length());
    }
};
