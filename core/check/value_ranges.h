#pragma once

#include "check/finding.h"
#include "script/program.h"

namespace oledlab {

/// Where a value in its range would run an element off the glass, or need a glyph that its font lacks; and
/// where the script goes outside a range.
Findings checkValueRanges(const Program& program);

} // namespace oledlab
