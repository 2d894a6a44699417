#include "chip/tables/paged.h"

namespace oledlab::table {

Chip sh1107() {
    const Chip chip{
        .name = "SH1107",
        .datasheet = "SH1107 V2.1",
        .commons = 128,
        .ram = {.pagesAlongSegments = true, .remapActsAtOnce = true},
        .drive = {.oscillatorKhz = sh110xOscillator(720),
                  .pulseClocks = 50,
                  .skippedPrechargeClocks = 2,
                  .microampsPerStep = 15.625 * 32 / 256,
                  .vcomh = sh110xVcomh()},
        .limits = {.spi = {250},
                   .spi3Wire = {250},
                   .i2c = {2500},
                   .resetPulse = 10'000,
                   .statusWhileOff = 0x40,
                   .statusId = 0x07,
                   .readsRamOverI2c = true},
        .targets = {.adafruitCall = "oled_command", .compatible = "sinowealth,sh1107"},
    };
    const std::vector<Command> own{
        startLine({0xDC, 0}, 128),
        make("addressing", {0x20}, Topic::Interface,
             "Whether the pointer moves along its page or down its column. It stays in that page or column.",
             {choice("mode", Reg::AddressMode, {0, 0, 1}, {{"page", 0}, {"vertical", code::vertical}})}),
        make("converter", {0xAD, 0x80}, Topic::Supply,
             "The boost controller, which switches at (0.6 + 0.1 × rate) × 500 kHz. The model stores it.",
             {onOff("state", Reg::Converter, 1, 0, 1), number("rate", Reg::ConverterRate, {1, 1, 3})}),
    };
    return finished(chip, "pages 23 to 42", sh110xCommands(chip, 0), own);
}

} // namespace oledlab::table
