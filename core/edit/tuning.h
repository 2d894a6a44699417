#pragma once

#include "edit/editor.h"

/// What a control does to a script. Each function takes the text and its program, and gives the new text.
namespace oledlab {

/// Edits the statement that set these fields last before `playhead`. With none, adds one where it
/// belongs, with any unlock that it needs.
std::string withFields(std::string_view text, const Program& program, Position playhead, const Command& command,
                       const FieldChanges& changes);

/// A new script for a built-in panel: its rated init and a test pattern.
std::string starterScript(const Panel& panel);

/// Works on a script that does not compile, since a wrong or missing panel may be the reason.
std::string withPanel(std::string_view text, std::string_view panelName);
std::string withBus(std::string_view text, const Program& program, const Bus& bus);
/// Replaces the last `pattern`, or draws one at the end.
std::string withPattern(std::string_view text, const Program& program, std::string_view pattern);

} // namespace oledlab
