#include "Arduino.h"
#include "board/board.h"

String::String(long number, unsigned char base) {
    char digits[66];
    concat(ltoa(number, digits, base));
}

String::String(unsigned long number, unsigned char base) {
    char digits[66];
    concat(ultoa(number, digits, base));
}

String::String(double number, unsigned char decimals) {
    char digits[600];
    concat(dtostrf(number, static_cast<signed char>(decimals + 2), decimals, digits));
}

String& String::operator=(const String& other) {
    if (this != &other) {
        clear();
        concat(other);
    }
    return *this;
}

bool String::reserve(unsigned size) {
    if (size < room_)
        return true;
    room_ = max(size + 1, 2 * room_);
    text_ = static_cast<char*>(realloc(text_, room_));
    if (!text_)
        oledlab::board::outOfMemory();
    text_[length_] = 0;
    return true;
}

bool String::concat(const char* text, unsigned length) {
    const bool isOwn = text_ && text >= text_ && text <= text_ + length_;
    const ptrdiff_t offset = isOwn ? text - text_ : 0;
    reserve(length_ + length);
    memmove(text_ + length_, isOwn ? text_ + offset : text, length);
    text_[length_ += length] = 0;
    return true;
}

char& String::operator[](unsigned at) {
    static char outside;
    return at < length_ ? text_[at] : outside = 0;
}

int String::indexOf(const String& part, unsigned from) const {
    const char* found = from < length_ ? strstr(text_ + from, part.c_str()) : nullptr;
    return found ? static_cast<int>(found - text_) : -1;
}

int String::lastIndexOf(const String& part, unsigned from) const {
    int at = static_cast<int>(min(from, length_));
    while (at >= 0 && !startsWith(part, at))
        --at;
    return at;
}

String String::substring(unsigned from, unsigned to) const {
    const unsigned first = min(min(from, to), length_);
    return {c_str() + first, min(max(from, to), length_) - first};
}

void String::replace(const String& part, const String& with) {
    String result;
    unsigned done = 0;
    for (int at = 0; !part.isEmpty() && (at = indexOf(part, done)) >= 0; done = at + part.length_)
        result += substring(done, at) + with;
    *this = result + substring(done);
}

void String::remove(unsigned from, unsigned count) {
    if (from >= length_)
        return;
    count = min(count, length_ - from);
    memmove(text_ + from, text_ + from + count, length_ - from - count + 1);
    length_ -= count;
}

void String::toLowerCase() {
    for (char& letter : *this)
        letter = static_cast<char>(tolower(static_cast<unsigned char>(letter)));
}

void String::toUpperCase() {
    for (char& letter : *this)
        letter = static_cast<char>(toupper(static_cast<unsigned char>(letter)));
}

void String::trim() {
    constexpr const char* blanks = " \t\n\v\f\r";
    remove(0, static_cast<unsigned>(strspn(c_str(), blanks)));
    while (length_ > 0 && strchr(blanks, text_[length_ - 1]))
        remove(length_ - 1);
}
