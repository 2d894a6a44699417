#include "script/program.h"

#include "base/words.h"
#include "chip/pointer.h"

namespace oledlab {

std::string Problem::text() const {
    std::string text = Diagnostic{file, line, column, length, {}}.text();
    if (!isError)
        text.replace(text.rfind("error"), 5, "warning");
    return text + message;
}

int Program::leftColumn(const Registers& registers) const {
    return std::min(remapped(chip(), registers, panel.segmentAt(0)),
                    remapped(chip(), registers, panel.segmentAt(panel.width - 1)));
}

std::size_t Program::screenIndex(std::string_view name) const {
    if (const auto found = screenIndexes.find(canonicalName(name)); found != screenIndexes.end())
        return found->second;
    std::vector<std::string> names;
    names.reserve(screens.size());
    for (const Screen& screen : screens)
        names.push_back(screen.name());
    const std::string nearest = nearestWord(name, names);
    throw ValueError(
        "no screen above is called " + inQuotes(name) + "; " +
        (nearest.empty() ? "put its screen block before this line" : "did you mean " + inQuotes(nearest) + "?"));
}

} // namespace oledlab
