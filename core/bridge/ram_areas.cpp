#include "bridge/ram_areas.h"

#include <algorithm>

namespace oledlab {
namespace {

/// Joins `area` to the rectangle that gains most from it, and that one to others in turn.
void addArea(std::vector<Box>& areas, Box area, int overhead) {
    constexpr std::ptrdiff_t lookBack = 64; // Keeps the work linear for scattered dots.
    const auto waste = [&](const Box& other) { return (area | other).area() - area.area() - other.area(); };
    while (!areas.empty()) {
        const auto best = std::min_element(areas.end() - std::min(std::ssize(areas), lookBack), areas.end(),
                                           [&](const Box& a, const Box& b) { return waste(a) < waste(b); });
        if (waste(*best) > overhead)
            break;
        area = area | *best;
        areas.erase(best);
    }
    areas.push_back(area);
}

} // namespace

std::vector<Box> coverCells(const Box& cells, int overhead, const std::function<bool(int, int)>& isStale) {
    std::vector<Box> areas;
    for (int row = 0; row < cells.height; ++row) {
        for (int first = 0; first < cells.width; ++first) {
            if (!isStale(first, row))
                continue;
            int last = first;
            for (int next = first + 1; next < cells.width && next - last - 1 <= overhead; ++next)
                if (isStale(next, row))
                    last = next;
            addArea(areas, {first, row, last - first + 1, 1}, overhead);
            first = last;
        }
    }
    if (areas.empty())
        return areas;

    Box all = areas.front();
    int cost = 0;
    for (const Box& area : areas) {
        all = all | area;
        cost += area.area() + overhead;
    }
    return all.area() + overhead <= cost ? std::vector{all} : areas;
}

} // namespace oledlab
