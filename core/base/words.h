#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace oledlab {

/// Lower case, with hyphens for underscores and one spelling of "colour" and "grey".
std::string canonicalName(std::string_view word);
std::string_view trimmed(std::string_view text);
/// Splits at every separator, keeping empty parts.
std::vector<std::string_view> split(std::string_view text, char separator);

/// A user's word in quotes, cut short and with control characters made visible.
std::string inQuotes(std::string_view word);
/// "1 row" or "2 rows"
std::string counted(std::size_t count, std::string_view noun);
/// "a, b or c"
std::string alternatives(const std::vector<std::string>& words);
/// The candidate that a mistyped word most likely stands for, or nothing.
std::string nearestWord(std::string_view word, const std::vector<std::string>& candidates);
/// "did you mean 'x'?" where one is near, and otherwise "use a, b or c".
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

/// The index of `word` among `names`; throws ValueError with a suggestion.
std::size_t chooseName(std::string_view word, const std::vector<std::string>& names, std::string_view what);

/// Where a view ends. Views of one text are joined by pointers, since MSVC's iterators belong to one view.
inline const char* endOf(std::string_view view) {
    return view.data() + view.size();
}

/// `part` is a view of `text`.
inline void replacePart(std::string& text, std::string_view part, std::string_view replacement) {
    text.replace(static_cast<std::size_t>(part.data() - text.data()), part.size(), replacement);
}

/// The `name` member of each item.
template <typename Items>
std::vector<std::string> namesOf(const Items& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const auto& item : items)
        names.emplace_back(item.name);
    return names;
}

} // namespace oledlab
