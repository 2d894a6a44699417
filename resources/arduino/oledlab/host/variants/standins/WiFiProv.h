// It finds a stored network, and so never waits for a phone.
#pragma once

#include <WiFi.h>

enum { WIFI_PROV_SCHEME_SOFTAP, WIFI_PROV_SCHEME_BLE };
enum { WIFI_PROV_SCHEME_HANDLER_NONE, WIFI_PROV_SCHEME_HANDLER_FREE_BTDM, WIFI_PROV_SCHEME_HANDLER_FREE_BLE };
enum { WIFI_PROV_SECURITY_0, WIFI_PROV_SECURITY_1 };
// The names in version 3 of the ESP32's core.
enum { NETWORK_PROV_SCHEME_SOFTAP, NETWORK_PROV_SCHEME_BLE };
enum { NETWORK_PROV_SCHEME_HANDLER_NONE, NETWORK_PROV_SCHEME_HANDLER_FREE_BTDM, NETWORK_PROV_SCHEME_HANDLER_FREE_BLE };
enum { NETWORK_PROV_SECURITY_0, NETWORK_PROV_SECURITY_1 };
enum { NETWORK_PROV_WIFI_STA_AUTH_ERROR, NETWORK_PROV_WIFI_STA_AP_NOT_FOUND };

struct WiFiProvClass {
    template <typename... Settings>
    void beginProvision(Settings...) {
        WiFi.begin();
    }
    OLEDLAB_IGNORED(printQR)
};

inline WiFiProvClass WiFiProv;
