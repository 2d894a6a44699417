#pragma once

#include <WiFi.h>

enum class DNSReplyCode { NoError, FormError, ServerFailure, NonExistentDomain };

struct DNSServer {
    OLEDLAB_IGNORED(setErrorReplyCode)
    OLEDLAB_SUCCEEDS(start)
    OLEDLAB_IGNORED(stop)
    OLEDLAB_IGNORED(setTTL)
    OLEDLAB_IGNORED(processNextRequest)
};
