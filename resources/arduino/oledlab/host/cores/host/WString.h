#pragma once

#include "pgmspace.h"

#include <stdlib.h>

class __FlashStringHelper;
#define FPSTR(text) (reinterpret_cast<const __FlashStringHelper*>(text))
#define F(text) FPSTR(text)

class String {
public:
    String(const char* text = "") { concat(text); }
    String(const char* text, unsigned length) { concat(text, length); }
    String(const __FlashStringHelper* text) { concat(text); }
    String(const String& other) { concat(other); }
    explicit String(char letter) { concat(letter); }
    explicit String(unsigned char number, unsigned char base = 10) : String(static_cast<long>(number), base) {}
    explicit String(int number, unsigned char base = 10) : String(static_cast<long>(number), base) {}
    explicit String(unsigned number, unsigned char base = 10) : String(static_cast<long>(number), base) {}
    explicit String(long long number, unsigned char base = 10) : String(static_cast<long>(number), base) {}
    explicit String(unsigned long long number, unsigned char base = 10)
        : String(static_cast<unsigned long>(number), base) {}
    explicit String(long number, unsigned char base = 10);
    explicit String(unsigned long number, unsigned char base = 10);
    explicit String(double number, unsigned char decimals = 2);
    ~String() { free(text_); }

    String& operator=(const String& other);
    String& operator=(const char* text) { return *this = String(text); }
    /// Boards let a number or a letter be assigned.
    template <typename Number, typename = decltype(Number() * 1)>
    String& operator=(Number number) {
        return *this = String(number);
    }

    bool reserve(unsigned size);
    unsigned length() const { return length_; }
    bool isEmpty() const { return length_ == 0; }
    void clear() { remove(0); }
    explicit operator bool() const { return true; }
    const char* c_str() const { return text_ ? text_ : ""; }
    char* begin() { return const_cast<char*>(c_str()); }
    char* end() { return begin() + length_; }
    const char* begin() const { return c_str(); }
    const char* end() const { return begin() + length_; }

    bool concat(const char* text, unsigned length);
    bool concat(const char* text) { return text && concat(text, static_cast<unsigned>(strlen(text))); }
    bool concat(const __FlashStringHelper* text) { return concat(reinterpret_cast<const char*>(text)); }
    bool concat(const String& other) { return concat(other.c_str(), other.length_); }
    bool concat(char letter) { return concat(&letter, 1); }
    template <typename Number, typename = decltype(Number() * 1)>
    bool concat(Number number) {
        return concat(String(+number));
    }
    template <typename Value>
    String& operator+=(const Value& value) {
        concat(value);
        return *this;
    }

    int compareTo(const String& other) const { return strcmp(c_str(), other.c_str()); }
    bool equals(const String& other) const { return compareTo(other) == 0; }
    bool equalsIgnoreCase(const String& other) const { return strcasecmp(c_str(), other.c_str()) == 0; }
    bool startsWith(const String& part, unsigned from = 0) const {
        return substring(from, from + part.length_).equals(part);
    }
    bool endsWith(const String& part) const {
        return part.length_ <= length_ && startsWith(part, length_ - part.length_);
    }

    char charAt(unsigned at) const { return at < length_ ? text_[at] : '\0'; }
    void setCharAt(unsigned at, char letter) { (*this)[at] = letter; }
    char operator[](unsigned at) const { return charAt(at); }
    char& operator[](unsigned at);
    void toCharArray(char* to, unsigned size, unsigned from = 0) const {
        snprintf(to, size, "%s", substring(from).c_str());
    }
    void getBytes(unsigned char* to, unsigned size, unsigned from = 0) const {
        toCharArray(reinterpret_cast<char*>(to), size, from);
    }

    int indexOf(const String& part, unsigned from = 0) const;
    int indexOf(char letter, unsigned from = 0) const { return indexOf(String(letter), from); }
    int lastIndexOf(const String& part, unsigned from = ~0U) const;
    int lastIndexOf(char letter, unsigned from = ~0U) const { return lastIndexOf(String(letter), from); }
    String substring(unsigned from, unsigned to = ~0U) const;

    void replace(const String& part, const String& with);
    void replace(char letter, char with) { replace(String(letter), String(with)); }
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const { return strtol(c_str(), nullptr, 10); }
    double toDouble() const { return strtod(c_str(), nullptr); }
    float toFloat() const { return static_cast<float>(toDouble()); }

private:
    char* text_ = nullptr;
    unsigned length_ = 0, room_ = 0;
};

/// The type of a sum, which some libraries name.
class StringSumHelper : public String {
public:
    template <typename Left, typename Right>
    StringSumHelper(const Left& left, const Right& right) {
        concat(left);
        concat(right);
    }
};

template <typename Value, typename = decltype(String().concat(*static_cast<const Value*>(nullptr)))>
StringSumHelper operator+(const String& left, const Value& right) {
    return {left, right};
}
template <typename Number, typename = decltype(Number() * 1)>
StringSumHelper operator+(Number left, const String& right) {
    return {left, right};
}

inline bool operator==(const String& left, const String& right) {
    return left.equals(right);
}
inline bool operator!=(const String& left, const String& right) {
    return !left.equals(right);
}
inline bool operator<(const String& left, const String& right) {
    return left.compareTo(right) < 0;
}
inline bool operator>(const String& left, const String& right) {
    return right < left;
}
inline bool operator<=(const String& left, const String& right) {
    return !(right < left);
}
inline bool operator>=(const String& left, const String& right) {
    return !(left < right);
}
