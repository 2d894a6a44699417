#include "chip/grey_table.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace oledlab {

GreyLimits::GreyLimits(const Chip& chip, const Command& command)
    : entries(chip.greyEntries), highestLevel((1 << chip.ram.bitsPerDot) - 1), step((highestLevel + 1) / entries),
      widest(command.fields.back().lastCode()) {}

GreyTable GreyLimits::tableOf(const Registers& registers) const {
    GreyTable table(static_cast<std::size_t>(entries));
    for (std::size_t index = 0; index < table.size(); ++index)
        table[index] = registers[Reg::Grey1 + static_cast<int>(index)];
    return table;
}

GreyTable GreyLimits::gammaTable(double gamma, int top) const {
    GreyTable table(static_cast<std::size_t>(entries));
    for (std::size_t index = 0; index < table.size(); ++index)
        table[index] = static_cast<int>(
            std::lround(top * std::pow((static_cast<double>(index) * step + 1) / highestLevel, gamma)));
    table = withWidth(table, 0, table.front());
    return withWidth(table, entries - 1, top);
}

GreyTable GreyLimits::withWidth(GreyTable table, int index, int width) const {
    const int last = entries - 1;
    const auto at = [&](int place) -> int& { return table[static_cast<std::size_t>(place)]; };
    const auto room = [&](int place, int wanted) {
        return std::clamp(wanted, place * step, widest - (last - place) * step);
    };
    at(index) = room(index, width);
    for (int place = index + 1; place <= last; ++place)
        at(place) = room(place, std::max(at(place), at(place - 1) + step));
    for (int place = index - 1; place >= 0; --place)
        at(place) = room(place, std::min(at(place), at(place + 1) - step));
    return table;
}

double GreyLimits::nearestGamma(const GreyTable& table) const {
    std::pair<int, int> best{INT32_MAX, 0};
    for (int hundredths = 30; hundredths <= 300; ++hundredths) {
        const GreyTable curve = gammaTable(hundredths / 100.0, table.back());
        const int error = std::inner_product(table.begin(), table.end(), curve.begin(), 0, std::plus{},
                                             [](int a, int b) { return (a - b) * (a - b); });
        best = std::min(best, {error, hundredths});
    }
    return best.second / 100.0;
}

} // namespace oledlab
