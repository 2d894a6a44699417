#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace oledlab {

/// What a run tells beside its statements. It travels as a comment of the wire format, such as `# serial: OK\n`.
struct RunNews {
    enum class Kind : std::uint8_t {
        Serial,
        Button, ///< The name of a pin that the program reads.
        Slider, ///< The same for an analogue reading.
        BusPin, ///< One of those that has turned out to be the panel's.
        Note,
        Reached, ///< The time that was ordered, in nanoseconds.
        Stopped, ///< The cause. A zero and the addresses of the calls in progress may follow.
    };

    /// With its line end.
    std::string line() const;
    static std::optional<RunNews> parse(std::string_view line);

    Kind kind;
    std::string text;
};

} // namespace oledlab
