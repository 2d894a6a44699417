#pragma once

#include "script/program.h"

/// Taking a script to another panel. `panelName` is its id, or the path of its file.
namespace oledlab {

/// The panel of a script that may have mistakes on its other lines.
std::optional<Panel> panelNamedIn(std::string_view text, const std::filesystem::path& folder);

/// Works on a script that does not compile, since a wrong or missing panel may be the reason.
std::string withPanel(std::string_view text, std::string_view panelName);

/// The panel's own init in place of all that was for the old chip. Screens, patterns, waits and comments stay, and a
/// script that would then draw nothing gets a pattern. The script need not compile.
std::string withInitOf(std::string_view text, const Panel& panel, std::string_view panelName);

/// For a panel of the same chip and size: only the settings that suit its wiring change, as its init differs from the
/// present panel's.
std::string withWiringOf(std::string_view text, const Program& program, const std::filesystem::path& folder,
                         const Panel& panel, std::string_view panelName);

/// The same bytes on the other panel. On another chip, named statements and drawings become raw ones.
std::string withBytesOn(std::string_view text, const Program& program, const Panel& panel, std::string_view panelName);

/// From `init` to `end`: the panel's rated init, which leaves it clear and awake.
std::string initBlock(const Panel& panel);

/// A built-in panel's init, and an empty screen to draw on.
std::string starterScript(const Panel& panel);

} // namespace oledlab
