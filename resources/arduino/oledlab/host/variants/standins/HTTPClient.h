#pragma once

#include <WiFi.h>

#include <memory>

enum {
    HTTPC_ERROR_CONNECTION_REFUSED = -1,
    HTTP_CODE_OK = 200,
    HTTP_CODE_NO_CONTENT = 204,
    HTTP_CODE_MOVED_PERMANENTLY = 301,
    HTTP_CODE_FOUND = 302,
    HTTP_CODE_UNAUTHORIZED = 401,
    HTTP_CODE_NOT_FOUND = 404
};
enum followRedirects_t { HTTPC_DISABLE_FOLLOW_REDIRECTS, HTTPC_STRICT_FOLLOW_REDIRECTS, HTTPC_FORCE_FOLLOW_REDIRECTS };

class HTTPClient {
public:
    int GET() { return oledlab::board::refuseRequest(), HTTPC_ERROR_CONNECTION_REFUSED; }
    template <typename... Body>
    int POST(const Body&...) {
        return GET();
    }
    template <typename... Body>
    int PUT(const Body&...) {
        return GET();
    }
    template <typename... Request>
    int sendRequest(const Request&...) {
        return GET();
    }
    String getString() { return {}; }
    String header(const char*) { return {}; }
    WiFiClient& getStream() { return client_; }
    WiFiClient* getStreamPtr() { return &client_; }
    static String errorToString(int) { return "connection refused"; }

    OLEDLAB_SUCCEEDS(begin)
    OLEDLAB_IGNORED(end)
    OLEDLAB_IGNORED(getSize)
    OLEDLAB_IGNORED(addHeader)
    OLEDLAB_IGNORED(collectHeaders)
    OLEDLAB_IGNORED(setTimeout)
    OLEDLAB_IGNORED(setConnectTimeout)
    OLEDLAB_IGNORED(setReuse)
    OLEDLAB_IGNORED(setUserAgent)
    OLEDLAB_IGNORED(setAuthorization)
    OLEDLAB_IGNORED(setFollowRedirects)
    OLEDLAB_IGNORED(useHTTP10)
    OLEDLAB_FAILS(hasHeader)
    OLEDLAB_FAILS(connected)

private:
    WiFiClient client_;
};
