#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

/// The few things that core needs of the operating system, and that the standard library does not give.
namespace oledlab {

/// Windows would turn line ends in standard input and output, and stop at a byte 1A. Its console needs to be told
/// that text is UTF-8, too.
void useRawStandardStreams();

/// In the system's own units. MinGW's std::filesystem knows only whole seconds.
std::int64_t timeWritten(const std::filesystem::path& path);

/// The folder of the program, or of the shared library, that holds this code.
std::filesystem::path codeFolder();

/// The folders in a list such as PATH.
std::vector<std::filesystem::path> foldersIn(std::string_view list);

/// Returns false, with errno set, if the disk did not take the file's contents.
bool flushToDisk(const std::filesystem::path& path);

} // namespace oledlab
