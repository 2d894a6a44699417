#include "panel/readouts.h"

#include "panel/light.h"

#include <cmath>

namespace oledlab {
namespace {

/// One window and its data.
double transfersPerScreen(const Panel& panel, const Registers& registers, const Bus& bus) {
    const Chip& chip = *panel.chip;
    const Box cells = panel.pictureCells(registers);
    const int i2cFraming = bus.kind == BusKind::I2c ? 4 : 0; // An address and a control byte, twice.
    const int runs = registers[Reg::AddressMode] == code::vertical ? cells.width : cells.height;
    const int commands = usesWindow(chip, registers) ? 6 + chip.framing.opensRam + i2cFraming : runs * (3 + i2cFraming);
    return commands + cells.area() * transfersPerCell(chip.cellFormat(registers, bus));
}

} // namespace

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
        result.bus.clockHz = chip.limits.fastestClockHz(result.bus.kind);
    result.updatesPerSecond =
        result.bus.clockHz / (result.bus.clocksPerTransfer() * transfersPerScreen(panel, registers, result.bus));
    return result;
}

} // namespace oledlab
