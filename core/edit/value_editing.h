#pragma once

#include "script/program.h"

namespace oledlab {

/// What a value stands at in the picture of the `show` on this line; with 0, its sample.
const ValueState& stateShown(const Program& program, std::size_t value, std::uint32_t showLine);

/// Changes a value where that picture takes it from: in the `show` if that gives it, and otherwise in its sample.
std::string withValueState(std::string_view text, const Program& program, std::size_t value, const ValueState& state,
                           std::uint32_t showLine);

/// Adds a `value` statement below the others, and above the screens. Throws ValueError.
std::string withNewValue(std::string_view text, const Program& program, const std::string& arguments);

} // namespace oledlab
