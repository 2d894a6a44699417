#include "base/words.h"

#include "base/input_error.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace oledlab {
namespace {

/// Edits from one word to the other; exchanging two neighbours is one edit.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    std::iota(cost[0].begin(), cost[0].end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        cost[i][0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            cost[i][j] =
                std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a.size()][b.size()];
}

} // namespace

std::string canonicalName(std::string_view word) {
    std::string name(word);
    for (char& letter : name) {
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
        else if (letter == '_')
            letter = '-';
    }
    if (const std::size_t at = name.find("color"); at != std::string::npos)
        name.insert(at + 4, "u");
    if (const std::size_t at = name.find("gray"); at != std::string::npos)
        name[at + 2] = 'e';
    return name;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view noBreakSpace = "\xC2\xA0";
    constexpr std::string_view blanks = " \t\r\n";
    while (!text.empty() && (blanks.find(text.front()) != std::string_view::npos || text.starts_with(noBreakSpace)))
        text.remove_prefix(text.starts_with(noBreakSpace) ? 2 : 1);
    while (!text.empty() && (blanks.find(text.back()) != std::string_view::npos || text.ends_with(noBreakSpace)))
        text.remove_suffix(text.ends_with(noBreakSpace) ? 2 : 1);
    return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string inQuotes(std::string_view word) {
    constexpr std::size_t longest = 48;
    std::string text = "'";
    for (const char letter : word) {
        if (text.size() > longest && (letter & 0xC0) != 0x80)
            return text + "...'";
        text += (letter >= 0 && letter < ' ') || letter == 0x7F ? fmt::format("\\x{:02X}", int{letter})
                                                                : std::string(1, letter);
    }
    return text + "'";
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string alternatives(const std::vector<std::string>& words) {
    std::string text;
    for (std::size_t index = 0; index < words.size(); ++index) {
        if (index > 0)
            text += index + 1 == words.size() ? " or " : ", ";
        text += words[index];
    }
    return text;
}

std::string nearestWord(std::string_view word, const std::vector<std::string>& candidates) {
    const std::string name = canonicalName(word.substr(0, 64));
    std::string nearest;
    std::size_t best = name.size() / 3 + 1;
    for (const std::string& candidate : candidates) {
        const std::size_t distance =
            std::min(editDistance(name, candidate), name.size() >= 3 && candidate.starts_with(name) ? 1 : best);
        if (distance < best) {
            best = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
    const bool numeric = !word.empty() && word[0] >= '0' && word[0] <= '9';
    const std::string nearest = numeric ? "" : nearestWord(word, candidates);
    return nearest.empty() ? "use " + alternatives(candidates) : "did you mean " + inQuotes(nearest) + "?";
}

std::size_t chooseName(std::string_view word, const std::vector<std::string>& names, std::string_view what) {
    const auto found = std::find(names.begin(), names.end(), canonicalName(word));
    if (found == names.end())
        throw ValueError(fmt::format("{} is not {}; {}", inQuotes(word), what, suggestion(word, names)));
    return static_cast<std::size_t>(found - names.begin());
}

} // namespace oledlab
