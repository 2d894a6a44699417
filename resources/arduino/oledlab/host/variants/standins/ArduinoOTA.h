#pragma once

#include <Update.h>
#include <WiFi.h>

enum ota_error_t { OTA_AUTH_ERROR, OTA_BEGIN_ERROR, OTA_CONNECT_ERROR, OTA_RECEIVE_ERROR, OTA_END_ERROR };

struct ArduinoOTAClass {
    template <typename Handler>
    ArduinoOTAClass& onStart(Handler) {
        return *this;
    }
    template <typename Handler>
    ArduinoOTAClass& onEnd(Handler) {
        return *this;
    }
    template <typename Handler>
    ArduinoOTAClass& onProgress(Handler) {
        return *this;
    }
    template <typename Handler>
    ArduinoOTAClass& onError(Handler) {
        return *this;
    }
    OLEDLAB_IGNORED(begin)
    OLEDLAB_IGNORED(handle)
    OLEDLAB_IGNORED(getCommand)
    OLEDLAB_IGNORED(setHostname)
    OLEDLAB_IGNORED(setPassword)
    OLEDLAB_IGNORED(setPort)
};

inline ArduinoOTAClass ArduinoOTA;
