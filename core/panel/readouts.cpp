#include "panel/readouts.h"

#include "panel/darkness.h"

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

double lifeHours(const Rating& rated, double light) {
    // Straight lines between the points, on logarithmic axes.
    std::map<double, double> points = rated.lifeCurve;
    points[1] = 1;
    const auto above = points.upper_bound(light);
    const auto from = above == points.begin() ? above : std::prev(above);
    const double exponent = above == points.begin() || above == points.end()
                                ? rated.ageingExponent
                                : std::log(from->second / above->second) / std::log(above->first / from->first);
    return rated.hours * from->second * std::pow(from->first / light, exponent);
}

DriveFigures driveFigures(const LightModel& model, const Registers& registers) {
    return {model.luminance(registers, 0.5), model.supplyMilliamps(registers, 0.5), model.ghostShare(registers),
            model.leakShare(registers)};
}

Readouts readouts(const Panel& panel, const Controller& controller) {
    const Chip& chip = *panel.chip;
    const Registers& registers = controller.registers();
    const LightModel model(panel);

    Readouts result;
    result.frameRateHz = timing(chip, registers).frameRateHz();
    result.flickers = result.frameRateHz < flickerBelowHz;
    result.segmentMicroamps = drive(chip, registers, 0, fullShade(chip)).microamps;
    result.milliamps = model.supplyMilliamps(controller);
    if (const Rating& rated = panel.rated;
        rated.allOnRangeMa && rated.allOnMa > rated.darkMa && result.milliamps > rated.darkMa) {
        const double share = (result.milliamps - rated.darkMa) / (rated.allOnMa - rated.darkMa);
        result.milliampRange = {std::lerp(rated.darkMa, rated.allOnRangeMa->front(), share),
                                std::lerp(rated.darkMa, rated.allOnRangeMa->back(), share)};
    }
    if (whyDark(panel, controller).empty()) {
        const double fade = controller.motion().fadeLevel();
        result.luminance = model.luminance(registers, 0.5, fade);
        double hardest = 0;
        for (int plane = 0; plane < chip.ram.planes; ++plane)
            hardest = std::max(hardest, model.light(registers, plane, 0.5, fade));
        if (hardest > 0)
            result.hoursToHalfBrightness = std::min(lifeHours(panel.rated, hardest), longestLifeHours);
    }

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
