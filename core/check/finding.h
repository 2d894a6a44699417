#pragma once

#include "base/diagnostic.h"
#include "check/edit.h"

#include <concepts>
#include <map>
#include <string>
#include <string_view>

namespace oledlab {

/// What a rule has to say. Its line is that of the first time that it happens.
struct Finding : Diagnostic {
    Finding() { severity = Severity::Note; }
    Finding(std::string_view ruleName, Severity gravity, std::uint32_t at, std::string words, Edits cure = {})
        : Diagnostic{{}, at, 0, 0, std::move(words), gravity}, rule(ruleName), fix(std::move(cure)) {}

    std::string_view rule;
    std::size_t count = 1;
    Edits fix;
    int key = 0;             ///< Tells a rule's faults apart. For a fault in one command, it is the opcode.
    bool mayBeWrong = false; ///< Though it is no error, the glass may well not show what was meant.

    bool hasFix() const { return !fix.empty(); }
    /// "file:line: severity: message [rule]"
    std::string textIn(std::string_view fileName) const;
};

using Findings = std::vector<Finding>;

bool hasErrors(const Findings& findings);
/// Whether there is an error, or a warning of something that only the author can tell from one.
bool mayBeWrong(const Findings& findings);
/// By line, and the gravest first within one.
void sortFindings(Findings& findings);

/// Gathers findings, so that a fault which repeats is one finding with a count.
class Tally {
public:
    /// `key` tells a rule's faults apart. `message()` is called only for a new one.
    template <std::invocable Message>
    Finding& add(std::string_view rule, int key, Severity severity, std::uint32_t line, Message message) {
        const auto [entry, isNew] = known_.try_emplace({key, rule}, findings_.size());
        if (isNew)
            findings_.emplace_back(rule, severity, line, message()).key = key;
        else
            ++findings_[entry->second].count;
        return findings_[entry->second];
    }

    /// The same for words that are fixed, or for a rule that runs only a few times.
    Finding& add(std::string_view rule, int key, Severity severity, std::uint32_t line, std::string_view message) {
        return add(rule, key, severity, line, [&] { return std::string(message); });
    }
    Findings take() { return std::move(findings_); }

private:
    std::map<std::pair<int, std::string_view>, std::size_t> known_;
    Findings findings_;
};

} // namespace oledlab
