#include "base/input_error.h"

namespace oledlab {
namespace {

std::string oneALine(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics)
        text += (text.empty() ? "" : "\n") + diagnostic.text();
    return text;
}

} // namespace

std::string Diagnostic::text() const {
    std::string place = file;
    if (line > 0)
        place += ":" + std::to_string(line);
    if (column > 0)
        place += ":" + std::to_string(column);
    return place + ": error: " + message;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(oneALine(diagnostics)), diagnostics_(std::move(diagnostics)) {}

} // namespace oledlab
