#include "receiver/line_splitter.h"

#include <algorithm>
#include <utility>

namespace oledlab {

void LineSplitter::feed(std::string_view piece, const Listener& listener) {
    // Two searches for one character are many times quicker than one for either.
    std::size_t nextLf = piece.find('\n');
    std::size_t nextCr = piece.find('\r');
    std::size_t start = 0;
    for (std::size_t end = 0; (end = std::min(nextLf, nextCr)) != std::string_view::npos; start = end + 1) {
        std::string_view line = piece.substr(start, end - start);
        if (!held_.empty() || line.size() > maxLineBytes) {
            hold(line, listener);
            line = held_;
        }
        if (!std::exchange(dropping_, false) && !line.empty())
            listener(line, false);
        held_.clear();
        (end == nextLf ? nextLf : nextCr) = piece.find(piece[end], end + 1);
    }
    hold(piece.substr(start), listener);
}

void LineSplitter::hold(std::string_view part, const Listener& listener) {
    if (dropping_)
        return;
    held_ += part.substr(0, maxLineBytes + 1 - held_.size());
    if (held_.size() > maxLineBytes) {
        dropping_ = true;
        listener(std::exchange(held_, {}), true);
    }
}

std::string LineSplitter::takeUnfinished() {
    dropping_ = false;
    return std::exchange(held_, {});
}

} // namespace oledlab
