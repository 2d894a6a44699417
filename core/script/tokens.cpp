#include "script/tokens.h"

#include "base/words.h"

#include <array>

namespace oledlab {
namespace {

/// Editors and web pages leave no-break spaces and byte-order marks in pasted text.
std::size_t separatorLength(std::string_view rest) {
    switch (rest[0]) {
    case ' ':
    case '\t':
    case ',':
    case '\x1A': return 1;
    case '\xC2': return rest.starts_with("\xC2\xA0") ? 2 : 0;
    case '\xE2': return rest.starts_with("\xE2\x80\xAF") || rest.starts_with("\xE2\x80\x8B") ? 3 : 0;
    case '\xEF': return rest.starts_with("\xEF\xBB\xBF") ? 3 : 0;
    default: return 0;
    }
}

bool startsComment(std::string_view rest) {
    return rest[0] == '#' || (rest[0] == '/' && rest.starts_with("//"));
}

/// How much of C's punctuation stands between tokens, so that pasted bytes need no tidying.
enum class Punctuation : std::uint8_t { None, Comments, All };

std::size_t separatorLength(std::string_view rest, Punctuation skipped) {
    if (skipped == Punctuation::All && (rest[0] == '{' || rest[0] == '}' || rest[0] == ';'))
        return 1;
    if (const std::size_t end = skipped != Punctuation::None && rest.starts_with("/*") ? rest.find("*/", 2) : rest.npos;
        end != rest.npos)
        return end + 2;
    return separatorLength(rest);
}

void skipSeparators(std::string_view& rest, Punctuation skipped = Punctuation::None) {
    while (!rest.empty() && separatorLength(rest, skipped) > 0)
        rest.remove_prefix(separatorLength(rest, skipped));
}

Punctuation punctuationAfter(std::string_view first) {
    const std::string name = canonicalName(first);
    if (name == "cmd" || name == "data" || name == "i2c" || name == "words")
        return Punctuation::All;
    return name == "text" ? Punctuation::None : Punctuation::Comments;
}

/// "#FF8000" or "#F80", which straight after "=" is a colour and not a comment; otherwise 0.
std::size_t hashColourLength(std::string_view rest) {
    const std::size_t length = std::min(rest.find_first_not_of("0123456789abcdefABCDEF", 1), rest.size());
    return rest.starts_with('#') && (length == 4 || length == 7) ? length : 0;
}

std::string_view takeWord(std::string_view& rest, Punctuation skipped = Punctuation::None) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 2> quotes{{{"\"", "\""}, {"“", "”"}}};
    const std::string_view start = rest;
    for (const auto& [open, close] : quotes) {
        if (!rest.empty() && rest[0] == open[0] && rest.starts_with(open)) {
            std::size_t end = open.size();
            while (end < rest.size() && !rest.substr(end).starts_with(close))
                end += rest.substr(end).starts_with("\\\"") || rest.substr(end).starts_with("\\\\") ? 2 : 1;
            rest.remove_prefix(std::min(end + close.size(), rest.size()));
            return start.substr(open.size(), end - open.size());
        }
    }
    while (!rest.empty() && rest[0] != '=' && separatorLength(rest, skipped) == 0 && !startsComment(rest))
        rest.remove_prefix(1);
    return start.substr(0, start.size() - rest.size());
}

} // namespace

std::string_view tokenise(std::string_view line, std::vector<Token>& tokens) {
    tokens.clear();
    Punctuation skipped = Punctuation::All;
    for (skipSeparators(line, skipped); !line.empty() && !startsComment(line); skipSeparators(line, skipped)) {
        if (skipped != Punctuation::None && line.starts_with("/*")) // It runs on past this line.
            break;
        const std::string_view start = line;
        Token& token = tokens.emplace_back();
        token.value = takeWord(line, skipped);
        if (tokens.size() == 1)
            skipped = punctuationAfter(token.value);
        std::string_view ahead = line;
        skipSeparators(ahead);
        if (ahead.starts_with('=')) {
            line = ahead = ahead.substr(1);
            skipSeparators(ahead);
            token.name = token.value.empty() ? start.substr(0, 1) : token.value;
            token.value = line.substr(0, 0);
            if (const std::size_t length = hashColourLength(line); length > 0) {
                token.value = line.substr(0, length);
                line.remove_prefix(length);
            } else if (!ahead.empty() && !startsComment(ahead)) {
                token.value = takeWord(ahead);
                // A condition may hold = itself, and a text in quotes after it.
                while (ahead.starts_with('=') && canonicalName(token.name) == "when") {
                    ahead.remove_prefix(1);
                    takeWord(ahead);
                    token.value = {token.value.data(), ahead.data()};
                }
                line = ahead;
            }
        }
        token.text = start.substr(0, start.size() - line.size());
    }
    return line;
}

std::vector<Token> tokensOf(std::string_view line) {
    std::vector<Token> tokens;
    tokenise(line, tokens);
    return tokens;
}

std::string_view spanOf(Tokens tokens) {
    return {tokens.front().text.data(), endOf(tokens.back().text)};
}

} // namespace oledlab
