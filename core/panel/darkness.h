#pragma once

#include "panel/glass.h"

namespace oledlab {

/// Why the glass is dark whatever RAM holds, or nothing.
std::string whyDark(const Panel& panel, const Controller& controller);

/// Whether the drive may be too weak to light a dot. It is quick, and needs no picture.
bool mayBeTooWeak(const Panel& panel, const Registers& registers);

/// Drive settings that leave the picture dark.
struct WeakDrive {
    const Command* culprit; ///< The first that the reason names.
    std::string reason;
    bool isWhole = true; ///< Otherwise only the fullest rows are dark.
};
std::optional<WeakDrive> weakDrive(const Panel& panel, const Controller& controller);

} // namespace oledlab
