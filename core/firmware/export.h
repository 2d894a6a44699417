#pragma once

#include "script/program.h"

#include <ostream>

namespace oledlab {

/// A step that a format has no way to say.
struct Omission {
    std::uint32_t line = 0;
    std::string what;
};

struct ExportOptions {
    std::string name = "oled_init";
};

struct ExportFormat {
    std::string_view name;
    std::string_view title;
    std::string_view extension;
    /// Throws ValueError before it writes anything.
    std::vector<Omission> (*write)(const Program& program, const ExportOptions& options, std::ostream& out);
};

const std::vector<ExportFormat>& exportFormats();

} // namespace oledlab
