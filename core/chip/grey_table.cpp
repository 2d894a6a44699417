#include "chip/grey_table.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace oledlab {

GreyTable greyTableOf(const Registers& registers) {
    GreyTable table{};
    for (std::size_t index = 0; index < table.size(); ++index)
        table[index] = registers[Reg::Grey1 + static_cast<int>(index)];
    return table;
}

GreyTable gammaTable(double gamma, int top) {
    GreyTable table{};
    for (std::size_t index = 0; index < table.size(); ++index)
        table[index] =
            static_cast<int>(std::lround(top * std::pow(static_cast<double>(index + 1) / table.size(), gamma)));
    table = withWidth(table, 0, table.front());
    return withWidth(table, greyLevels - 2, top);
}

GreyTable withWidth(GreyTable table, int index, int width) {
    constexpr int last = greyLevels - 2;
    const auto at = [&](int place) -> int& { return table[static_cast<std::size_t>(place)]; };
    const auto room = [](int place, int wanted) { return std::clamp(wanted, place, widestGreyPulse - (last - place)); };
    at(index) = room(index, width);
    for (int place = index + 1; place <= last; ++place)
        at(place) = room(place, std::max(at(place), at(place - 1) + 1));
    for (int place = index - 1; place >= 0; --place)
        at(place) = room(place, std::min(at(place), at(place + 1) - 1));
    return table;
}

double nearestGamma(const GreyTable& table) {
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
