#pragma once

#include <WiFi.h>

struct MDNSResponder {
    OLEDLAB_SUCCEEDS(begin)
    OLEDLAB_SUCCEEDS(addService)
    OLEDLAB_SUCCEEDS(update)
};

inline MDNSResponder MDNS;
