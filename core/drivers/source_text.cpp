#include "drivers/source_text.h"

#include "base/input_error.h"
#include "base/words.h"

#include <algorithm>
#include <array>

namespace oledlab {

std::string commentText(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 7> replacements{
        {{"°", "deg "}, {"µ", "u"}, {"×", "x"}, {"≈ ", "about "}, {"??", "? "}, {"\\", "|"}, {"*", "+"}}};
    std::string result;
    while (!text.empty()) {
        const auto found =
            std::ranges::find_if(replacements, [&](const auto& each) { return text.starts_with(each.first); });
        if (found != replacements.end())
            result += found->second;
        else if ((text[0] & 0xC0) != 0x80)
            result += text[0] >= ' ' && text[0] <= '~' ? text[0] : '_';
        text.remove_prefix(found != replacements.end() ? found->first.size() : 1);
    }
    return result;
}

void requireIdentifier(std::string_view name, std::string_view taken) {
    constexpr std::string_view letters = "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    constexpr std::string_view reserved =
        " alignas alignof and asm auto bool break case catch char class const constexpr continue default delete do "
        "double else enum explicit"
        " export extern false float for friend goto if inline int long main mutable namespace new not nullptr operator "
        "or private protected public register"
        " restrict return short signed sizeof static struct switch template this throw true try typedef typename "
        "uint8_t union unsigned using virtual void volatile while xor ";
    if (name.empty() || name.find_first_not_of(letters) != std::string_view::npos || (name[0] >= '0' && name[0] <= '9'))
        throw ValueError(inQuotes(name) +
                         " cannot be a name in code; use letters, digits and _, starting with a letter");
    if (reserved.find(" " + std::string(name) + " ") != std::string_view::npos)
        throw ValueError(inQuotes(name) + " is a reserved word in C or C++; choose another name");
    if ((" " + std::string(taken) + " ").find(" " + std::string(name) + " ") != std::string::npos)
        throw ValueError(inQuotes(name) + " already means something in this code; choose another name");
}

std::string upperCase(std::string_view text) {
    std::string result(text);
    for (char& letter : result)
        letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    return result;
}

} // namespace oledlab
