// Each run starts with none stored.
#pragma once

#include <Arduino.h>

#include <map>

#define OLEDLAB_PREFERENCE(Name, Type)                                                                                 \
    size_t put##Name(const char* key, Type value) {                                                                    \
        return putBytes(key, &value, sizeof value);                                                                    \
    }                                                                                                                  \
    Type get##Name(const char* key, Type value = {}) {                                                                 \
        return getBytes(key, &value, sizeof value), value;                                                             \
    }

class Preferences {
public:
    bool begin(const char* space, bool = false) { return space_ = space, true; }
    void end() {}
    bool clear() { return stored().clear(), true; }
    bool remove(const char* key) { return stored().erase(key) > 0; }
    bool isKey(const char* key) { return stored().count(key) > 0; }

    size_t putString(const char* key, const String& value) { return (stored()[key] = value).length(); }
    String getString(const char* key, const String& value = {}) { return isKey(key) ? stored()[key] : value; }
    size_t getString(const char* key, char* to, size_t size) { return strlcpy(to, getString(key).c_str(), size); }
    size_t putBytes(const char* key, const void* bytes, size_t size) {
        return putString(key, {static_cast<const char*>(bytes), static_cast<unsigned>(size)});
    }
    size_t getBytesLength(const char* key) { return getString(key).length(); }
    size_t getBytes(const char* key, void* to, size_t most) {
        const size_t size = min(most, getBytesLength(key));
        memcpy(to, getString(key).c_str(), size);
        return size;
    }

    OLEDLAB_PREFERENCE(Bool, bool)
    OLEDLAB_PREFERENCE(Char, int8_t)
    OLEDLAB_PREFERENCE(UChar, uint8_t)
    OLEDLAB_PREFERENCE(Short, int16_t)
    OLEDLAB_PREFERENCE(UShort, uint16_t)
    OLEDLAB_PREFERENCE(Int, int32_t)
    OLEDLAB_PREFERENCE(UInt, uint32_t)
    OLEDLAB_PREFERENCE(Long, int32_t)
    OLEDLAB_PREFERENCE(ULong, uint32_t)
    OLEDLAB_PREFERENCE(Float, float)
    OLEDLAB_PREFERENCE(Double, double)

private:
    std::map<String, String>& stored() {
        static std::map<String, std::map<String, String>> spaces;
        return spaces[space_];
    }

    String space_;
};
