#include "panel/light.h"

#include <cmath>

namespace oledlab {
namespace {

/// As a fraction of VCC. Owners see no more light from a VCOMH above this.
constexpr double highestPrecharge = 0.89;

} // namespace

/// The circuit while one row is scanned. Each column is a capacitor, which precharge fills, the segment's current
/// feeds, and the dot's diode drains.
class LightModel::Row {
public:
    Row(const Panel& panel, const Registers& registers, double litShare) : constants_(panel.light) {
        const Timing clocks = timing(*panel.chip, registers);
        clockMicroseconds_ = clocks.clockMicroseconds();
        scansPerSecond_ = clocks.frameRateHz() / (1 + constants_.droop * litShare);
        // The lit columns share the row's resistance, so that a fuller row is slower to charge.
        const double timeConstant = constants_.chargeMicroseconds * (0.75 + litShare / 2);
        reached_ = std::min(prechargeLevel(*panel.chip, registers), highestPrecharge) *
                   (1 - std::exp(-clocks.prechargeClocks * clockMicroseconds_ / timeConstant));
    }

    Charge charge(const Drive& drive, double fadeLevel) const {
        const double microamps = drive.microamps * fadeLevel;
        if (!drive.precharged || microamps < constants_.cutoffMicroamps)
            return {};
        // The segment is a current source with a resistance of its own, which takes the rest.
        const double kept =
            constants_.saturationMicroamps > 0 ? 1 / (1 + microamps / constants_.saturationMicroamps) : 1;
        const double current = microamps * kept / 1000; // nC a microsecond
        const double excess = (reached_ - constants_.threshold) * constants_.columnNanocoulombs;
        const double pulse = drive.pulseClocks * clockMicroseconds_;
        const double drawn = reached_ * constants_.columnNanocoulombs + current * pulse;

        // A column that starts below the threshold is dark until the current has filled it.
        const double lit = excess >= 0 ? pulse : microamps > 0 ? pulse + 1000 * excess / microamps : 0;
        if (lit <= 0)
            return {0, drawn * scansPerSecond_};
        // The diode's current starts from what precharge left, and settles to the segment's.
        const double settled =
            constants_.settleMicroseconds > 0 ? 1 - std::exp(-lit / (constants_.settleMicroseconds * kept)) : 1;
        const double emitted =
            current * lit + (std::max(excess, 0.0) - current * constants_.settleMicroseconds) * kept * settled;
        return {std::max(emitted, 0.0) * scansPerSecond_, drawn * scansPerSecond_};
    }

private:
    const LightConstants& constants_;
    double clockMicroseconds_ = 0;
    double scansPerSecond_ = 0; ///< Less the row's droop.
    double reached_ = 0;        ///< By precharge, as a fraction of VCC.
};

LightModel::LightModel(const Panel& panel) : panel_(&panel) {
    const Registers rated = panel.ratedRegisters();
    for (int plane = 0; plane < panel.chip->ram.planes; ++plane)
        ratedEmitted_[static_cast<std::size_t>(plane)] = fullCharge(rated, plane, 0.5, 1).emitted;
    ratedDrawn_ = drawnByWhite(rated, 1);
}

bool LightModel::isCalibrated() const {
    return *std::min_element(ratedEmitted_.begin(), ratedEmitted_.begin() + panel_->chip->ram.planes) > 0;
}

LightModel::Charge LightModel::fullCharge(const Registers& registers, int plane, double litShare,
                                          double fadeLevel) const {
    const Row row(*panel_, registers, litShare);
    Charge most;
    for (const Byte shade : fullShades(*panel_->chip, registers))
        if (const Charge each = row.charge(drive(*panel_->chip, registers, plane, shade), fadeLevel);
            each.emitted >= most.emitted)
            most = each;
    return most;
}

double LightModel::light(const Registers& registers, int plane, double litShare, double fadeLevel) const {
    return fullCharge(registers, plane, litShare, fadeLevel).emitted / ratedEmitted_[static_cast<std::size_t>(plane)];
}

double LightModel::greyLight(const Registers& registers, int plane, Byte shade) const {
    return Row(*panel_, registers, 0.5).charge(drive(*panel_->chip, registers, plane, shade), 1).emitted /
           ratedEmitted_[static_cast<std::size_t>(plane)];
}

double LightModel::luminance(const Registers& registers, double litShare, double fadeLevel) const {
    double white = 0, shares = 0;
    for (int plane = 0; plane < panel_->chip->ram.planes; ++plane) {
        white += light(registers, plane, litShare, fadeLevel) * panel_->emitter(plane).share;
        shares += panel_->emitter(plane).share;
    }
    return panel_->rated.luminance * white / shares;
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

LightModel::Driven LightModel::driven(const Glass& glass, const Controller& controller) const {
    const Chip& chip = *panel_->chip;
    const Registers& registers = controller.registers();
    const DotMap<Byte>& shades = glass.shades;
    DotMap<Drive> drives(shadeCount(chip), 1, shades.planes);
    for (int plane = 0; plane < shades.planes; ++plane)
        for (int shade = 0; shade < drives.width; ++shade)
            drives.row(plane, 0)[shade] = drive(chip, registers, plane, static_cast<Byte>(shade));
    const int fullPulse = std::max(1, drives.values[fullShade(chip)].pulseClocks);

    Driven result{{shades.width, shades.height, shades.planes}};
    DotMap<Charge> charges(drives.width, 1, shades.planes);
    for (int y = 0, lastPulses = -1; y < shades.height; ++y) {
        int pulses = 0;
        for (int plane = 0; plane < shades.planes; ++plane)
            for (const Byte shade : std::span(shades.row(plane, y), static_cast<std::size_t>(shades.width)))
                pulses += std::min(drives.row(plane, 0)[shade].pulseClocks, fullPulse);
        if (std::exchange(lastPulses, pulses) != pulses) {
            const Row row(*panel_, registers, 1.0 * pulses / (fullPulse * shades.width * shades.planes));
            std::ranges::transform(drives.values, charges.values.begin(), [&](const Drive& each) {
                return row.charge(each, controller.motion().fadeLevel());
            });
        }
        for (int plane = 0; plane < shades.planes; ++plane) {
            const double scale = 1 / ratedEmitted_[static_cast<std::size_t>(plane)];
            for (int x = 0; x < shades.width; ++x) {
                const Charge& charge = charges.row(plane, 0)[shades.row(plane, y)[x]];
                result.light.row(plane, y)[x] = static_cast<float>(charge.emitted * scale);
                result.drawn += charge.drawn;
            }
        }
    }
    result.drawn /= shades.width * shades.height;
    return result;
}

DotMap<float> LightModel::shine(const Controller& controller) const {
    const Glass glass(*panel_, controller);
    const DotMap<float> own = driven(glass, controller).light;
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

double LightModel::drawnByWhite(const Registers& registers, double litShare) const {
    double drawn = 0;
    for (int plane = 0; plane < panel_->chip->ram.planes; ++plane)
        drawn += litShare * fullCharge(registers, plane, litShare, 1).drawn;
    return drawn;
}

double LightModel::milliampsFor(double drawn) const {
    return std::lerp(panel_->rated.darkMa, panel_->rated.allOnMa, drawn / ratedDrawn_);
}

double LightModel::supplyMilliamps(const Registers& registers, double litShare) const {
    return milliampsFor(drawnByWhite(registers, litShare));
}

double LightModel::supplyMilliamps(const Controller& controller) const {
    const Glass glass(*panel_, controller);
    return glass.powered ? milliampsFor(driven(glass, controller).drawn) : panel_->rated.sleepUa / 1000;
}

} // namespace oledlab
