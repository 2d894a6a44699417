#pragma once

#include "check/finding.h"
#include "script/compiler.h"

/// Says why a picture is wrong, and repairs the script. The rules are listed in docs/findings.md.
namespace oledlab {

struct CheckOptions {
    /// The stream was recorded: it may stop anywhere, and its reset and timing are judged from its edges.
    bool captured = false;
    Progress progress{};
};

/// In order of line.
Findings check(const Program& program, const CheckOptions& options = {});

/// The built-in panel with this bus that the start of a stream suits best, whatever panel the program names.
const Panel& likeliestPanel(const Program& program, BusKind bus);

/// The text with one finding's fix. `program` is `text` compiled, and the finding is one of its own.
std::string applyFix(std::string_view text, const Program& program, const Finding& finding);

struct Repair {
    std::string text;
    Findings fixed;     ///< Without their edits, and with the lines that they had when they were fixed.
    Findings remaining; ///< Those of the new text.
};

/// Applies every fix, and those that come to light once others are made. Throws InputError if `text`
/// does not compile.
Repair fixAll(std::string text, const CompileOptions& compileOptions = {}, const CheckOptions& options = {});

} // namespace oledlab
