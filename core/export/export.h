#pragma once

#include "drivers/bus_functions.h"
#include "script/program.h"

#include <ostream>

namespace oledlab {

struct ExportOptions {
    std::string name = "oled_init";
    /// For the formats that drive the bus themselves. Unstated takes the script's.
    BusKind bus = BusKind::Unstated;
    BusFunctions functions{"oled_command", "oled_data", "oled_delay_ms", "oled_reset"};
    bool screens = true; ///< Whether `c` and `arduino` go on past the init, where it is followed by screens.
    /// UTF-8: what a font holds beside the characters that the script draws. Without it, ASCII.
    std::optional<std::string> characters{};
};

struct ExportFormat {
    std::string_view name;
    std::string_view title;
    std::string_view extension;
    /// Gives a note for each step that the format has no way to say, whose message follows "cannot".
    /// Throws ValueError before it writes anything.
    Diagnostics (*write)(const Program& program, const ExportOptions& options, std::ostream& out);
    bool binary = false;        ///< The output is not text.
    bool usesBus = false;       ///< It reads ExportOptions::bus.
    bool usesFunctions = false; ///< It reads ExportOptions::functions.
};

const std::vector<ExportFormat>& exportFormats();

} // namespace oledlab
