#include "widgets/editor/script_highlighter.h"

#include "base/words.h"
#include "script/tokens.h"
#include "script/vocabulary.h"
#include "widgets/common/look.h"

#include <QApplication>

namespace oledlab {

void ScriptHighlighter::highlightBlock(const QString& text) {
    const std::string line = text.toStdString();
    const bool ascii = std::ssize(line) == text.size();
    const auto paint = [&](std::string_view part, look::Ink ink) {
        const auto start = static_cast<std::size_t>(part.data() - line.data());
        const auto length = [&](std::string_view utf8) {
            return static_cast<int>(ascii ? std::ssize(utf8) : look::text(utf8).size());
        };
        setFormat(length(std::string_view(line).substr(0, start)), length(part),
                  look::colour(ink, QApplication::palette()));
    };

    constexpr int inComment = 1;
    std::vector<Token> tokens;
    const std::string_view comment =
        previousBlockState() == inComment ? std::string_view(line) : tokenise(line, tokens);
    const bool staysOpen =
        previousBlockState() == inComment ? line.find("*/") == std::string::npos : comment.starts_with("/*");
    setCurrentBlockState(staysOpen ? inComment : -1);
    paint(comment, look::Ink::Comment);
    const auto paintGaps = [&] { // Only a comment puts a star between tokens.
        const char* from = line.data();
        for (std::size_t index = 0; index <= tokens.size(); ++index) {
            const std::string_view next = index < tokens.size() ? tokens[index].text : comment;
            if (const std::string_view gap(from, next.data()); gap.find("/*") != std::string_view::npos)
                paint(gap.substr(gap.find("/*")), look::Ink::Comment);
            from = next.data() + next.size();
        }
    };
    if (tokens.empty())
        return paintGaps();
    const std::string name = canonicalName(tokens[0].text);
    paint(tokens[0].text, keywordNamed(name) ? look::Ink::Keyword : look::Ink::Command);
    if (name == "data" || name == "i2c" || name == "words" || tokens.size() == 1)
        return paintGaps();
    paint(spanOf(Tokens(tokens).subspan(1)), look::Ink::Value);
    for (const Token& token : tokens)
        if (!token.name.empty())
            paint(token.text.substr(0, token.text.find('=') + 1), look::Ink::Comment);
    paintGaps();
}

} // namespace oledlab
