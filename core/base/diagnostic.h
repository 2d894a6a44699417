#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace oledlab {

enum class Severity : std::uint8_t {
    Note,    ///< Advice.
    Warning, ///< Something is lost or out of specification but the result survives, or only the author can know.
    Error,   ///< The result is not what was written.
};

std::string_view severityName(Severity severity);

/// A message on a line: a mistake in a script, a finding, or a note from an import or an export.
struct Diagnostic {
    std::string file;       ///< Empty where the reader knows it.
    std::uint32_t line = 0; ///< From 1; 0 for the whole file.
    int column = 0;         ///< In characters, from 1; 0 for the whole line.
    int length = 0;
    std::string message;
    Severity severity = Severity::Error;

    static Diagnostic note(std::string file, std::uint32_t line, std::string message) {
        return {std::move(file), line, 0, 0, std::move(message), Severity::Note};
    }
    bool isError() const { return severity == Severity::Error; }
    /// "file:line:column: error: message"
    std::string text() const;
};

using Diagnostics = std::vector<Diagnostic>;

} // namespace oledlab
