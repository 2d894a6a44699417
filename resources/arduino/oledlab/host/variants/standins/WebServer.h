// A server that nobody calls.
#pragma once

#include <FS.h>
#include <WiFi.h>

enum HTTPMethod { HTTP_ANY, HTTP_GET, HTTP_HEAD, HTTP_POST, HTTP_PUT, HTTP_PATCH, HTTP_DELETE, HTTP_OPTIONS };
#define CONTENT_LENGTH_UNKNOWN SIZE_MAX

class WebServer {
public:
    WebServer(int = 80) {}
    void handleClient() { yield(); }
    template <typename Which>
    String arg(Which) {
        return {};
    }
    String argName(int) { return {}; }
    String uri() { return "/"; }
    HTTPMethod method() { return HTTP_GET; }
    WiFiClient client() { return {}; }

    OLEDLAB_IGNORED(begin)
    OLEDLAB_IGNORED(stop)
    OLEDLAB_IGNORED(close)
    OLEDLAB_IGNORED(on)
    OLEDLAB_IGNORED(onNotFound)
    OLEDLAB_IGNORED(serveStatic)
    OLEDLAB_IGNORED(args)
    OLEDLAB_IGNORED(send)
    OLEDLAB_IGNORED(send_P)
    OLEDLAB_IGNORED(sendHeader)
    OLEDLAB_IGNORED(sendContent)
    OLEDLAB_IGNORED(setContentLength)
    OLEDLAB_IGNORED(streamFile)
    OLEDLAB_IGNORED(requestAuthentication)
    OLEDLAB_FAILS(authenticate)
    OLEDLAB_FAILS(hasArg)
};

typedef WebServer ESP8266WebServer;
