#pragma once

#include "check/finding.h"
#include "script/compiler.h"

/// Says why a picture is wrong, and repairs the script. The rules are listed in docs/findings.md.
namespace oledlab {

struct CheckOptions {
    /// The stream was recorded: it may stop anywhere, and its reset and timing are judged from its edges.
    bool captured = false;
    Progress progress{};
    /// The picture that the glass should show at the end, from intendedFor(). It settles what the bytes cannot.
    std::shared_ptr<const Bitmap> intended{};
};

/// A picture of the glass's size, or of a whole multiple of it, at one pixel a dot. Throws ValueError for another.
std::shared_ptr<const Bitmap> intendedFor(const Panel& panel, const Bitmap& picture);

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

/// Applies every fix that cures its finding when it is run, and those that come to light once others are made. It
/// leaves alone a picture that may be right as it stands. Throws InputError if `text` does not compile.
Repair fixAll(std::string text, const CompileOptions& compileOptions = {}, const CheckOptions& options = {});

} // namespace oledlab
