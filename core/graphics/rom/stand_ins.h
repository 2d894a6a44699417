#pragma once

#include "graphics/rom/tables.h"

namespace oledlab {

/// A glyph from a free font in a table's layout, because the vendor's shapes are not public.
/// It is blank where no font has the character. Throws ValueError if the fonts are not installed.
std::vector<Byte> standInBytes(const RomTable& table, char32_t code);

} // namespace oledlab
