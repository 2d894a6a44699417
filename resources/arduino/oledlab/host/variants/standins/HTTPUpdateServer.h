// A page that nobody asks for.
#pragma once

#include <Update.h>
#include <WebServer.h>

struct HTTPUpdateServer {
    HTTPUpdateServer(bool = false) {}
    OLEDLAB_IGNORED(setup)
    OLEDLAB_IGNORED(updateCredentials)
};

typedef HTTPUpdateServer ESP8266HTTPUpdateServer;
