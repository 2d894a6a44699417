#pragma once

#include "timeline/timeline.h"

namespace oledlab {

/// A short stream that takes a fresh chip to `state`, in no time: the latest of each setting among the
/// steps that end by `position`, as it was sent, and then RAM and the pointer.
/// The bus cannot say how far a scroll or a fade has got, so those start again.
Stream summaryOf(const Timeline& timeline, Position position, const Controller& state);

} // namespace oledlab
