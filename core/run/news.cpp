#include "run/news.h"

#include "base/numbers.h"

#include <array>

namespace oledlab {
namespace {

constexpr std::array<std::string_view, 7> newsHeads{
    "# serial: ", "# button: ", "# slider: ", "# bus pin: ", "# note: ", "# reached: ", "# stopped: "};

} // namespace

std::string RunNews::line() const {
    std::string result(newsHeads[static_cast<std::size_t>(kind)]);
    for (const char letter : text) {
        if (letter == '\n')
            result += "\\n";
        else if (letter < ' ' || letter > '~' || letter == '\\')
            result += "\\x" + hexByte(static_cast<std::uint8_t>(letter));
        else
            result += letter;
    }
    return result + '\n';
}

std::optional<RunNews> RunNews::parse(std::string_view line) {
    for (std::size_t index = 0; index < newsHeads.size(); ++index) {
        if (!line.starts_with(newsHeads[index]))
            continue;
        RunNews news{static_cast<Kind>(index), {}};
        for (std::string_view rest = line.substr(newsHeads[index].size()); !rest.empty();) {
            const std::size_t length = rest.starts_with("\\n")                       ? 2
                                       : rest.starts_with("\\x") && rest.size() >= 4 ? 4
                                                                                     : 1;
            news.text += length == 1   ? rest[0]
                         : length == 2 ? '\n'
                                       : static_cast<char>(parseHex(rest.substr(2, 2)).value_or('?'));
            rest.remove_prefix(length);
        }
        return news;
    }
    return std::nullopt;
}

} // namespace oledlab
