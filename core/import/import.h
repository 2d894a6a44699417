#pragma once

#include "base/progress.h"
#include "drivers/bus_functions.h"
#include "script/program.h"

#include <filesystem>

/// Turns driver source into a script. The source is read, and never compiled or run; see docs/import.md.
namespace oledlab {

inline constexpr std::size_t maxSourceBytes = std::size_t{2} << 20; ///< Of all the files together.
inline constexpr std::size_t maxSourceFiles = 64;

/// UTF-8 with LF. The name's extension gives the language; without one, the text does.
struct SourceText {
    std::string name;
    std::string text;
};

/// Reads any text encoding, and a `.bin` file as hex. Throws InputError.
SourceText readSource(const std::filesystem::path& path);

struct ImportOptions {
    std::string panel{};                          ///< An id with any overrides, or a panel file.
    std::map<std::string, std::string> defines{}; ///< Each value is an expression.
    BusFunctions functions{};                     ///< For names that are not recognised.
    std::string dialect{};                        ///< One of tableDialects(), where a table is misread.
    /// The D/C level of arguments, where the source does not show it. The default is the level that the chip needs.
    std::optional<bool> argumentsHigh{};
    Progress progress{};  ///< Called only so that it can cancel.
    std::string symbol{}; ///< Is listed even if it does not look like a sequence, and may take longer to work out.
};

std::vector<std::string> tableDialects();

/// A value that could not be worked out.
struct MissingValue {
    std::string name; ///< To put in ImportOptions::defines; empty where no value would help.
    std::string file;
    std::uint32_t line = 0;
    std::string why;
    std::string suggestion{}; ///< The panel's, for a name that looks like a width or a height.
};

struct Sequence {
    std::string name; ///< Unique in the result.
    std::string form; ///< "function", "u8x8 table" and so on.
    std::string file;
    std::uint32_t line = 0;
    std::uint32_t lastLine = 0;
    std::size_t byteCount = 0; ///< So far, while values are missing.
    bool likely = false;       ///< It looks like a whole init, and is not part of another.
    std::vector<MissingValue> missing{};
    Diagnostics notes{};      ///< What was assumed or not followed. They are comments in the script too.
    std::string statements{}; ///< The inside of the script's init block.
    std::string script{};     ///< Empty while values are missing.
};

/// Every sequence in the sources, the likely ones first. Call it again when an option changes.
/// Throws InputError where there is none or a limit is passed, and ValueError for a bad option.
std::vector<Sequence> findSequences(const std::vector<SourceText>& sources, const ImportOptions& options);

/// The one that `symbol` names or, with no symbol, the only likely one. Null where the user must choose.
const Sequence* chooseSequence(const std::vector<Sequence>& sequences, std::string_view symbol);

} // namespace oledlab
