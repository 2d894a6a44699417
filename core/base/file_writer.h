#pragma once

#include <filesystem>
#include <functional>
#include <ostream>

namespace oledlab {

/// Replaces a file whole or not at all, and keeps its mode. A device or a pipe is written to as it is.
/// Throws InputError with the cause.
void replaceFile(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

/// Throws InputError if writing to `output` would destroy `input`, by whatever name.
void refuseToReplace(const std::filesystem::path& input, const std::filesystem::path& output);

} // namespace oledlab
