#pragma once

#include "base/line_reader.h"
#include "base/progress.h"
#include "script/program.h"

namespace oledlab {

inline constexpr Position maxStreamBytes = Position{1} << 30;

struct CompileOptions {
    std::string name = "script";       ///< For messages.
    std::filesystem::path folder{};    ///< Where the script's paths start.
    std::string panel{};               ///< Replaces the script's: an id with any overrides, or a file.
    const Panel* givenPanel = nullptr; ///< Replaces the script's, with no file to read.
    std::uint64_t sizeHint = 0;        ///< Of the input, in bytes.
    Progress progress{};
    std::vector<std::string> values{}; ///< NAME=VALUE, each in place of a declared sample.
};

/// These throw InputError with the script's mistakes, up to a screenful. Trouble with an image, a font or a
/// glyph does not stop a script, and is in Program::problems.
Program compileScript(std::istream& input, const CompileOptions& options);
Program compileText(const std::string& text, const CompileOptions& options = {});
/// Fills in the options that follow from the path.
Program compileFile(const std::filesystem::path& path, CompileOptions options = {});

/// An id with any overrides, or a file. Throws ValueError, or InputError for a bad file.
Panel panelFromText(const std::string& text);
/// The same from the option --panel, which its errors name. Throws InputError.
Panel panelFromOption(const std::string& option);

} // namespace oledlab
