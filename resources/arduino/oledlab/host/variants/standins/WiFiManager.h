// It finds a stored network, and so never opens its portal.
#pragma once

#include <DNSServer.h>
#include <WebServer.h>

class WiFiManagerParameter {
public:
    WiFiManagerParameter(const char*, const char* = "", const char* value = "", int = 0, const char* = "")
        : value_(value) {}
    const char* getValue() const { return value_.c_str(); }

private:
    String value_;
};

struct WiFiManager {
    template <typename... Portal>
    bool autoConnect(Portal...) {
        return WiFi.reconnect();
    }
    String getConfigPortalSSID() { return "oledlab"; }
    OLEDLAB_SUCCEEDS(startConfigPortal)
    OLEDLAB_SUCCEEDS(addParameter)
    OLEDLAB_IGNORED(process)
    OLEDLAB_IGNORED(resetSettings)
    OLEDLAB_IGNORED(setAPCallback)
    OLEDLAB_IGNORED(setSaveConfigCallback)
    OLEDLAB_IGNORED(setConfigPortalBlocking)
    OLEDLAB_IGNORED(setConfigPortalTimeout)
    OLEDLAB_IGNORED(setConnectTimeout)
    OLEDLAB_IGNORED(setTimeout)
    OLEDLAB_IGNORED(setDebugOutput)
    OLEDLAB_IGNORED(setHostname)
    OLEDLAB_IGNORED(setAPStaticIPConfig)
    OLEDLAB_IGNORED(setSTAStaticIPConfig)
    OLEDLAB_IGNORED(setMinimumSignalQuality)
    OLEDLAB_IGNORED(setSaveParamsCallback)
    OLEDLAB_IGNORED(setBreakAfterConfig)
    OLEDLAB_IGNORED(setClass)
    OLEDLAB_IGNORED(setMenu)
    OLEDLAB_IGNORED(setTitle)
};
