#pragma once

#include "graphics/font/font.h"

/// The fonts that a script can ask for by name.
namespace oledlab {

struct NamedFont {
    std::string_view name;
    std::string_view file{};     ///< One of the bundled fonts; empty for the built-in one.
    std::string_view package{};  ///< The Debian package that has it.
    std::string_view fallback{}; ///< A font of the same height, for the characters that this one lacks.
};

const std::vector<NamedFont>& namedFonts();

/// Throws ValueError if there is no such name, or the font is not installed.
SharedFont namedFont(std::string_view name, const FontStyle& style = {});

} // namespace oledlab
