#include "timeline/wear.h"

#include "panel/readouts.h"

#include <fmt/core.h>

#include <cmath>

namespace oledlab {
namespace {

using namespace std::chrono_literals;

constexpr double samplesOfAll = 128; ///< Pictures on show for less of the time than one in so many are sampled.
constexpr Duration scrollWatched = 59s;

/// For how long the picture stays after each event that ends one, in seconds, by the event's index.
std::map<std::size_t, double> holdsOf(const Program& program) {
    const Stream& stream = program.stream;
    std::map<std::size_t, double> holds;
    double total = 0;
    bool hasPicture = false;
    const std::size_t afterInit = stream.firstIndexFrom(program.initEndLine);
    for (std::size_t index = 0; index < stream.size(); ++index) {
        const Event event = stream[index];
        hasPicture = hasPicture || (program.drawsPictures() ? program.isDrawing(event.line) && index >= afterInit
                                                            : event.transfers() > 8);
        if (event.kind == EventKind::Wait && hasPicture && index >= afterInit && event.wait() > 0s)
            total += holds[index] = std::chrono::duration<double>(event.wait()).count();
    }
    // Screens with no waits between them share the time, and a last one with no wait has the mean of the others.
    const double mean = holds.empty() ? 1 : total / static_cast<double>(holds.size());
    if (total == 0)
        for (const auto& [line, show] : program.shows)
            holds[stream.firstIndexFrom(line + 1) - 1] = mean;
    const bool endsOnScreen = total == 0 && !holds.empty();
    if (stream.size() > 0 && endsOnScreen)
        holds.erase(std::prev(holds.end())); // It is seen as the script leaves it.
    if (stream.size() > 0)
        holds.emplace(stream.size() - 1, mean);
    return holds;
}

} // namespace

Wear::Wear(const Program& program, const Progress& progress)
    : halvingsPerHour_(program.panel.width, program.panel.height, program.chip().ram.planes) {
    const LightModel model(program.panel);
    const auto add = [&](const Controller& state, double share) {
        const DotMap<float> light = model.shine(state);
        float last = 0, rate = 0;
        for (std::size_t index = 0; index < light.values.size(); ++index) {
            if (light.values[index] < visibleLight)
                continue;
            if (std::exchange(last, light.values[index]) != light.values[index])
                rate = static_cast<float>(share / std::max(1e-3, lifeHours(program.panel.rated, last)));
            halvingsPerHour_.values[index] += rate;
        }
    };

    const std::map<std::size_t, double> holds = holdsOf(program);
    double total = 0, unsampled = 0;
    for (const auto& [index, seconds] : holds)
        total += seconds;
    const bool endsOnWait = holds.empty() || program.stream[holds.rbegin()->first].kind == EventKind::Wait;
    assumption_ =
        holds.size() <= 1 ? "The last picture is taken to stay for all of the time."
        : endsOnWait
            ? "Each picture is taken to stay for the wait after it."
            : fmt::format("The last picture has no wait after it, so it is taken to stay for {:.0f} % of the time.",
                          100 * holds.rbegin()->second / total);
    Controller controller(program.chip());
    for (std::size_t index = 0; index < program.stream.size(); ++index) {
        const Event event = program.stream[index];
        if (event.kind != EventKind::Wait)
            controller.apply(event);
        if (const auto hold = holds.find(index); hold != holds.end()) {
            unsampled += hold->second / total;
            if (unsampled * samplesOfAll >= 1 || index == holds.rbegin()->first) {
                const int samples =
                    controller.untilChange() ? static_cast<int>(std::ceil(unsampled * samplesOfAll)) : 1;
                Controller moving = controller;
                for (int sample = 0; sample < samples; ++sample) {
                    add(moving, unsampled / samples);
                    moving.advance((event.kind == EventKind::Wait ? event.wait() : scrollWatched) / samples);
                    if (progress)
                        progress(static_cast<double>(index) / static_cast<double>(program.stream.size()));
                }
                unsampled = 0;
            }
        }
        if (event.kind == EventKind::Wait)
            controller.apply(event);
    }
}

DotMap<float> Wear::aged(DotMap<float> light, double hours) const {
    for (std::size_t index = 0; index < light.values.size(); ++index)
        light.values[index] *= static_cast<float>(std::exp2(-hours * halvingsPerHour_.values[index]));
    return light;
}

double Wear::leastKept(double hours) const {
    return std::exp2(-hours * std::ranges::max(halvingsPerHour_.values));
}

DotMap<float> flatFill(const Panel& panel, const Registers& registers) {
    const LightModel model(panel);
    DotMap<float> light(panel.width, panel.height, panel.chip->ram.planes);
    for (int plane = 0; plane < light.planes; ++plane)
        std::fill_n(light.row(plane, 0), light.width * light.height,
                    static_cast<float>(model.light(registers, plane, 1)));
    return light;
}

} // namespace oledlab
