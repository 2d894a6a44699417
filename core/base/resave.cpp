#include "base/resave.h"

#include "base/line_reader.h"

#include <deque>
#include <sstream>
#include <unordered_map>

namespace oledlab {

std::string resave(const std::string& original, const std::string& text) {
    std::istringstream input(original);
    LineReader reader(input, "the file");
    std::string bytes = original.substr(0, reader.offset()); // The byte-order mark
    std::unordered_map<std::string, std::deque<std::string_view>> stored;
    for (std::uint64_t start = reader.offset(); const std::optional<std::string_view> line = reader.next();
         start = reader.offset())
        stored[std::string(*line) + (reader.lineWasEnded() ? "\n" : "")].push_back(
            std::string_view(original).substr(start, reader.offset() - start));

    TextFormat format = reader.format();
    format.hasBom = false;
    for (std::size_t start = 0; start < text.size();) {
        const std::string line = text.substr(start, std::min(text.find('\n', start), text.size()) + 1 - start);
        start += line.size();
        std::deque<std::string_view>& same = stored[line];
        const std::string next = same.empty() ? encodeText(line, format) : std::string(same.front());
        if (!same.empty())
            same.pop_front();
        if (bytes.ends_with('\r') && next == "\n") // Together they would read as one line end.
            bytes += '\n';
        bytes += next;
    }
    return bytes;
}

} // namespace oledlab
