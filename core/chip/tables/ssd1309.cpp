#include "chip/tables/paged.h"

namespace oledlab::table {

Chip ssd1309() {
    constexpr Minimums spi{100, 50, 50, 15, 15, 15, 15, 20, 50};
    const Chip chip{
        .name = "SSD1309",
        .datasheet = "SSD1309 Rev 1.1",
        .addressing = {.windowIsForItsModes = true},
        .drive = {.oscillatorKhz = scaledOscillator(7, 450),
                  .oscillatorCurveKnown = false,
                  .pulseClocks = 65,
                  .microampsPerStep = 10.0 / 8,
                  .contrastBias = 1,
                  .vcomh = {{0, 0.64}, {13, 0.78}, {15, 0.84}}},
        .limits = {.spi = spi,
                   .spi3Wire = spi,
                   .i2c = fastI2c,
                   .parallel6800 = parallelLimits(20, 20, 0),
                   .parallel8080 = parallelLimits(15, 20, 20),
                   .resetPulse = 3000,
                   .straps = {"BS0", "BS1", "BS2"},
                   .statusWhileOff = 0x40},
        .targets = {.adafruitCall = "ssd1306_command", .compatible = "solomon,ssd1309"},
    };
    const Field interval = frames({3, 0, 3}, {{1, 7}, {2, 4}, {3, 5}, {4, 6}, {5, 0}, {64, 1}, {128, 2}, {256, 3}});
    const Field first = address("first-column", Reg::ScrollFirstColumn, 6, 128);
    const Field last = address("last-column", Reg::ScrollLastColumn, 7, 128, 127);
    const std::vector<Command> own{
        scrollSetup(false, {0, 0, 0, 0, 0, 0, 0}, interval, {first, last}, {{Reg::ScrollColumns, 1}}),
        scrollSetup(true, {0, 0, 0, 0, 0, 0, 0}, interval,
                    {first, last, number("columns", Reg::ScrollColumns, {1, 0, 1}, 1)}),
        scrollStep({0x2C, 0, 0, 1, 0, 0, 0, 0}),
        make("gpio", {0xDC, 0}, Topic::Interface, "The state of the GPIO pin.", {gpio("pin", Reg::Gpio0, 0)}),
        lock(),
    };
    const Ssd130x variant{.contrast = 0x7F, .oscillator = 7, .vcomhBits = {1, 2, 4}, .vcomh = 0x34};
    return finished(chip, "tables 9-1 to 9-5", ssd130xCommands(chip, variant), own);
}

} // namespace oledlab::table
