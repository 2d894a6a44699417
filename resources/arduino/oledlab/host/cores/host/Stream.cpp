#include "Arduino.h"

int Stream::timedPeek() {
    for (const unsigned long start = millis(); peek() < 0 && millis() - start < _timeout;)
        delay(1);
    return peek();
}

bool Stream::findUntil(const char* wanted, const char* ending) {
    String seen;
    for (int letter = 0; !seen.endsWith(wanted); seen += static_cast<char>(letter))
        if ((*ending && seen.endsWith(ending)) || (letter = timedRead()) < 0)
            return false;
    return true;
}

String Stream::readNumber(const char* letters) {
    while (timedPeek() >= 0 && !strchr(letters, peek()))
        read();
    String number;
    // Only the first letter may be the sign.
    for (const char* allowed = letters; peek() > 0 && strchr(allowed, peek()); allowed = letters + 1) {
        number += static_cast<char>(read());
        timedPeek();
    }
    return number;
}

String Stream::readUpTo(int ending, size_t most) {
    String text;
    for (int letter = 0; text.length() < most && (letter = timedRead()) >= 0 && letter != ending;)
        text += static_cast<char>(letter);
    return text;
}

size_t Stream::readUpTo(int ending, void* to, size_t most) {
    const String text = readUpTo(ending, most);
    memcpy(to, text.c_str(), text.length());
    return text.length();
}
