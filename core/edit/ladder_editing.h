#pragma once

#include "script/program.h"

/// Each function takes a script's text and its program, and gives the new text.
namespace oledlab {

/// With a ladder of this many steps in place of any that it has. Throws ValueError.
std::string withLadder(std::string_view text, const Program& program, int count);
std::string withoutLadder(std::string_view text, const Program& program);

/// The step that the script ends on, if its last statement sends one.
std::optional<std::size_t> lastLadderStep(const Program& program);
/// Ends the script on a step, or on none.
std::string withLastLadderStep(std::string_view text, const Program& program, std::optional<std::size_t> step);

} // namespace oledlab
