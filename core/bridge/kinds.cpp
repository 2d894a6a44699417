#include "bridge/kinds.h"

namespace oledlab {
namespace {

constexpr const char* keepOff5Volts = "The panel is not 5 V tolerant. Keep it off the bridge's 5 V pin.";

constexpr BridgeFacts bridgeFacts[] = {
    {.name = "ftdi",
     .chips = "an FT232H, FT2232H or FT4232H",
     .pinPrefix = "AD",
     .lastPin = 15,
     .defaults = {.clock = 0, .data = 1, .select = 3, .dataCommand = 5, .reset = 6},
     .spi = {1000, 30'000'000},
     .i2c = {1000, 3'400'000},
     .canIgnoreAck = true,
     .levelWarning = keepOff5Volts},
    {.name = "mcp2221",
     .chips = "an MCP2221A",
     .pinPrefix = "GP",
     .lastPin = 3,
     .defaults = {.reset = 0},
     .spi = {},
     .i2c = {47'000, 400'000},
     .canIgnoreAck = false,
     .levelWarning =
         "The panel is not 5 V tolerant, and the MCP2221A's logic follows its supply. Set the board to 3.3 V."},
    {.name = "ch341",
     .chips = "a CH341A that is jumpered for I2C and SPI",
     .pinPrefix = "D",
     .lastPin = 4,
     .defaults = {.select = 0, .dataCommand = 1, .reset = 2},
     .spi = {1'500'000, 1'500'000},
     .i2c = {wchI2cClocks.front(), wchI2cClocks.back()},
     .canIgnoreAck = true,
     .levelWarning = "The panel is not 5 V tolerant, and the usual black CH341A board drives 5 V signals even when "
                     "its supply pin gives 3.3 V. Measure a high pin first. Use a board with a 3.3 V switch, or a "
                     "level shifter in every signal."},
    {.name = "ch347",
     .chips = "a CH347F or CH347T (in mode 1 or 2)",
     .pinPrefix = "GPIO",
     .lastPin = 7,
     .defaults = {.dataCommand = 6, .reset = 7},
     .spi = {ch347BaseHz >> 7, ch347BaseHz},
     .i2c = {wchI2cClocks.front(), wchI2cClocks.back()},
     .canIgnoreAck = true,
     .levelWarning = keepOff5Volts},
    {.name = "serial",
     .chips = "a board",
     .pinPrefix = "D",
     .lastPin = 254,
     .defaults = {.select = 10, .dataCommand = 9, .reset = 8},
     .spi = {125'000, 80'000'000},
     .i2c = {32'000, 1'000'000},
     .canIgnoreAck = false,
     .levelWarning = "The panel is not 5 V tolerant, and an Uno, Nano or Mega has 5 V logic. Use a 3.3 V board, or a "
                     "level shifter in every signal. An Uno's 3.3 V pin gives only 50 mA."},
    {.name = "linux",
     .chips = "a device",
     .pinPrefix = "GPIO",
     .lastPin = 511,
     .defaults = {.dataCommand = 24, .reset = 25},
     .spi = {10'000, 125'000'000},
     .i2c = {10'000, 125'000'000},
     .canIgnoreAck = true,
     .levelWarning = keepOff5Volts},
};

} // namespace

std::span<const BridgeFacts> allBridgeFacts() {
    return bridgeFacts;
}

const BridgeFacts& factsOf(BridgeKind kind) {
    return bridgeFacts[static_cast<std::size_t>(kind)];
}

Byte wchI2cCodeFor(std::uint32_t hertz) {
    Byte code = 3;
    while (code > 0 && wchI2cClocks[code] > hertz)
        --code;
    return code;
}

Byte ch347HalvingsFor(std::uint32_t hertz) {
    Byte halvings = 0;
    while (halvings < 7 && ch347BaseHz >> halvings > hertz)
        ++halvings;
    return halvings;
}

} // namespace oledlab
