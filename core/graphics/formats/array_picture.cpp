// Works out how the values of a C array make a picture.
#include "base/input_error.h"
#include "base/words.h"
#include "chip/cell_format.h"
#include "graphics/formats/c_arrays.h"
#include "graphics/formats/decoders.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

using enum ArrayOrder;

/// One way to read an array.
struct ArrayReading {
    const CArray* array;
    ArrayOrder order;
    std::int64_t width;
    std::int64_t height;

    bool says(std::string_view words) const { return array->comment.find(words) != std::string::npos; }
    bool isWide() const { return array->bits > 8 || std::ranges::max(array->values) > 0xFF; }
    int dotsAcross() const {
        return order == Xbm && array->bits == 16 ? 16 : order == Xbm || order == Gfx ? 8 : order == Grey4 ? 2 : 1;
    } // X10 wrote 16 at a time.
    int dotsDown() const { return order == Pages ? 8 : 1; }
    /// Values for each cell of those dots.
    int cellSize() const { return order < Rgb565 || isWide() ? 1 : order < Rgb666 ? 2 : 3; }
    std::int64_t cellsAcross() const {
        const std::int64_t padded = says("padded to 4 dots") ? (width + 3) / 4 * 4 : width;
        return (padded + dotsAcross() - 1) / dotsAcross();
    }
    std::int64_t cellsDown() const { return (height + dotsDown() - 1) / dotsDown(); }
    std::int64_t count() const { return cellsAcross() * cellsDown() * cellSize(); }

    bool suitsType() const {
        const bool isWords = array->bits <= 16 && std::ranges::max(array->values) <= 0xFFFF;
        return !isWide() || (isWords ? order == Rgb565 || (order == Xbm && array->bits == 16) : order == Rgb888);
    }

    Argb dot(int x, int y, int size, std::int64_t cell) const {
        std::uint32_t value = 0;
        for (int index = 0; index < size; ++index)
            value = value << 8 | array->values[static_cast<std::size_t>(
                                     cell * size + (order == Rgb565LowFirst ? size - 1 - index : index))];
        const auto field = [&](int shift, int bits) {
            return widenTo8(static_cast<int>(value >> shift & ((1U << bits) - 1)), bits);
        };
        const auto grey = [&](int shift, int bits) {
            return argbOf(field(shift, bits), field(shift, bits), field(shift, bits));
        };
        switch (order) {
        case Xbm: return grey(x % dotsAcross(), 1);
        case Gfx: return grey(7 - x % 8, 1);
        case Pages: return grey(y % 8, 1);
        case Grey4: return grey(x % 2 == 0 ? 4 : 0, 4);
        case Grey8: return grey(0, 8);
        case Rgb332: return argbOf(field(5, 3), field(2, 3), field(0, 2));
        case Rgb666: return argbOf(field(16, 6), field(8, 6), field(0, 6));
        case Rgb888: return argbOf(field(16, 8), field(8, 8), field(0, 8));
        default: return argbOf(field(11, 5), field(5, 6), field(0, 5));
        }
    }

    Bitmap picture() const {
        Bitmap bitmap({0, 0, static_cast<int>(width), static_cast<int>(height)});
        const bool runsDown = says("column by column");

        const int size = cellSize(), across = dotsAcross();
        const std::int64_t columns = cellsAcross(), rows = cellsDown();
        bitmap.box.forEachDot([&](int x, int y) {
            bitmap.at(x, y) =
                dot(x, y, size, runsDown ? x / across * rows + y / dotsDown() : y / dotsDown() * columns + x / across);
        });
        return bitmap;
    }
};

/// What the array's comments, name and manner of writing say; our own exports say it in full.
ArrayOrder statedOrder(const CArray& array) {
    constexpr std::array<std::pair<std::string_view, ArrayOrder>, 9> phrases{{{"low bit first", Xbm},
                                                                              {"high bit first", Gfx},
                                                                              {"8 rows a byte", Pages},
                                                                              {"4 bits a dot", Grey4},
                                                                              {"rgb332", Rgb332},
                                                                              {"low byte first", Rgb565LowFirst},
                                                                              {"high byte first", Rgb565},
                                                                              {"6 bits of 3 bytes", Rgb666},
                                                                              {"6 bits each", Rgb666}}};
    for (const auto& [words, order] : phrases)
        if (array.comment.find(words) != std::string::npos)
            return order;
    return array.name.ends_with("-bits") ? Xbm : array.isInBinary ? Gfx : Auto;
}

std::vector<ArrayReading> readingsOf(const CArray& array, const ArrayChoice& choice, bool isTurned) {
    const int width = choice.width != 0 ? choice.width : array.width;
    if (width == 0)
        throw ValueError("does not say how wide its picture is; add source-width=N, with the width in dots");
    const std::int64_t count = std::ssize(array.values);
    std::vector<ArrayReading> readings;
    for (int index = 1; index < std::ssize(arrayOrderNames); ++index) {
        ArrayReading reading{&array, static_cast<ArrayOrder>(index), width, width == array.width ? array.height : 0};
        if (isTurned)
            std::swap(reading.width, reading.height);
        if (reading.height == 0)
            reading.height = count / (reading.cellsAcross() * reading.cellSize()) * reading.dotsDown();
        // An XBM may have spare values, and the name of its array leaves no doubt.
        const bool fits = reading.count() == count ||
                          (reading.count() < count &&
                           (reading.order == choice.layout || (reading.order == Xbm && statedOrder(array) == Xbm)));
        const bool isPossible = reading.order != Rgb666 || std::ranges::max(array.values) < 64;
        if (fits && reading.count() > 0 && reading.suitsType() && isPossible &&
            (choice.layout == Auto || choice.layout == reading.order))
            readings.push_back(reading);
    }
    if (readings.empty())
        throw ValueError(
            fmt::format("has {} in {}, which is no picture of {} dots across{}; check source-width= and layout=",
                        counted(array.values.size(), "value"), inQuotes(array.name), width,
                        array.height != 0 && width == array.width ? fmt::format(" and {} down", array.height) : ""));
    return readings;
}

} // namespace

void decodeCArray(std::string_view text, const ArrayChoice& choice, ImageFile& picture) {
    std::vector<CArray> arrays = arraysIn(text);
    if (choice.name.empty())
        std::erase_if(arrays, [](const CArray& each) {
            return each.name.ends_with("-mask") || each.name.find("-band") != std::string::npos;
        });
    if (arrays.empty())
        throw ValueError("is not a PNG, JPEG, BMP, GIF, PPM or XBM image, and has no C array of numbers; convert it to "
                         "one of those");
    const auto named = std::ranges::find(arrays, canonicalName(choice.name), &CArray::name);
    if (!choice.name.empty() && named == arrays.end())
        throw ValueError(
            fmt::format("has no array {}; {}", inQuotes(choice.name), suggestion(choice.name, namesOf(arrays))));
    const CArray& array = choice.name.empty() ? arrays[0] : *named;

    const bool isTurned = array.comment.find("turned a quarter turn clockwise") != std::string::npos;
    std::vector<ArrayReading> readings = readingsOf(array, choice, isTurned);
    const auto stated = std::ranges::find(readings, statedOrder(array), &ArrayReading::order);
    const auto gfx = std::ranges::find(readings, Gfx, &ArrayReading::order);
    // Other tools borrow the name that an XBM gives its array.
    if (stated != readings.end() && gfx != readings.end() && array.name.ends_with("-bits") && stated->order == Xbm &&
        gfx->width >= 16) {
        requirePictureSize(gfx->width, gfx->height, 1, picture.pixelLimit);
        if (10 * roughness(gfx->picture()) < 9 * roughness(stated->picture()))
            picture.guess =
                "is drawn as an XBM, by the name of its array, but looks more like layout=gfx; add that, or layout=xbm";
    }
    if (stated != readings.end())
        readings = {*stated};
    std::vector<std::string> others;
    std::int64_t least = INT64_MAX;
    ArrayOrder chosen = Auto;
    Bitmap best;
    for (const ArrayReading& reading : readings) {
        requirePictureSize(reading.width, reading.height, 1, picture.pixelLimit);
        Bitmap bitmap = reading.picture();
        const bool isSame = chosen != Auto && bitmap == best;
        ArrayOrder loser = reading.order;
        if (const std::int64_t rough = readings.size() > 1 ? roughness(bitmap) * (reading.order == Gfx ? 9 : 10) : 0;
            rough < least) {
            least = rough;
            best = std::move(bitmap);
            std::swap(chosen, loser);
        }
        if (loser != Auto && !isSame)
            others.push_back("layout=" + arrayOrderNames[static_cast<std::size_t>(loser)]);
    }

    if (!others.empty())
        picture.guess =
            fmt::format("does not say how its values are laid out, and seems to be layout={}; add that, or {}",
                        arrayOrderNames[static_cast<std::size_t>(chosen)], alternatives(others));
    if (choice.name.empty() && arrays.size() > 1)
        picture.guess +=
            fmt::format("{}has {}, and the first is drawn; choose one, as in array={}",
                        picture.guess.empty() ? "" : ". It ", counted(arrays.size(), "array"), arrays[1].name);

    Bitmap& frame = picture.frames.emplace_back(isTurned ? Bitmap(best.box.transposed()) : best);
    if (isTurned)
        frame.box.forEachDot([&](int x, int y) { frame.at(x, y) = best.at(frame.box.height - 1 - y, x); });
}

} // namespace oledlab
