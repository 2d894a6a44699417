#include "import/syntax/lexer.h"

#include "base/numbers.h"
#include "base/words.h"

#include <fmt/core.h>

#include <charconv>

namespace oledlab::importing {
namespace {

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool isNameLetter(char letter) {
    return isDigit(letter) || letter == '_' || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

class Lexer {
public:
    Lexer(std::string_view text, Language language, std::uint32_t file)
        : rest_(text), language_(language), place_{file, 1} {}

    Lexemes run() {
        for (skipSpace(); !rest_.empty(); skipSpace()) {
            Lexeme lexeme{Lexeme::Kind::Symbol, startsLine_, afterSpace_, column_, place_};
            read(lexeme);
            brackets_ = std::max(0, brackets_ + (lexeme.opens() ? 1 : lexeme.closes() ? -1 : 0));
            lexemes_.push_back(lexeme);
            startsLine_ = afterSpace_ = false;
        }
        return std::move(lexemes_);
    }

private:
    bool python() const { return language_ == Language::Python; }
    char at(std::size_t index) const { return index < rest_.size() ? rest_[index] : '\0'; }

    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        for (const char letter : taken) {
            place_.line += letter == '\n';
            column_ = letter == '\n' ? 0 : letter == '\t' ? column_ / 8 * 8 + 8 : column_ + ((letter & 0xC0) != 0x80);
        }
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void skipSpace() {
        for (; !rest_.empty(); afterSpace_ = true) {
            if (rest_.starts_with(python() ? "#" : "//")) {
                std::size_t end = rest_.find('\n');
                while (language_ == Language::C && end != std::string_view::npos && rest_[end - 1] == '\\')
                    end = rest_.find('\n', end + 1);
                take(end);
            } else if (!python() && rest_.starts_with("/*")) {
                take(rest_.find("*/", 2));
                take(2);
            } else if (rest_.starts_with("```")) { // A fence, from a pasted page.
                take(rest_.find('\n'));
            } else if (at(0) == '\\' && at(rest_.find_first_not_of(" \t", 1)) == '\n') {
                take(rest_.find('\n') + 1);
            } else if (at(0) <= ' ' || at(0) > '~') {
                startsLine_ |= take(1) == "\n" && (!python() || brackets_ == 0);
            } else {
                return;
            }
        }
    }

    void read(Lexeme& lexeme) {
        std::size_t length = 0;
        if (isDigit(at(0)) || (at(0) == '.' && isDigit(at(1)))) {
            const bool hex = at(1) == 'x' || at(1) == 'X';
            while (isNameLetter(at(length)) || at(length) == '.' ||
                   (at(length) == '\'' && !python() && isNameLetter(at(length + 1))) ||
                   (!hex && (at(length) == '-' || at(length) == '+') && (at(length - 1) | 0x20) == 'e'))
                ++length;
            lexeme.kind = Lexeme::Kind::Number;
            lexeme.text = take(length);
            return;
        }
        // Devicetree names hold commas and hyphens.
        while (isNameLetter(at(length)) || (length > 0 && language_ == Language::Devicetree &&
                                            (at(length) == ',' || at(length) == '-') && at(length + 1) >= 'a'))
            ++length;
        if ((length == 0 || (python() && length <= 2)) && readQuoted(lexeme, length))
            return;
        lexeme.kind = length > 0 ? Lexeme::Kind::Name : Lexeme::Kind::Symbol;
        lexeme.text = take(length > 0 ? length : symbolLength());
    }

    bool readQuoted(Lexeme& lexeme, std::size_t prefix) {
        const char quote = at(prefix);
        const bool raw = quote == '`' && language_ == Language::Go;
        if ((quote != '"' && quote != '\'' && !raw) ||
            rest_.substr(0, prefix).find_first_not_of("bBrRfFuU") != std::string_view::npos)
            return false;
        const std::string mark(python() && at(prefix + 1) == quote && at(prefix + 2) == quote ? 3 : 1, quote);
        std::size_t end = prefix + mark.size();
        while (end < rest_.size() && !rest_.substr(end).starts_with(mark) &&
               (raw || mark.size() == 3 || at(end) != '\n'))
            end += at(end) == '\\' && !raw ? 2 : 1;
        if (at(end) != quote)
            return false;
        lexeme.kind = quote == '\'' && !python() ? Lexeme::Kind::Character : Lexeme::Kind::Text;
        take(prefix + mark.size());
        lexeme.text = take(end - prefix - mark.size());
        take(mark.size());
        return true;
    }

    std::size_t symbolLength() const {
        if (isOneOf(rest_.substr(0, 3), "<<= >>= ... //="))
            return 3;
        const std::string_view pair = rest_.substr(0, 2);
        return isOneOf(pair, "<< >> <= >= == != && || += -= *= /= %= &= |= ^= ->") ||
                       isOneOf(pair, python()                    ? "** //"
                                     : language_ == Language::Go ? "++ -- := &^"
                                                                 : "++ -- :: ##")
                   ? 2
                   : 1;
    }

    std::string_view rest_;
    Language language_;
    Place place_;
    Lexemes lexemes_;
    int column_ = 0;
    int brackets_ = 0;
    bool startsLine_ = true;
    bool afterSpace_ = false;
};

Language languageOfText(std::string_view text) {
    const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
    if ((has("\"solomon,") && !has(".compatible")) || has("init = <") || has("init=<"))
        return Language::Devicetree;
    bool statements = false;
    for (const std::string_view line : split(text, '\n')) {
        const std::string_view code = trimmed(line.substr(0, std::min(line.find("//"), line.find("/*"))));
        if (code.starts_with("func ") || (code.starts_with("package ") && !code.ends_with(';')))
            return Language::Go;
        if (code.starts_with("def ") || (code.starts_with("for ") && code.ends_with(':')))
            return Language::Python;
        statements |= code.ends_with(';') || code.starts_with("#define") || code.starts_with("#if");
    }
    if (statements)
        return Language::C;
    if (has("time.Sleep") || has(":=") || has("[]byte"))
        return Language::Go;
    return has("//") || has("/*") || has("{") ? Language::C : Language::Python;
}

} // namespace

Nested::Nested(int& depth, Place place) : depth_(depth) {
    if (depth_ == maxNesting)
        throw PastLimit{place, fmt::format("this is nested more than {} deep; import a simpler excerpt", maxNesting)};
    ++depth_;
}

bool isOneOf(std::string_view word, std::string_view words) {
    if (word.empty() || word.find(' ') != std::string_view::npos)
        return false;
    for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1))
        if ((at == 0 || words[at - 1] == ' ') && (at + word.size() == words.size() || words[at + word.size()] == ' '))
            return true;
    return false;
}

Language languageOf(const SourceText& source) {
    const std::string extension = canonicalName(source.name.substr(source.name.rfind('.') + 1));
    if (isOneOf(extension, "c h cc cpp cxx hh hpp inl ino pde"))
        return Language::C;
    if (isOneOf(extension, "dts dtsi dtso overlay"))
        return Language::Devicetree;
    return extension == "py" ? Language::Python : extension == "go" ? Language::Go : languageOfText(source.text);
}

Lexemes lex(std::string_view text, Language language, std::uint32_t file) {
    return Lexer(text, language, file).run();
}

std::optional<Literal> numberLiteral(std::string_view text) {
    std::string digits;
    for (const char letter : text)
        if (letter != '_' && letter != '\'')
            digits += static_cast<char>(letter | 0x20);
    if (digits.size() > 1 && digits.ends_with('s')) { // A std::chrono literal, in milliseconds.
        const char scale = digits[digits.size() - 2];
        const std::optional<double> count = parseDecimal(digits.substr(0, digits.find_first_of("mus")));
        return count ? std::optional(Literal{*count * (scale == 'm'   ? 1
                                                       : scale == 'u' ? 1e-3
                                                                      : 1e3),
                                             true})
                     : std::nullopt;
    }
    digits.erase(digits.find_last_not_of("ul") + 1);
    const bool real = !digits.starts_with("0x") && digits.find_first_of(".e") != std::string::npos;
    if (real && digits.ends_with('f'))
        digits.pop_back();
    const char* first = digits.data();
    const char* last = first + digits.size();
    const auto wholly = [&](std::from_chars_result result) { return result.ec == std::errc() && result.ptr == last; };
    if (double value = 0; real)
        return wholly(std::from_chars(first, last, value)) ? std::optional(Literal{value, true}) : std::nullopt;

    int base = 10;
    if (digits.size() > 1 && digits[0] == '0') {
        base = digits[1] == 'x' ? 16 : digits[1] == 'b' ? 2 : 8;
        first += isOneOf(digits.substr(1, 1), "x b o") ? 2 : 1;
    }
    std::uint64_t value = 0;
    return wholly(std::from_chars(first, last, value, base)) ? std::optional(Literal{static_cast<double>(value)})
                                                             : std::nullopt;
}

std::string unescaped(std::string_view text) {
    constexpr std::string_view letters = "abfnrtv";
    constexpr std::string_view controls = "\a\b\f\n\r\t\v";
    std::string bytes;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '\\' || at + 1 == text.size()) {
            bytes += text[at];
            continue;
        }
        const char mark = text[++at];
        const std::string_view digits = mark == 'x' ? text.substr(at + 1, 2) : text.substr(at, 3);
        unsigned code = 0;
        const auto [end, error] =
            std::from_chars(digits.data(), digits.data() + digits.size(), code, mark == 'x' ? 16 : 8);
        if (error == std::errc()) {
            bytes += static_cast<char>(code);
            at = static_cast<std::size_t>(end - text.data()) - 1;
        } else if (mark != '\n') {
            bytes += letters.find(mark) == std::string_view::npos ? mark : controls[letters.find(mark)];
        }
    }
    return bytes;
}

} // namespace oledlab::importing
