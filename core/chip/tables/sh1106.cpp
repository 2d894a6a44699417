#include "chip/tables/paged.h"

namespace oledlab::table {

Chip sh1106() {
    const Chip chip{
        .name = "SH1106",
        .datasheet = "SH1106 V2.2",
        .segments = 132,
        .ram = {.remapActsAtOnce = true},
        .drive = {.oscillatorKhz = sh110xOscillator(360),
                  .pulseClocks = 50,
                  .microampsPerStep = 12.5 * 16 / 256,
                  .vcomh = sh110xVcomh(),
                  .padsNumberedAlternately = true},
        // Bit 3 of the status is not defined; code that tells this chip from the SSD1306 expects it set.
        .limits = {.spi = {250},
                   .spi3Wire = {250},
                   .i2c = {2500},
                   .resetPulse = 5000,
                   .wakeWait = std::chrono::milliseconds(150),
                   .statusWhileOff = 0x40,
                   .statusId = 0x08,
                   .readsRamOverI2c = true},
        .targets = {.adafruitCall = "oled_command", .compatible = "sinowealth,sh1106"},
    };
    const std::vector<Command> own{
        startLine({0x40}, 64),
        make("com-pins", {0xDA, 0x02}, Topic::Rows, "The order of the COM pins, which must match the glass.",
             {choice("layout", Reg::ComInterleave, {1, 4, 1}, {{"sequential", 0}, {"alternative", 1}}, 1)}),
        make("charge-pump", {0xAD, 0x8A}, Topic::Supply,
             "Makes the panel's supply on the chip. It is on after a reset.",
             {onOff("state", Reg::ChargePump, 1, 0, 1)}),
        make("pump-voltage", {0x30}, Topic::Supply,
             "The pump's output in volts. The model stores it, and the light does not follow it.",
             {choice("volts", Reg::PumpVoltage, {0, 0, 2}, {{"6.4", 0}, {"7.4", 1}, {"8.0", 2}, {"9.0", 3}}, 2)}),
    };
    return finished(chip, "pages 19 to 31", sh110xCommands(chip, 1), own);
}

} // namespace oledlab::table
