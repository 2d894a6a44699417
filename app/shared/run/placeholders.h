#pragma once

#include "app/shared/run/sketch.h"
#include "base/diagnostic.h"

namespace oledlab {

/// People keep their passwords in a header that they do not publish. The network is offline here, so any will do.
class Placeholders {
public:
    /// Writes such a header into the sketch, or adds to it what the errors lack. False if that would not help.
    bool supply(Sketch& sketch, const Diagnostics& errors);
    /// A sentence for the user; empty if nothing was supplied.
    std::string note() const;

private:
    QStringList headers_, names_;
};

} // namespace oledlab
