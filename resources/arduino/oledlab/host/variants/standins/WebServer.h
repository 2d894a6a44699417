// A server that nobody calls.
#pragma once

#include <FS.h>
#include <WiFi.h>

enum HTTPMethod { HTTP_ANY, HTTP_GET, HTTP_HEAD, HTTP_POST, HTTP_PUT, HTTP_PATCH, HTTP_DELETE, HTTP_OPTIONS };
enum HTTPAuthMethod { BASIC_AUTH, DIGEST_AUTH };
#define CONTENT_LENGTH_UNKNOWN SIZE_MAX

enum HTTPUploadStatus { UPLOAD_FILE_START, UPLOAD_FILE_WRITE, UPLOAD_FILE_END, UPLOAD_FILE_ABORTED };

struct HTTPUpload {
    HTTPUploadStatus status = UPLOAD_FILE_ABORTED;
    String filename, name, type;
    size_t totalSize = 0, currentSize = 0;
    uint8_t buf[1]{};
};

class WebServer {
public:
    WebServer(int = 80) {}
    void handleClient() { yield(); }
    template <typename Which>
    String arg(Which) {
        return {};
    }
    String argName(int) { return {}; }
    template <typename Which>
    String header(Which) {
        return {};
    }
    String hostHeader() { return {}; }
    HTTPUpload& upload() { return upload_; }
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
    OLEDLAB_FAILS(hasHeader)
    OLEDLAB_IGNORED(collectHeaders)
    OLEDLAB_IGNORED(sendContent_P)
    OLEDLAB_IGNORED(onFileUpload)
    OLEDLAB_IGNORED(enableCORS)

private:
    HTTPUpload upload_;
};

typedef WebServer ESP8266WebServer;
