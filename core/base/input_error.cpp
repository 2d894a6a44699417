#include "base/input_error.h"

namespace oledlab {
namespace {

std::string oneALine(const Diagnostics& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics)
        text += (text.empty() ? "" : "\n") + diagnostic.text();
    return text;
}

} // namespace

InputError::InputError(Diagnostics diagnostics)
    : std::runtime_error(oneALine(diagnostics)), diagnostics_(std::move(diagnostics)) {}

} // namespace oledlab
