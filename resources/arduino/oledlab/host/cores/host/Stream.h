#pragma once

#include "Print.h"

class Stream : public Print {
public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    void setTimeout(unsigned long milliseconds) { _timeout = milliseconds; }
    unsigned long getTimeout() const { return _timeout; }
    bool find(const char* wanted) { return findUntil(wanted, ""); }
    bool find(char wanted) { return find(String(wanted).c_str()); }
    bool findUntil(const char* wanted, const char* ending);
    long parseInt() { return readNumber("-0123456789").toInt(); }
    float parseFloat() { return readNumber("-.0123456789").toFloat(); }
    size_t readBytes(char* to, size_t most) { return readUpTo(-1, to, most); }
    size_t readBytes(uint8_t* to, size_t most) { return readUpTo(-1, to, most); }
    size_t readBytesUntil(char ending, void* to, size_t most) {
        return readUpTo(static_cast<uint8_t>(ending), to, most);
    }
    String readString() { return readUpTo(-1); }
    String readStringUntil(char ending) { return readUpTo(static_cast<uint8_t>(ending)); }

protected:
    // Libraries use these by name.
    int timedPeek();
    int timedRead() { return timedPeek() < 0 ? -1 : read(); }
    unsigned long _timeout = 1000;

private:
    String readNumber(const char* letters);
    String readUpTo(int ending, size_t most = SIZE_MAX);
    size_t readUpTo(int ending, void* to, size_t most);
};
