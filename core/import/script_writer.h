#pragma once

#include "import/evaluate/traffic.h"

namespace oledlab::importing {

/// Turns each pulse of RES# into one reset, at the edge that ends it, and drops the visits.
std::vector<Sent> settleResets(Sents steps);

/// The statements of an init block that compile to exactly these steps: named where that is exact, and otherwise raw.
/// Notes become comments.
std::string printSteps(const Chip& chip, Sents steps);

} // namespace oledlab::importing
