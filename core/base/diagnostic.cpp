#include "base/diagnostic.h"

namespace oledlab {

std::string_view severityName(Severity severity) {
    return severity == Severity::Error ? "error" : severity == Severity::Warning ? "warning" : "note";
}

std::string Diagnostic::text() const {
    std::string place = file;
    if (line > 0)
        place += ":" + std::to_string(line);
    if (column > 0)
        place += ":" + std::to_string(column);
    return place + ": " + std::string(severityName(severity)) + ": " + message;
}

} // namespace oledlab
