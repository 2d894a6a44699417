#include "panel/fit.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "panel/light.h"
#include "panel/panel_file.h"

#include <cminpack.h>
#include <fmt/core.h>

#include <cmath>

namespace oledlab {
namespace {

constexpr int unknowns = lightKeys.size() + 1;
constexpr double pullToStart = 0.003; ///< Only enough to settle what the readings leave open.

/// Each unknown is the logarithm of a factor on a constant, which keeps the constants positive.
Panel scaled(Panel panel, const double* logFactors) {
    for (const LightKey& key : lightKeys)
        panel.light.*key.member =
            std::clamp(panel.light.*key.member * std::exp(*logFactors++), key.lowest, key.highest);
    panel.rated.luminance = std::clamp(panel.rated.luminance * std::exp(*logFactors), 0.01, 1e6);
    return panel;
}

double relativeError(const Panel& panel, const Reading& reading) {
    constexpr double meterFloor = 0.1; // cd/m²
    return (predict(panel, reading) - reading.luminance) / (reading.luminance + meterFloor);
}

int residuals(void* start, int /*count*/, int /*unknowns*/, const double* logFactors, double* errors, int /*flag*/) {
    const Panel panel = scaled(*static_cast<const Panel*>(start), logFactors);
    const bool gives = LightModel(panel).isCalibrated();
    for (const Reading& reading : panel.readings)
        *errors++ = gives ? relativeError(panel, reading) : 1e6;
    for (int index = 0; index < unknowns; ++index)
        *errors++ = pullToStart * logFactors[index];
    return 0;
}

double threeFigures(double value) {
    return *parseDecimal(fmt::format("{:.3g}", value));
}

} // namespace

double predict(const Panel& panel, const Reading& reading) {
    std::vector<std::vector<Byte>> commands = panel.init;
    commands.insert(commands.end(), reading.commands.begin(), reading.commands.end());
    const Registers registers = registersAfter(*panel.chip, commands);
    const LightModel model(panel);
    const double share = reading.litPercent / 100;
    if (reading.dot == Reading::Dot::Lit)
        return model.luminance(registers, share);
    // Dark dots are measured among fully lit rows.
    return model.luminance(registers, 1) * (model.leakShare(registers) * share +
                                            (reading.dot == Reading::Dot::After ? model.ghostShare(registers) : 0));
}

double readingError(const Panel& panel) {
    double sum = 0;
    for (const Reading& reading : panel.readings)
        sum += std::pow(relativeError(panel, reading), 2);
    return panel.readings.empty() ? 0 : std::sqrt(sum / static_cast<double>(panel.readings.size()));
}

Panel fitted(Panel panel) {
    if (panel.readings.empty())
        throw ValueError("there are no readings to fit; enter at least one luminance");
    const int count = static_cast<int>(panel.readings.size()) + unknowns;
    std::array<double, unknowns> logFactors{};
    std::array<int, unknowns> pivots{};
    std::vector<double> errors(static_cast<std::size_t>(count));
    std::vector<double> work(static_cast<std::size_t>(count * unknowns + 5 * unknowns + count));
    lmdif1(residuals, &panel, count, unknowns, logFactors.data(), errors.data(), 1e-9, pivots.data(), work.data(),
           static_cast<int>(work.size()));

    panel = scaled(panel, logFactors.data());
    for (const LightKey& key : lightKeys)
        panel.light.*key.member = threeFigures(panel.light.*key.member);
    panel.rated.luminance = threeFigures(panel.rated.luminance);
    panel.sources["light"] = fmt::format("Fitted to {} readings, with an error of {:.1f} %.", panel.readings.size(),
                                         100 * readingError(panel));
    return panel;
}

} // namespace oledlab
