#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace oledlab {

/// Cuts text that comes in pieces into lines, which end with LF, CR or both. It never waits, and holds at
/// most one line.
class LineSplitter {
public:
    static constexpr std::size_t maxLineBytes = 1 << 20;

    /// A line that is too long comes as its start, and the rest is dropped. Empty lines do not come.
    using Listener = std::function<void(std::string_view line, bool tooLong)>;

    void feed(std::string_view piece, const Listener& listener);
    /// What has come since the last line end, which is then forgotten.
    std::string takeUnfinished();

private:
    void hold(std::string_view part, const Listener& listener);

    std::string held_;
    bool dropping_ = false;
};

} // namespace oledlab
