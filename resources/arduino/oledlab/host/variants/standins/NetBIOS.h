#pragma once

#include <WiFi.h>

struct NetBIOS {
    OLEDLAB_SUCCEEDS(begin)
    OLEDLAB_IGNORED(end)
};

inline NetBIOS NBNS;
