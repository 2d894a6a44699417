#pragma once

#include "check/edit.h"

#include <map>
#include <string>
#include <string_view>

namespace oledlab {

enum class Severity : Byte {
    Note,    ///< Advice.
    Warning, ///< Bytes are lost or out of specification but the picture survives, or only the author can know.
    Error,   ///< The glass shows something other than what was written.
};

std::string_view severityName(Severity severity);

struct Finding {
    std::string_view rule;
    Severity severity = Severity::Note;
    std::uint32_t line = 0; ///< Of the first time that it happens.
    std::string message;
    std::size_t count = 1;
    Edits fix{};

    bool hasFix() const { return !fix.empty(); }
    /// "file:line: severity: message [rule]"
    std::string text(std::string_view file) const;
};

using Findings = std::vector<Finding>;

bool hasErrors(const Findings& findings);
/// By line, and the gravest first within one.
void sortFindings(Findings& findings);

/// Gathers findings, so that a fault which repeats is one finding with a count.
class Tally {
public:
    /// `key` tells a rule's faults apart. `message()` is called only for a new one.
    template <typename Message>
    Finding& add(std::string_view rule, int key, Severity severity, std::uint32_t line, Message message) {
        const auto [entry, isNew] = known_.try_emplace({key, rule}, findings_.size());
        if (isNew)
            return findings_.emplace_back(Finding{rule, severity, line, message()});
        ++findings_[entry->second].count;
        return findings_[entry->second];
    }

    Findings take() { return std::move(findings_); }

private:
    std::map<std::pair<int, std::string_view>, std::size_t> known_;
    Findings findings_;
};

} // namespace oledlab
