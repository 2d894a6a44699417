#include "panel/likeness.h"

#include "base/words.h"

#include <fmt/format.h>

#include <map>

namespace oledlab {
namespace {

Argb commonestOf(const Bitmap& picture) {
    std::map<Argb, int> counts;
    for (const Argb colour : picture.values)
        ++counts[colour];
    return std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
}

int widestGap(Argb a, Argb b) {
    int gap = 0;
    for (int channel = 0; a != b && channel < 3; ++channel)
        gap = std::max(gap, std::abs(channelOf(a, channel) - channelOf(b, channel)));
    return gap;
}

/// The glass with its colours put back.
Bitmap recoloured(Bitmap glass, const Rearrangement& how) {
    for (Argb& colour : glass.values) {
        if (how.exchangesBytes) {
            const int word =
                channelOf(colour, 0) >> 3 << 11 | channelOf(colour, 1) >> 2 << 5 | channelOf(colour, 2) >> 3;
            const int right = word >> 8 | (word & 0xFF) << 8;
            colour = argbOf(widenTo8(right >> 11, 5), widenTo8(right >> 5 & 0x3F, 6), widenTo8(right & 0x1F, 5));
        }
        if (how.exchangesRedAndBlue)
            colour = argbOf(channelOf(colour, 2), channelOf(colour, 1), channelOf(colour, 0));
        colour ^= how.inverted ? 0xFFFFFF : 0;
    }
    return glass;
}

Bitmap turned(const Bitmap& picture, const Rearrangement& how) {
    Bitmap result(picture.box);
    picture.box.forEachDot([&](int x, int y) {
        result.at(how.mirrored ? picture.box.width - 1 - x : x, how.flipped ? picture.box.height - 1 - y : y) =
            how.transposed ? picture.at(y, x) : picture.at(x, y);
    });
    return result;
}

/// Finds the shortest move that lays a picture on the glass.
class Aligner {
public:
    Aligner(Bitmap picture, Argb background, int tolerance) : picture_(std::move(picture)), tolerance_(tolerance) {
        // Most wrong moves fail on the first few dots that are drawn, if those come from all over the picture.

        picture_.box.forEachDot([&](int x, int y) {
            if (picture_.at(x, y) != background)
                drawn_.emplace_back(x, y);
        });
        std::ranges::sort(drawn_, {}, [](const auto& dot) { return (dot.first * 37 + dot.second * 101) % 251; });
    }

    bool align(const Bitmap& glass, bool mayMove, Rearrangement& how) const {
        const int width = picture_.box.width, height = picture_.box.height;
        int shortest = INT32_MAX;
        const Box moves = mayMove ? Box{1 - (width + 1) / 2, 1 - (height + 1) / 2, width, height} : Box{0, 0, 1, 1};
        moves.forEachDot([&](int right, int down) {
            if (const int length = std::abs(right) + std::abs(down);
                length < shortest && fits(glass, right, down, how.wraps)) {
                shortest = length;
                how.right = right;
                how.down = down;
            }
        });
        return shortest != INT32_MAX;
    }

private:
    bool fits(const Bitmap& glass, int right, int down, bool wraps) const {
        const Box& box = picture_.box;
        std::size_t lost = 0;
        const auto agrees = [&](int x, int y) {
            if (!wraps && !box.contains(x + right, y + down))
                return 2 * ++lost < drawn_.size();
            return widestGap(picture_.at(x, y), glass.at((x + right + box.width) % box.width,
                                                         (y + down + box.height) % box.height)) <= tolerance_;
        };
        for (const auto& [x, y] : drawn_)
            if (!agrees(x, y))
                return false;
        const Box kept = wraps ? box : box & Box{-right, -down, box.width, box.height};
        for (int y = kept.y; y < kept.bottom(); ++y)
            for (int x = kept.x; x < kept.right(); ++x)
                if (!agrees(x, y))
                    return false;
        return true;
    }

    Bitmap picture_;
    int tolerance_;
    std::vector<std::pair<int, int>> drawn_;
};

} // namespace

int Rearrangement::weight() const {
    return 4 * (transposed + mirrored + flipped + exchangesRedAndBlue + exchangesBytes + inverted) + (right != 0) +
           (down != 0);
}

std::string Rearrangement::text() const {
    std::vector<std::string> parts;
    if (transposed)
        parts.emplace_back(mirrored != flipped ? "turned by 90 degrees" : "mirrored along a diagonal");
    else if (mirrored || flipped)
        parts.emplace_back(!flipped    ? "mirrored left to right"
                           : !mirrored ? "mirrored top to bottom"
                                       : "turned by 180 degrees");
    const char* const moved = wraps ? "rolled" : "shifted";
    if (right != 0)
        parts.push_back(fmt::format("{} {} {}", moved, counted(static_cast<std::size_t>(std::abs(right)), "column"),
                                    right > 0 ? "right" : "left"));
    if (down != 0)
        parts.push_back(fmt::format("{} {} {}", moved, counted(static_cast<std::size_t>(std::abs(down)), "row"),
                                    down > 0 ? "down" : "up"));
    if (inverted)
        parts.emplace_back("inverted");
    if (exchangesRedAndBlue)
        parts.emplace_back("with red and blue exchanged");
    if (exchangesBytes)
        parts.emplace_back("with the two bytes of each pixel exchanged");
    if (parts.size() > 1)
        parts.back().insert(0, "and ");
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::optional<Rearrangement> rearrangementOf(const Bitmap& picture, const Bitmap& glass, Depth depth) {
    // One step of the coarsest channel, by Depth.
    constexpr std::array tolerances{127, 16, 84, 8, 4};
    const int tolerance = tolerances[static_cast<std::size_t>(depth)];
    const Argb background = commonestOf(picture);
    const auto backgroundIn = [&](const Bitmap& bitmap) {
        return std::ranges::count_if(bitmap.values,
                                     [&](Argb colour) { return widestGap(colour, background) <= tolerance; });
    };
    std::vector<std::pair<Rearrangement, Bitmap>> colourings;
    for (const Rearrangement& how :
         {Rearrangement{}, {.exchangesRedAndBlue = true}, {.exchangesBytes = true}, {.inverted = true}}) {
        if ((how.exchangesRedAndBlue && depth <= Depth::Grey16) || (how.exchangesBytes && depth != Depth::Colour65k))
            continue;
        if (Bitmap undone = recoloured(glass, how); 4 * backgroundIn(undone) >= backgroundIn(picture))
            colourings.emplace_back(how, std::move(undone));
    }

    std::optional<Rearrangement> best;
    for (int turn = 0; turn < (picture.box.width == picture.box.height ? 8 : 4); ++turn) {
        const Rearrangement turning{.transposed = turn >= 4, .mirrored = turn % 2 == 1, .flipped = turn % 4 >= 2};
        if (best && best->weight() <= turning.weight())
            continue;
        const Aligner aligner(turned(picture, turning), background, tolerance);
        for (auto [how, undone] : colourings) {
            std::tie(how.transposed, how.mirrored, how.flipped) =
                std::tie(turning.transposed, turning.mirrored, turning.flipped);
            for (const auto& [mayMove, wraps] : {std::pair{false, true}, {true, true}, {true, false}}) {
                how.wraps = wraps;
                if ((!best || how.weight() < best->weight()) && aligner.align(undone, mayMove, how)) {
                    best = best && best->weight() <= how.weight() ? *best : how;
                    break;
                }
            }
        }
    }
    return best;
}

EdgeEvidence::EdgeEvidence(const Bitmap& picture) {
    constexpr int alike = 48;
    const Argb background = commonestOf(picture);

    const auto weigh = [&](Argb first, Argb second, Argb lastButOne, Argb last) {
        const bool bothGoOn = widestGap(first, second) < alike && widestGap(last, lastButOne) < alike;
        if (widestGap(first, last) >= alike)
            own += bothGoOn || first == background || last == background;
        else if (first != background && widestGap(first, second) >= alike && widestGap(last, lastButOne) >= alike)
            ++own;
        else if (first != background)
            ++cut;
    };
    const int right = picture.box.width - 1, bottom = picture.box.height - 1;
    for (int x = 0; x <= right && bottom > 0; ++x)
        weigh(picture.at(x, 0), picture.at(x, 1), picture.at(x, bottom - 1), picture.at(x, bottom));
    for (int y = 0; y <= bottom && right > 0; ++y)
        weigh(picture.at(0, y), picture.at(1, y), picture.at(right - 1, y), picture.at(right, y));
}

} // namespace oledlab
