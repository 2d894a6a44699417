// The WebSockets library's server, which nobody calls, and its client, which never connects.
#pragma once

#include <WiFi.h>

enum WStype_t {
    WStype_ERROR,
    WStype_DISCONNECTED,
    WStype_CONNECTED,
    WStype_TEXT,
    WStype_BIN,
    WStype_FRAGMENT_TEXT_START,
    WStype_FRAGMENT_BIN_START,
    WStype_FRAGMENT,
    WStype_FRAGMENT_FIN,
    WStype_PING,
    WStype_PONG
};

struct WebSockets {
    void loop() { yield(); }
    OLEDLAB_IGNORED(onEvent)
    OLEDLAB_IGNORED(disconnect)
    OLEDLAB_IGNORED(enableHeartbeat)
    OLEDLAB_IGNORED(setAuthorization)
    OLEDLAB_FAILS(sendTXT)
    OLEDLAB_FAILS(sendBIN)
};

struct WebSocketsServer : WebSockets {
    WebSocketsServer(uint16_t, const String& = {}, const String& = {}) {}
    IPAddress remoteIP(uint8_t) { return {}; }
    OLEDLAB_IGNORED(begin)
    OLEDLAB_IGNORED(close)
    OLEDLAB_IGNORED(connectedClients)
    OLEDLAB_SUCCEEDS(broadcastTXT)
    OLEDLAB_SUCCEEDS(broadcastBIN)
};

struct WebSocketsClient : WebSockets {
    template <typename... Place>
    void begin(Place...) {
        oledlab::board::refuseRequest();
    }
    template <typename... Place>
    void beginSSL(Place...) {
        begin();
    }
    OLEDLAB_IGNORED(setReconnectInterval)
    OLEDLAB_IGNORED(setExtraHeaders)
    OLEDLAB_FAILS(isConnected)
};
