#pragma once

#include <cstdint>
#include <string_view>

namespace oledlab::capturing {

enum class Format : std::uint8_t {
    None, ///< A script, or something unknown.
    Archive,
    Vcd,
    Csv,
    Log,    ///< Decoded I2C, as text.
    Closed, ///< A capture whose format is not public.
};

/// By the start of the file, and failing that by its name.
Format formatOf(std::string_view firstBytes, std::string_view fileName);

} // namespace oledlab::capturing
