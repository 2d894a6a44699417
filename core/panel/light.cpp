#include "panel/light.h"

#include <cmath>
#include <numeric>

namespace oledlab {

LightModel::LightModel(const Panel& panel) : panel_(&panel) {
    Registers rated = registersAfter(*panel.chip, panel.init);
    rated[Reg::Display] = code::on;
    double load = 0;
    for (int plane = 0; plane < panel.chip->ram.planes; ++plane) {
        const Emission full = emission(rated, plane, fullShade(*panel.chip), 1);
        ratedLight_[static_cast<std::size_t>(plane)] = full.light;
        load += full.load;
    }
    ratedLoad_ = load;
}

bool LightModel::isCalibrated() const {
    return ratedLoad_ > 0 && *std::min_element(ratedLight_.begin(), ratedLight_.end()) > 0;
}

LightModel::Emission LightModel::emission(const Registers& registers, int plane, Byte shade, double fadeLevel) const {
    const Chip& chip = *panel_->chip;
    const LightConstants& constants = panel_->light;
    const Drive given = drive(chip, registers, plane, shade);
    if (!given.precharged)
        return {};
    const Timing clocks = timing(chip, registers);
    const double microamps = given.microamps * fadeLevel;

    // Precharge leaves the column above the diode's threshold, which adds light, or below it, which
    // the current must make up first. The monochrome chips have no precharge voltage of their own;
    // reports of dimming with VCOMH suggest that they use it.
    const double target = prechargeLevel(chip, registers);
    const double chargeTime = (clocks.phase2Clocks + clocks.secondPrechargeClocks) * clocks.clockMicroseconds();
    const double reached = target * (1 - std::exp(-chargeTime / constants.chargeMicroseconds));
    const double nanocoulombs = microamps * given.pulseClocks * clocks.clockMicroseconds() / 1000 +
                                (reached - constants.threshold) * constants.columnNanocoulombs;

    return {std::max(0.0, nanocoulombs) * clocks.frameRateHz() / ratedLight_[static_cast<std::size_t>(plane)],
            microamps * given.pulseClocks / clocks.rowClocks / ratedLoad_};
}

double LightModel::droopFactor(double rowLoad) const {
    return (1 + panel_->light.droop / 2) / (1 + panel_->light.droop * rowLoad);
}

double LightModel::ghostShare(const Registers& registers) const {
    const Timing clocks = timing(*panel_->chip, registers);
    return panel_->light.ghost *
           std::exp(-clocks.phase1Clocks * clocks.clockMicroseconds() / panel_->light.dischargeMicroseconds);
}

double LightModel::leakShare(const Registers& registers) const {
    // A diode's current is exponential in its voltage, which rises as VCOMH falls.
    return std::min(1.0, panel_->light.leak * std::exp((0.7 - vcomhLevel(*panel_->chip, registers[Reg::Vcomh])) / 0.1));
}

DotMap<float> LightModel::driven(const Glass& glass, const Controller& controller) const {
    const DotMap<Byte>& shades = glass.shades;
    DotMap<float> lightOf(shadeCount(*panel_->chip), 1, shades.planes);
    DotMap<float> loadOf = lightOf;
    for (int plane = 0; plane < shades.planes; ++plane) {
        for (int shade = 0; shade < lightOf.width; ++shade) {
            const Emission each =
                emission(controller.registers(), plane, static_cast<Byte>(shade), controller.motion().fadeLevel());
            lightOf.row(plane, 0)[shade] = static_cast<float>(each.light);
            loadOf.row(plane, 0)[shade] = static_cast<float>(each.load);
        }
    }

    DotMap<float> light(shades.width, shades.height, shades.planes);
    for (int y = 0; y < shades.height; ++y) {
        float load = 0;
        for (int plane = 0; plane < shades.planes; ++plane)
            for (int x = 0; x < shades.width; ++x)
                load += loadOf.row(plane, 0)[shades.row(plane, y)[x]];
        const auto factor = static_cast<float>(droopFactor(double{load} / shades.width));
        for (int plane = 0; plane < shades.planes; ++plane)
            for (int x = 0; x < shades.width; ++x)
                light.row(plane, y)[x] = factor * lightOf.row(plane, 0)[shades.row(plane, y)[x]];
    }
    return light;
}

DotMap<float> LightModel::shine(const Controller& controller) const {
    const Glass glass(*panel_, controller);
    const DotMap<float> own = driven(glass, controller);
    const auto ghost = static_cast<float>(ghostShare(controller.registers()));
    const auto leak = static_cast<float>(leakShare(controller.registers()));
    const int steps = controller.registers()[Reg::Multiplex] + 1;

    std::vector<int> rowAtStep(static_cast<std::size_t>(steps), -1);
    for (int y = 0; y < own.height; ++y)
        if (const ScannedRow& row = glass.rows[static_cast<std::size_t>(y)]; row.isDriven())
            rowAtStep[static_cast<std::size_t>(row.step)] = y;

    DotMap<float> light = own;
    DotMap<float> columnMean(own.width, 1, own.planes);
    for (int plane = 0; plane < own.planes; ++plane) {
        float* mean = columnMean.row(plane, 0);
        for (int y = 0; y < own.height; ++y)
            for (int x = 0; x < own.width; ++x)
                mean[x] += own.row(plane, y)[x] / static_cast<float>(steps);
        for (int step = 0; step < steps; ++step) {
            const int y = rowAtStep[static_cast<std::size_t>(step)];
            const int before = rowAtStep[static_cast<std::size_t>((step + steps - 1) % steps)];
            if (y < 0)
                continue;
            const float* previous = own.row(plane, before < 0 ? y : before);
            float* dots = light.row(plane, y);
            for (int x = 0; x < own.width; ++x)
                dots[x] += ghost * std::max(0.0F, previous[x] - dots[x]) + leak * std::max(0.0F, mean[x] - dots[x]);
        }
    }
    return upright(*panel_, std::move(light));
}

double LightModel::luminance(const Registers& registers, double litShare, double fadeLevel) const {
    double light = 0;
    double load = 0;
    double shares = 0;
    for (int plane = 0; plane < panel_->chip->ram.planes; ++plane) {
        const Emission full = emission(registers, plane, fullShade(*panel_->chip), fadeLevel);
        light += full.light * panel_->emitter(plane).share;
        load += full.load;
        shares += panel_->emitter(plane).share;
    }
    return panel_->rated.luminance * light / shares * droopFactor(load * litShare);
}

double LightModel::supplyMilliamps(const Controller& controller) const {
    const Glass glass(*panel_, controller);
    const Rating& rated = panel_->rated;
    if (!glass.powered)
        return rated.sleepUa / 1000;
    // Light is charge through the diodes, so the mean light is the current.
    const DotMap<float> light = driven(glass, controller);
    const std::ptrdiff_t dots = std::ptrdiff_t{light.width} * light.height;
    double used = 0;
    double allOn = 0;
    for (int plane = 0; plane < light.planes; ++plane) {
        const double weight = ratedLight_[static_cast<std::size_t>(plane)];
        used +=
            weight * std::accumulate(light.row(plane, 0), light.row(plane, 0) + dots, 0.0) / static_cast<double>(dots);
        allOn += weight * droopFactor(1);
    }
    return rated.darkMa + (rated.allOnMa - rated.darkMa) * used / allOn;
}

} // namespace oledlab
