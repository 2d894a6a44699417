#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace oledlab {

inline constexpr std::chrono::hours longestWait{1000};

/// AE, 0xAE or AEh.
std::optional<std::uint32_t> parseHex(std::string_view text);
/// Decimal, unless marked as 0xAE, AEh or 0b1010.
std::optional<std::int64_t> parseInteger(std::string_view text);
std::optional<double> parseDecimal(std::string_view text);

/// These throw ValueError.
int parseIntegerIn(std::string_view text, int lowest, int highest, std::string_view what);
std::chrono::nanoseconds parseDuration(std::string_view text, std::chrono::hours longest = longestWait);
std::uint32_t parseFrequency(std::string_view text);

/// "AE", and "AE 00"
std::string hexByte(std::uint8_t byte);
std::string hexBytes(std::span<const std::uint8_t> bytes);

/// Exact, in the largest unit that needs no fraction.
std::string formatDuration(std::chrono::nanoseconds duration);
std::string formatFrequency(std::uint32_t hertz);

} // namespace oledlab
