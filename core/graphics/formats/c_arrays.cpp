#include "graphics/formats/c_arrays.h"

#include "base/numbers.h"
#include "base/words.h"

#include <algorithm>
#include <cctype>
#include <tuple>
#include <utility>

namespace oledlab {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::size_t mostSidesKept = 64;

bool isWordLetter(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

/// Also Arduino's B01010101, and any suffix such as U.
std::optional<std::int64_t> literalOf(std::string_view word) {
    if (word.size() > 1 && word[0] == 'B' && word.find_first_not_of("01", 1) == npos)
        return parseInteger("0b" + std::string(word.substr(1)));
    return std::isdigit(static_cast<unsigned char>(word[0]))
               ? parseInteger(word.substr(0, word.find_last_not_of("uUlL") + 1))
               : std::nullopt;
}

/// The last "24x16" in a comment or a name.
std::pair<int, int> sizeIn(std::string text) {
    std::erase(text, ' ');
    for (std::size_t at = text.rfind('x'); at != npos && at > 0; at = text.rfind('x', at - 1)) {
        const std::size_t first = text.find_last_not_of("0123456789", at - 1) + 1,
                          end = text.find_first_not_of("0123456789", at + 1);
        const std::int64_t width = parseInteger(text.substr(first, at - first)).value_or(0),
                           height = parseInteger(text.substr(at + 1, end - at - 1)).value_or(0);
        if (std::min(width, height) > 0 && std::max(width, height) < 1 << 16)
            return {static_cast<int>(width), static_cast<int>(height)};
    }
    return {};
}

class ArrayFinder {
public:
    explicit ArrayFinder(std::string_view source) : rest_(source) {}

    std::vector<CArray> run() {
        std::vector<std::string> before; // The words since the last statement ended.
        for (std::string_view word = next(); !word.empty(); word = next()) {
            if (word == "{" && std::ranges::count(before, "[") > 0 && before.back() == "=")
                readArray(before);
            else if (const std::optional<std::int64_t> value = literalOf(word); value && !before.empty())
                noteSide(before[before.size() - (before.back() == "=" && before.size() > 1 ? 2 : 1)], *value);
            if (word == ";" || word == "{" || word == "#" || before.size() > mostSidesKept)
                before.clear();
            else if (word != "(")
                before.push_back(canonicalName(word));
        }
        return std::move(arrays_);
    }

private:
    struct Side {
        std::string stem; ///< "logo" of LOGO_WIDTH.
        bool isHeight;
        int value;
    };

    /// A word, or one sign. Empty at the end.
    std::string_view next() {
        for (;;) {
            rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
            if (!rest_.starts_with("/*") && !rest_.starts_with("//"))
                break;
            const std::size_t end = std::min(rest_.find(rest_[1] == '*' ? "*/" : "\n", 2), rest_.size());
            comment_ = comment_.substr(comment_.size() - std::min<std::size_t>(comment_.size(), 400)) + "\n" +
                       canonicalName(rest_.substr(2, std::min<std::size_t>(end - 2, 400)));
            rest_.remove_prefix(std::min(end + (rest_[1] == '*' ? 2 : 0), rest_.size()));
        }
        const auto length = static_cast<std::size_t>(std::ranges::find_if_not(rest_, isWordLetter) - rest_.begin());
        const std::string_view word = rest_.substr(0, std::max<std::size_t>(length, 1));
        rest_.remove_prefix(word.size());
        return word;
    }

    void noteSide(const std::string& name, std::int64_t value) {
        for (const std::string_view end : {"width", "height", "-w", "-h"})
            if (name.ends_with(end) && value > 0 && value < 1 << 30) {
                std::string stem = name.substr(0, name.size() - end.size());
                sides_.push_back({stem.erase(stem.find_last_not_of('-') + 1), end.back() == 't' || end == "-h",
                                  static_cast<int>(value)});
            }
        if (sides_.size() > mostSidesKept)
            sides_.erase(sides_.begin());
    }

    /// That whose name is most like the array's, and among those the nearest above it.
    int sideOf(const std::string& name, bool isHeight, bool mustMatch) const {
        const Side* best = nullptr;
        const auto likeness = [&](const Side& side) { return name.find(side.stem) != npos ? side.stem.size() : 0; };
        for (const Side& side : sides_)
            if (side.isHeight == isHeight && (!mustMatch || likeness(side) > 0) &&
                (!best || likeness(side) >= likeness(*best)))
                best = &side;
        return best ? best->value : 0;
    }

    void readArray(const std::vector<std::string>& head) {
        const auto bracket = std::ranges::find(head, "[");
        const auto isTyped = [&](std::string_view part) {
            return std::any_of(head.begin(), bracket, [&](const std::string& word) {
                return word.find(part) != npos && &word != &bracket[-1];
            });
        };
        if (bracket == head.begin())
            return;
        CArray array{bracket[-1],
                     {},
                     isTyped("int32") || isTyped("long")    ? 32
                     : isTyped("int16") || isTyped("short") ? 16
                                                            : 8,
                     false,
                     comment_};
        bool isNumeric = true;
        std::size_t groups = 0;
        for (int depth = 1; depth > 0;) {
            const std::string_view word = next();
            if (word.empty())
                return;
            depth += (word == "{") - (word == "}");
            groups += word == "{" && depth == 2;
            if (const std::optional<std::int64_t> value = literalOf(word)) {
                array.values.push_back(static_cast<std::uint32_t>(*value));
                array.isInBinary = word[0] == 'B' || word.starts_with("0b");
            } else {
                isNumeric = isNumeric && word.find_first_of("{},") != npos;
            }
        }
        // image2cpp's plain output has its size in a comment among the values.
        array.comment = std::exchange(comment_, {});
        for (const std::pair<int, int>& size :
             {std::pair{sideOf(array.name, false, true), sideOf(array.name, true, true)},
              sizeIn(array.comment),
              sizeIn(array.name),
              {sideOf(array.name, false, false), sideOf(array.name, true, false)}})
            if (array.width == 0)
                std::tie(array.width, array.height) = size;
        if (!isNumeric || array.values.empty())
            return;
        // Inner braces hold a picture's rows, pages or columns. Any other number of them are its frames.
        const std::array parts{array.height, (array.height + 7) / 8, array.width,
                               std::min(array.width, 1 << 15) * std::min(array.height, 1 << 15)};
        const bool hasFrames = groups > 1 && array.height != 0 && array.values.size() % groups == 0 &&
                               std::ranges::count(parts, static_cast<int>(groups)) == 0;
        const std::vector<std::uint32_t> values = std::exchange(array.values, {});
        for (std::size_t frame = 0, size = values.size() / (hasFrames ? groups : 1); frame * size < values.size();
             ++frame) {
            CArray& each = arrays_.emplace_back(array);
            each.name += frame == 0 ? "" : "-" + std::to_string(frame + 1);
            each.values.assign(&values[frame * size], &values[frame * size] + size);
        }
    }

    std::string_view rest_;
    std::string comment_;
    std::vector<Side> sides_;
    std::vector<CArray> arrays_;
};

} // namespace

std::vector<CArray> arraysIn(std::string_view source) {
    return ArrayFinder(source).run();
}

} // namespace oledlab
