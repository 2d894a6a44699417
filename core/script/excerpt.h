#pragma once

#include "script/program.h"

#include <filesystem>

/// A few screens of a script that is too long to hold as text.
namespace oledlab {

inline constexpr std::uint32_t excerptLines = 160;

/// The first line of an excerpt that has `line` near its middle.
std::uint32_t excerptStart(std::uint32_t line);

/// From the file that the program was compiled from. Throws InputError.
std::string excerptOfFile(const std::filesystem::path& path, const Program& program, std::uint32_t firstLine);
/// For a program with no text: each event as a raw statement on its own line.
std::string excerptOfStream(const Program& program, std::uint32_t firstLine);

} // namespace oledlab
