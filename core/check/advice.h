#pragma once

#include "check/subject.h"

namespace oledlab::checking {

struct Advice {
    std::string_view rule;
    Severity severity;
    const Command* command; ///< That it is about.
    std::string message;
};

/// On the brightness and the frame rate that a stream ends with. Every figure is the light model's.
std::vector<Advice> adviceOn(const Subject& subject, const Registers& registers, bool setsClock);

} // namespace oledlab::checking
