// There is no flash to write, so an update never begins.
#pragma once

#include "standin.h"

#define UPDATE_SIZE_UNKNOWN 0xFFFFFFFF

enum { U_FLASH, U_SPIFFS = 100, U_FS = 100 };

struct UpdateClass {
    template <typename... Settings>
    bool begin(Settings...) {
        oledlab::board::note("The sketch begins to update its firmware, which always fails here.");
        return false;
    }
    size_t writeStream(Stream&) { return 0; }
    bool hasError() { return true; }
    int getError() { return 1; }
    const char* errorString() { return "Flash Write Failed"; }
    void printError(Print& out) { out.println(errorString()); }
    OLEDLAB_IGNORED(write)
    OLEDLAB_IGNORED(abort)
    OLEDLAB_IGNORED(runAsync)
    OLEDLAB_IGNORED(onProgress)
    OLEDLAB_FAILS(end)
    OLEDLAB_FAILS(isFinished)
    OLEDLAB_FAILS(isRunning)
};

inline UpdateClass Update;
