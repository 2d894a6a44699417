#include "check/finding.h"

#include <fmt/core.h>

#include <algorithm>

namespace oledlab {

std::string Finding::textIn(std::string_view fileName) const {
    return fmt::format("{}:{}: {}: {}{} [{}]", fileName, line, severityName(severity), message,
                       count > 1 ? fmt::format(" ({} times)", count) : "", rule);
}

bool hasErrors(const Findings& findings) {
    return std::ranges::any_of(findings, &Finding::isError);
}

bool mayBeWrong(const Findings& findings) {
    return hasErrors(findings) || std::ranges::any_of(findings, &Finding::mayBeWrong);
}

void sortFindings(Findings& findings) {
    std::stable_sort(findings.begin(), findings.end(), [](const Finding& a, const Finding& b) {
        return a.line != b.line ? a.line < b.line : a.severity > b.severity;
    });
}

} // namespace oledlab
