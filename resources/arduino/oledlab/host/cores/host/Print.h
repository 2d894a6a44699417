#pragma once

#include "Printable.h"
#include "WString.h"

#define DEC 10
#define HEX 16
#define OCT 8
#define BIN 2

struct tm;

class Print {
public:
    virtual size_t write(uint8_t letter) = 0;
    virtual size_t write(const uint8_t* bytes, size_t size);
    size_t write(const char* bytes, size_t size) { return write(reinterpret_cast<const uint8_t*>(bytes), size); }
    size_t write(const char* text) { return text ? write(text, strlen(text)) : 0; }
    /// Any whole number is a byte, so that write(0) is not taken for a null text.
    template <typename Whole, typename = decltype(Whole() % 1)>
    size_t write(Whole value) {
        return write(static_cast<uint8_t>(value));
    }
    virtual int availableForWrite() { return 0; }
    virtual void flush() {}
    int getWriteError() const { return writeError_; }
    void clearWriteError() { writeError_ = 0; }

    size_t print(const char* text) { return write(text); }
    size_t print(const __FlashStringHelper* text) { return write(reinterpret_cast<const char*>(text)); }
    size_t print(const String& text) { return write(text.c_str(), text.length()); }
    size_t print(const Printable& printable) { return printable.printTo(*this); }
    size_t print(char letter) { return write(static_cast<uint8_t>(letter)); }
    size_t print(unsigned char number, int base = DEC) { return print(static_cast<long>(number), base); }
    size_t print(int number, int base = DEC) { return print(static_cast<long>(number), base); }
    size_t print(unsigned number, int base = DEC) { return print(static_cast<long>(number), base); }
    size_t print(long long number, int base = DEC) { return print(static_cast<long>(number), base); }
    size_t print(unsigned long long number, int base = DEC) { return print(static_cast<unsigned long>(number), base); }
    size_t print(long number, int base = DEC);
    size_t print(unsigned long number, int base = DEC);
    size_t print(double number, int decimals = 2);
    size_t print(const tm* time, const char* format = nullptr);

    size_t println() { return write("\r\n"); }
    size_t println(const String& text) { return endLine(print(text)); }
    size_t println(const Printable& printable) { return endLine(print(printable)); }
    size_t println(const char* text) { return endLine(print(text)); }
    size_t println(const __FlashStringHelper* text) { return endLine(print(text)); }
    size_t println(const tm* time, const char* format = nullptr) { return endLine(print(time, format)); }
    template <typename Number, typename... Format, typename = decltype(Number() * 1)>
    size_t println(Number number, Format... format) {
        return endLine(print(number, format...));
    }

    size_t printf(const char* format, ...);

protected:
    void setWriteError(int error = 1) { writeError_ = error; }

private:
    size_t endLine(size_t printed) { return printed + println(); }

    int writeError_ = 0;
};
