// The slot is empty.
#pragma once

#include <FS.h>
#include <SPI.h>

enum sdcard_type_t { CARD_NONE, CARD_MMC, CARD_SD, CARD_SDHC, CARD_UNKNOWN };

struct SDClass : fs::FS {
    SDClass() : FS(false) {}
    template <typename... Wiring>
    bool begin(Wiring...) {
        oledlab::board::note("The sketch looks for an SD card, and there is none here.");
        return delay(1), false;
    }
    sdcard_type_t cardType() { return CARD_NONE; }
    uint64_t cardSize() { return 0; }
    OLEDLAB_SUCCEEDS(setPins)
    OLEDLAB_FAILS(rmdir)
};

inline SDClass SD, SD_MMC;
