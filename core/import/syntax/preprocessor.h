#pragma once

#include "import/syntax/syntax.h"

namespace oledlab::importing {

inline constexpr std::size_t maxExpansion = 1'000'000;

/// An #if that turned on a name which nothing defines, where bytes may depend on the outcome.
struct Doubt {
    Place place;
    std::string_view name;
    bool needsValue = false; ///< It was compared, not just tested, so taking it as 0 would be a guess.
};

struct Preprocessed {
    std::vector<Lexemes> units; ///< One for each file that no other includes.
    std::vector<Doubt> doubts;
};

/// Carries out the directives of the C and devicetree files. An #include finds only files among `sources`.
/// `defines` spells the module's, which may use the macros of the sources.
Preprocessed preprocess(const std::vector<SourceText>& sources, const std::map<std::string_view, Lexemes>& defines,
                        Module& module);

} // namespace oledlab::importing
