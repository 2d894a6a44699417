// Calls that have no part here, whatever their arguments.
#pragma once

#include "board/board.h"

#define OLEDLAB_IGNORED(name)                                                                                          \
    template <typename... Arguments>                                                                                   \
    int name(Arguments...) {                                                                                           \
        return 0;                                                                                                      \
    }
#define OLEDLAB_SUCCEEDS(name)                                                                                         \
    template <typename... Arguments>                                                                                   \
    bool name(Arguments...) {                                                                                          \
        return true;                                                                                                   \
    }
#define OLEDLAB_FAILS(name)                                                                                            \
    template <typename... Arguments>                                                                                   \
    bool name(Arguments...) {                                                                                          \
        return false;                                                                                                  \
    }

#include <Arduino.h>
