#include "graphics/draw/icons.h"

#include "base/numbers.h"
#include "base/words.h"

namespace oledlab {

std::vector<std::pair<std::string_view, std::string_view>> embeddedIconFiles();

bool Icon::matches(std::string_view word) const {
    std::string wanted = canonicalName(trimmed(word));
    std::ranges::replace(wanted, ' ', '-');
    return name.find(wanted) != std::string_view::npos || keywords.find(wanted) != std::string_view::npos;
}

Mask Icon::mask(int x, int y, bool isLarge, int scale) const {
    const int side = isLarge ? 16 : 8;
    Mask dots({x, y, side * scale, side * scale});
    dots.box.forEachDot([&](int column, int row) {
        const int bit = (row - y) / scale * side + (column - x) / scale;
        const std::uint32_t digit = *parseHex((isLarge ? large : small).substr(static_cast<std::size_t>(bit / 4), 1));
        dots.at(column, row) = (digit << bit % 4 & 8) != 0 ? 255 : 0;
    });
    return dots;
}

const std::vector<Icon>& icons() {
    static const std::vector<Icon> all = [] {
        std::vector<Icon> read;
        for (const std::string_view line : split(embeddedIconFiles()[0].second, '\n'))
            if (const std::vector<std::string_view> words = split(line, ' '); words.size() >= 3 && line[0] != '#')
                read.push_back({words[0], words[1], words[2], trimmed({endOf(words[2]), endOf(line)})});
        return read;
    }();
    return all;
}

} // namespace oledlab
