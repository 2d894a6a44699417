#include "bridge/ram_areas.h"

#include <algorithm>

namespace oledlab {
namespace {

RamArea boundsOf(const RamArea& a, const RamArea& b) {
    return {std::min(a.firstRow, b.firstRow), std::max(a.lastRow, b.lastRow), std::min(a.firstSegment, b.firstSegment),
            std::max(a.lastSegment, b.lastSegment)};
}

/// Joins `area` to the rectangle that gains most from it, and that one to others in turn.
void addArea(std::vector<RamArea>& areas, RamArea area, int overhead) {
    constexpr std::ptrdiff_t lookBack = 64; // Keeps the work linear for scattered dots.
    const auto waste = [&](const RamArea& other) {
        return cellsIn(boundsOf(area, other)) - cellsIn(area) - cellsIn(other);
    };
    while (!areas.empty()) {
        const auto best = std::min_element(areas.end() - std::min(std::ssize(areas), lookBack), areas.end(),
                                           [&](const RamArea& a, const RamArea& b) { return waste(a) < waste(b); });
        if (waste(*best) > overhead)
            break;
        area = boundsOf(area, *best);
        areas.erase(best);
    }
    areas.push_back(area);
}

} // namespace

int cellsIn(const RamArea& area) {
    return (area.lastRow - area.firstRow + 1) * (area.lastSegment - area.firstSegment + 1);
}

std::vector<RamArea> coverCells(const Chip& chip, int overhead, const std::function<bool(int, int)>& isStale) {
    std::vector<RamArea> areas;
    for (int row = 0; row < chip.ramRows(); ++row) {
        for (int first = 0; first < chip.segments; ++first) {
            if (!isStale(row, first))
                continue;
            int last = first;
            for (int next = first + 1; next < chip.segments && next - last - 1 <= overhead; ++next)
                if (isStale(row, next))
                    last = next;
            addArea(areas, {row, row, first, last}, overhead);
            first = last;
        }
    }
    if (areas.empty())
        return areas;

    RamArea all = areas.front();
    int cost = 0;
    for (const RamArea& area : areas) {
        all = boundsOf(all, area);
        cost += cellsIn(area) + overhead;
    }
    return cellsIn(all) + overhead <= cost ? std::vector{all} : areas;
}

} // namespace oledlab
