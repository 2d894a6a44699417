#include "panel/readouts.h"

#include "panel/light.h"

#include <cmath>

namespace oledlab {
namespace {

/// One window and its data.
double transfersPerScreen(const Panel& panel, const Registers& registers, const Bus& bus) {
    if (panel.chip->colour)
        return 7 + panel.width * panel.height * transfersPerPixel(pixelFormat(registers, bus));
    const int pages = (panel.height + 7) / 8;
    const bool paged = registers[Reg::AddressMode] >= code::page;
    const int i2cFraming = bus.kind == BusKind::I2c ? 4 : 0; // An address and a control byte, twice.
    return panel.width * pages + (paged ? pages * (3 + i2cFraming) : 6 + i2cFraming);
}

} // namespace

std::uint32_t fastestClockHz(const Chip& chip, BusKind kind) {
    switch (kind) {
    case BusKind::I2c: return 400'000;
    case BusKind::Parallel6800:
    case BusKind::Parallel8080: return 3'333'333;
    default: return chip.fastestSpiHz;
    }
}

Readouts readouts(const Panel& panel, const Controller& controller) {
    const Chip& chip = *panel.chip;
    const Registers& registers = controller.registers();
    const LightModel model(panel);

    Readouts result;
    result.frameRateHz = timing(chip, registers).frameRateHz();
    result.flickers = result.frameRateHz < flickerBelowHz;
    result.segmentMicroamps = drive(chip, registers, 0, fullShade(chip)).microamps;
    result.luminance =
        isPowered(panel, registers) ? model.luminance(registers, 0.5, controller.motion().fadeLevel()) : 0;
    result.milliamps = model.supplyMilliamps(controller);
    if (result.luminance > 0)
        result.hoursToHalfBrightness =
            panel.rated.hours * std::pow(panel.rated.luminance / result.luminance, panel.rated.ageingExponent);

    result.bus = controller.bus();
    if (result.bus.kind == BusKind::Unstated)
        result.bus.kind = registers[Reg::BusWidth] != 0 ? BusKind::Parallel8080 : BusKind::Spi;
    result.busClockAssumed = result.bus.clockHz == 0;
    if (result.busClockAssumed)
        result.bus.clockHz = fastestClockHz(chip, result.bus.kind);
    result.updatesPerSecond =
        result.bus.clockHz / (result.bus.clocksPerTransfer() * transfersPerScreen(panel, registers, result.bus));
    return result;
}

} // namespace oledlab
