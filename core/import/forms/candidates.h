#pragma once

#include "import/evaluate/traffic.h"
#include "import/syntax/preprocessor.h"

#include <set>

namespace oledlab::importing {

/// A sequence, before it is written as a script.
struct Candidate {
    std::string name;
    std::string form;
    Place place{};
    std::uint32_t lastLine = 0;
    std::vector<Sent> steps{};
    const Definition* definition = nullptr;
    bool isFunction = false;
    bool likely = false;
    std::set<const Definition*> reached{}; ///< The functions and tables that it took steps from.
};

/// The functions that send commands, and the tables that hold them.
std::vector<Candidate> codeCandidates(Module& module, const Chip& chip, const ImportOptions& options,
                                      const std::vector<Doubt>& doubts);

/// The display nodes. `sources` may hold Kconfig settings.
std::vector<Candidate> devicetreeCandidates(const Lexemes& lexemes, const std::vector<SourceText>& sources,
                                            Module& module, const Chip& chip, const ImportOptions& options);

/// Nothing unless the text is hex bytes alone.
std::optional<Candidate> hexCandidate(std::string_view text, std::uint32_t file, Module& module, const Chip& chip,
                                      const ImportOptions& options);

/// Puts a reset that a caller makes just before a likely init at its start.
void takeResetsFromCallers(std::vector<Candidate>& candidates, Module& module);

/// Marks those that a user most likely wants.
void markLikely(std::vector<Candidate>& candidates, const Chip& chip);

} // namespace oledlab::importing
