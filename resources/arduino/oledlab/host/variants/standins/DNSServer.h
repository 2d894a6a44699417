#pragma once

#include <WiFi.h>

struct DNSServer {
    OLEDLAB_SUCCEEDS(start)
    OLEDLAB_IGNORED(stop)
    OLEDLAB_IGNORED(setTTL)
    OLEDLAB_IGNORED(processNextRequest)
};
