#include "base/numbers.h"

#include "base/input_error.h"
#include "base/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <span>

namespace oledlab {
namespace {

struct Scale {
    std::string_view name;
    std::int64_t factor;
};

constexpr std::array<Scale, 8> timeUnits{{{"s", 1'000'000'000},
                                          {"ms", 1'000'000},
                                          {"us", 1000},
                                          {"ns", 1},
                                          {"µs", 1000},
                                          {"μs", 1000},
                                          {"min", 60'000'000'000},
                                          {"h", 3'600'000'000'000}}};
constexpr std::array<Scale, 3> frequencyUnits{{{"MHz", 1'000'000}, {"kHz", 1000}, {"Hz", 1}}};

template <typename Number, typename... Base>
std::optional<Number> parseWhole(std::string_view text, Base... base) {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, base...);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

bool hasPrefix(std::string_view text, char letter) {
    return text.size() > 2 && text[0] == '0' && (text[1] | 0x20) == letter;
}

bool hasHexSuffix(std::string_view text) {
    return text.ends_with('h') || text.ends_with('H');
}

/// A number with a unit, in the smallest unit; clamped just past `limit`.
std::optional<std::int64_t> parseScaled(std::string_view text, std::span<const Scale> units, std::int64_t limit) {
    const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
    const std::string name = canonicalName(trimmed(text.substr(digits)));
    const auto unit =
        std::find_if(units.begin(), units.end(), [&](const Scale& each) { return canonicalName(each.name) == name; });
    const std::optional<double> number = parseDecimal(text.substr(0, digits));
    if (unit == units.end() || !number)
        return std::nullopt;
    const double scaled = *number * static_cast<double>(unit->factor);
    return scaled > static_cast<double>(limit) ? limit + 1 : std::llround(scaled);
}

std::string formatScaled(std::int64_t value, std::span<const Scale> units) {
    const auto unit =
        std::find_if(units.begin(), units.end(), [&](const Scale& each) { return value % each.factor == 0; });
    return fmt::format("{}{}", value / unit->factor, unit->name);
}

} // namespace

std::optional<std::uint32_t> parseHex(std::string_view text) {
    if (hasPrefix(text, 'x'))
        text.remove_prefix(2);
    else if (hasHexSuffix(text))
        text.remove_suffix(1);
    return parseWhole<std::uint32_t>(text, 16);
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
    if (hasPrefix(text, 'x') || hasHexSuffix(text))
        return parseHex(text);
    return hasPrefix(text, 'b') ? parseWhole<std::int64_t>(text.substr(2), 2) : parseWhole<std::int64_t>(text, 10);
}

std::optional<double> parseDecimal(std::string_view text) {
    const std::optional<double> value = parseWhole<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

int parseIntegerIn(std::string_view text, int lowest, int highest, std::string_view what) {
    const std::optional<std::int64_t> value = parseInteger(text);
    if (!value || *value < lowest || *value > highest)
        throw ValueError(
            fmt::format("{} cannot be {}; use a whole number from {} to {}", what, inQuotes(text), lowest, highest));
    return static_cast<int>(*value);
}

std::chrono::nanoseconds parseDuration(std::string_view text, std::chrono::hours longest) {
    const std::int64_t limit = std::chrono::nanoseconds(longest).count();
    const std::optional<std::int64_t> count = text == "0" ? 0 : parseScaled(text, timeUnits, limit);
    if (!count)
        throw ValueError(inQuotes(text) +
                         " is not a time; write a number and us, ms, s, min or h, as in 100ms or 1.5s");
    if (*count > limit)
        throw ValueError(
            fmt::format("{} is over the limit of {} hours; use a shorter time", inQuotes(text), longest.count()));
    return std::chrono::nanoseconds(*count);
}

std::uint32_t parseFrequency(std::string_view text) {
    constexpr std::int64_t limit = 1'000'000'000;
    const std::optional<std::int64_t> hertz = parseScaled(text, frequencyUnits, limit);
    if (!hertz || *hertz < 100 || *hertz > limit)
        throw ValueError(inQuotes(text) +
                         " is not a bus clock; write 100Hz to 1000MHz with its unit, as in 400kHz or 4MHz");
    return static_cast<std::uint32_t>(*hertz);
}

std::string formatDuration(std::chrono::nanoseconds duration) {
    return formatScaled(duration.count(), timeUnits);
}

std::string formatFrequency(std::uint32_t hertz) {
    return formatScaled(hertz, frequencyUnits);
}

std::string hexByte(std::uint8_t byte) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    return {digits[byte >> 4], digits[byte & 0xF]};
}

std::string hexBytes(std::span<const std::uint8_t> bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes) {
        if (!text.empty())
            text += ' ';
        text += hexByte(byte);
    }
    return text;
}

} // namespace oledlab
