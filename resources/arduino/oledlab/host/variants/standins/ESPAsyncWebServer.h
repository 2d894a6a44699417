// A server that nobody calls, so its handlers are only compiled.
#pragma once

#include <WebServer.h>

struct AsyncWebParameter {
    const String& name() const { return text; }
    const String& value() const { return text; }
    OLEDLAB_FAILS(isPost)
    OLEDLAB_FAILS(isFile)
    String text;
};

struct AsyncWebServerResponse : Print {
    size_t write(uint8_t) override { return 0; }
    using Print::write;
    OLEDLAB_IGNORED(addHeader)
    OLEDLAB_IGNORED(setCode)
};
typedef AsyncWebServerResponse AsyncResponseStream;

struct AsyncWebServerRequest : WebServer {
    template <typename... Which>
    AsyncWebParameter* getParam(Which...) {
        return nullptr;
    }
    template <typename... Content>
    AsyncWebServerResponse* beginResponse(Content...) {
        return nullptr;
    }
    template <typename... Content>
    AsyncWebServerResponse* beginResponse_P(Content...) {
        return nullptr;
    }
    AsyncResponseStream* beginResponseStream(const String&) { return nullptr; }
    String url() { return uri(); }
    OLEDLAB_IGNORED(params)
    OLEDLAB_IGNORED(redirect)
    OLEDLAB_IGNORED(contentLength)
    OLEDLAB_FAILS(hasParam)
};

struct AsyncWebHandler {
    virtual ~AsyncWebHandler() = default;
    AsyncWebHandler& setDefaultFile(const char*) { return *this; }
    AsyncWebHandler& setCacheControl(const char*) { return *this; }
    AsyncWebHandler& setAuthentication(const char*, const char*) { return *this; }
};

enum AwsEventType { WS_EVT_CONNECT, WS_EVT_DISCONNECT, WS_EVT_PONG, WS_EVT_ERROR, WS_EVT_DATA };
enum AwsFrameType { WS_CONTINUATION, WS_TEXT, WS_BINARY };

struct AwsFrameInfo {
    uint8_t message_opcode, final, opcode;
    uint32_t num;
    uint64_t len, index;
};

struct AsyncWebSocketClient {
    IPAddress remoteIP() { return {}; }
    OLEDLAB_IGNORED(id)
    OLEDLAB_IGNORED(text)
    OLEDLAB_IGNORED(binary)
    OLEDLAB_IGNORED(close)
};

struct AsyncWebSocket : AsyncWebHandler {
    AsyncWebSocket(const String&) {}
    OLEDLAB_IGNORED(onEvent)
    OLEDLAB_IGNORED(count)
    OLEDLAB_IGNORED(text)
    OLEDLAB_IGNORED(textAll)
    OLEDLAB_IGNORED(binaryAll)
    OLEDLAB_IGNORED(cleanupClients)
};

struct AsyncEventSourceClient {
    OLEDLAB_IGNORED(lastId)
    OLEDLAB_IGNORED(send)
};

struct AsyncEventSource : AsyncWebHandler {
    AsyncEventSource(const String&) {}
    OLEDLAB_IGNORED(onConnect)
    OLEDLAB_IGNORED(count)
    OLEDLAB_IGNORED(send)
};

class AsyncWebServer {
public:
    AsyncWebServer(uint16_t) {}
    template <typename... Route>
    AsyncWebHandler& on(Route...) {
        return handler_;
    }
    template <typename... Route>
    AsyncWebHandler& serveStatic(Route...) {
        return handler_;
    }
    AsyncWebHandler& addHandler(AsyncWebHandler* handler) { return *handler; }
    OLEDLAB_IGNORED(begin)
    OLEDLAB_IGNORED(end)
    OLEDLAB_IGNORED(onNotFound)
    OLEDLAB_IGNORED(onFileUpload)
    OLEDLAB_IGNORED(onRequestBody)

private:
    AsyncWebHandler handler_;
};

struct DefaultHeaders {
    static DefaultHeaders Instance() { return {}; }
    OLEDLAB_IGNORED(addHeader)
};
