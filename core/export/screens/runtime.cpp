#include "export/screens/runtime.h"

#include "base/words.h"
#include "drivers/source_text.h"

#include <algorithm>
#include <utility>

namespace oledlab {

std::vector<std::pair<std::string_view, std::string_view>> embeddedRuntimeFiles();

std::string Runtime::text(std::string_view file, const std::string& prefix) const {
    const auto holds = [&](std::string_view word) {
        return word.starts_with('!') ? !features.contains(word.substr(1))
                                     : std::ranges::any_of(split(word, '|'), [&](std::string_view each) {
                                           return features.contains(each);
                                       });
    };
    const auto files = embeddedRuntimeFiles();
    const std::string_view source =
        std::ranges::find_if(files, [&](const auto& each) { return each.first == file; })->second;
    std::string text;
    std::vector<bool> conditions;
    for (std::string_view line : split(source.substr(0, source.size() - 1), '\n')) {
        if (line.starts_with("@if ")) {
            conditions.push_back(std::ranges::all_of(split(line.substr(4), ' '), holds));
        } else if (line == "@else") {
            conditions.back() = !conditions.back();
        } else if (line == "@end") {
            conditions.pop_back();
        } else if (std::count(conditions.begin(), conditions.end(), false) == 0) {
            for (std::size_t used = 1; !line.empty(); line.remove_prefix(std::exchange(used, 1))) {
                if (line.starts_with("${")) {
                    used = line.find('}') + 1;
                    text += blanks.at(std::string(line.substr(2, used - 3)));
                } else if (line.starts_with("oled_") || line.starts_with("OLED_")) {
                    used = 4;
                    text += line[0] == 'o' ? prefix : upperCase(prefix);
                } else {
                    text += line[0];
                }
            }
            text += '\n';
        }
    }
    return text;
}

} // namespace oledlab
