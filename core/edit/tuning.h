#pragma once

#include "edit/editor.h"

/// What a control does to a script. Each function takes the text and its program, and gives the new text.
namespace oledlab {

/// Edits the statement that set these fields last before `playhead`. With none, adds one where it
/// belongs, with any unlock that it needs.
std::string withFields(std::string_view text, const Program& program, Position playhead, const Command& command,
                       const FieldChanges& changes);

/// Moves a line's settings into the init block. Where the init has the same command, that takes the new values.
std::string withLinesInInit(std::string_view text, const Program& program, std::vector<std::uint32_t> lines);

std::string withBus(std::string_view text, const Program& program, const Bus& bus);
std::string withoutPatterns(std::string_view text, const Program& program);
/// Replaces the last `pattern`, or draws one at the end.
std::string withPattern(std::string_view text, const Program& program, std::string_view pattern);

} // namespace oledlab
