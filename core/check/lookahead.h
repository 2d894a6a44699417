#pragma once

#include "check/subject.h"

namespace oledlab::checking {

struct SentByte {
    Position position = 0;
    std::uint32_t line = 0;
    std::uint32_t run = 0; ///< For data, the transfers from this one to the next command; 0 with D/C low.
    Byte value = 0;

    bool isData() const { return run > 0; }
};

using Lookahead = std::span<const SentByte>;

/// Lets a rule read a stream with a view ahead, which the chip does not have. `read` gets at least the
/// longest command and what follows it, unless a reset or the end comes first, and says how many bytes it
/// has used. Only the start of a long run of data is shown.
void readAhead(const Subject& subject, const std::function<std::size_t(Lookahead)>& read,
               const std::function<void()>& reset);

} // namespace oledlab::checking
