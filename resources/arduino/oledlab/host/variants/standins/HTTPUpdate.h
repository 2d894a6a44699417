#pragma once

#include <HTTPClient.h>
#include <Update.h>

enum HTTPUpdateResult { HTTP_UPDATE_FAILED, HTTP_UPDATE_NO_UPDATES, HTTP_UPDATE_OK };
typedef HTTPUpdateResult t_httpUpdate_return;

struct HTTPUpdate {
    template <typename... Request>
    HTTPUpdateResult update(const Request&...) {
        return oledlab::board::refuseRequest(), HTTP_UPDATE_FAILED;
    }
    int getLastError() { return HTTPC_ERROR_CONNECTION_REFUSED; }
    String getLastErrorString() { return HTTPClient::errorToString(getLastError()); }
    OLEDLAB_IGNORED(rebootOnUpdate)
    OLEDLAB_IGNORED(setFollowRedirects)
    OLEDLAB_IGNORED(setLedPin)
    OLEDLAB_IGNORED(onStart)
    OLEDLAB_IGNORED(onEnd)
    OLEDLAB_IGNORED(onError)
    OLEDLAB_IGNORED(onProgress)
};

inline HTTPUpdate httpUpdate, ESPhttpUpdate;
