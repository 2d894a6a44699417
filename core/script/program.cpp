#include "script/program.h"

#include "base/words.h"
#include "chip/steps.h"

namespace oledlab {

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

Registers Program::registersBefore(std::uint32_t line) const {
    StepReader reader(chip(), [](const Step&) {});
    for (std::size_t index = 0, end = stream.firstIndexFrom(line); index < end; ++index)
        reader.feed(stream[index]);
    return reader.decoder().registers();
}

Duration Program::timeShown(std::uint32_t showLine) const {
    const auto next = std::ranges::upper_bound(drawingLines, showLine);
    const std::size_t end = next == drawingLines.end() ? stream.size() : stream.firstIndexFrom(*next);
    Duration time{};
    for (std::size_t index = stream.firstIndexFrom(showLine + 1); index < end; ++index)
        time += stream[index].kind == EventKind::Wait ? stream[index].wait() : Duration::zero();
    return time;
}

Duration Program::lastFrameHold() const {
    if (shows.size() < 2 || shows.rbegin()->first != drawingLines.back() ||
        timeShown(drawingLines.back()) > Duration::zero())
        return {};
    return timeShown(std::next(shows.rbegin())->first);
}

} // namespace oledlab
