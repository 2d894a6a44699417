#pragma once

#include "import/evaluate/traffic.h"

/// Tables of commands, in the dialects of docs/import.md.
namespace oledlab::importing {

struct TableHints {
    const Chip& chip;
    std::string_view dialect{};          ///< Empty to go by the table's shape.
    std::optional<bool> argumentsHigh{}; ///< Empty to go by the dialect and the chip.
    bool fromPython = false;
};

struct TableReading {
    std::string_view dialect;
    double fit = 0; ///< The share of the table that makes whole commands of this chip.
};

/// Adds what the table sends. A malformed one is read as far as it goes, with a note.
TableReading readTable(std::span<const Value> items, const TableHints& hints, Place place, Traffic& traffic);

/// The same for a table of u8x8, Ucglib or u8glib macros; nothing if it holds none.
std::optional<TableReading> readMacroTable(std::span<const Value> items, const TableHints& hints, Place place,
                                           Traffic& traffic);

/// Follows the control bytes of an I2C write, a byte at a time (SSD1305 section 8.1.4.2).
enum class I2cState : Byte { Address, Control, OneCommand, OneData, Commands, Data, OtherDevice };
I2cState sendOverI2c(I2cState state, const Value& byte, Place place, Traffic& traffic);
/// 3C or 3D, or either of them shifted.
bool namesPanel(const Value& value);

} // namespace oledlab::importing
