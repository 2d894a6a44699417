#pragma once

#include "script/program.h"

#include <functional>

/// The files that a script names. Their paths start at its folder, so they change when it moves.
namespace oledlab {

using PathChange = std::function<std::string(std::string_view written)>;

/// Puts each path in a script through `change`. The script need not compile. Throws ValueError for a new path that a
/// script cannot hold.
std::string withPaths(std::string_view text, const PathChange& change);

/// A file as a script in `folder` names it: relative, unless it is on another drive.
std::string pathFrom(const std::filesystem::path& folder, const std::filesystem::path& file);

/// The script as it must read to name the same files from another folder. Absolute paths stay.
std::string rebased(std::string_view text, const std::filesystem::path& from, const std::filesystem::path& to);

/// The program's `panel` statement, for a script in `folder`.
std::string panelStatement(const Program& program, const std::filesystem::path& folder);

} // namespace oledlab
