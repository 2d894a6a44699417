#pragma once

#include "bus/stream.h"

namespace oledlab::capturing {

/// How much some decoded bytes look like talk to a panel, on the chip that suits them best. Most bytes are a command
/// of some chip, so another device's traffic gives commands by chance, but seldom whole ones with valid arguments.
struct Evidence {
    explicit Evidence(const Stream& stream);

    /// Kinds of command that the chip has, less kinds that it has not. It ranks two readings of a capture.
    int sense = 0;
    bool isPlain = false;   ///< It sets a panel up, or aims and draws as a driver does, and little of it is nonsense.
    bool isForeign = false; ///< There is enough to tell, and much of it is nonsense.
    bool startsWithInit = false; ///< Whatever follows.
    bool hasData = false;
};

} // namespace oledlab::capturing
