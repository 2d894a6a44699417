#include "panel/panel.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "chip/scan.h"

namespace oledlab {

int Panel::segmentAt(int x) const {
    return wiring.segmentsDescend ? chip->segments - 1 - wiring.firstColumn - x : wiring.firstColumn + x;
}

int Panel::comAt(int y) const {
    return comPin(*chip, wiring.firstLine + (wiring.linesDescend ? height - 1 - y : y), wiring.interleaved,
                  wiring.halvesSwapped);
}

const Emitter& Panel::emitter(int plane) const {
    constexpr std::array primaries{"red", "green", "blue"};
    return emitters.at(chip->colour ? primaries[static_cast<std::size_t>(planeOfColour(plane))] : colour);
}

std::vector<std::string> overrideKeys() {
    std::vector<std::string> keys = namesOf(wiringSwitches);
    keys.insert(keys.end(), {"first-column", "first-line", "colour"});
    return keys;
}

void applyOverride(Panel& panel, std::string_view key, std::string_view value) {
    const std::vector<std::string> keys = overrideKeys();
    const std::size_t index = chooseName(key, keys, "a wiring option");
    const std::string& name = keys[index];
    const std::string chipName(panel.chip->name);
    if (index < wiringSwitches.size()) {
        const WiringSwitch& option = wiringSwitches[index];
        panel.wiring.*option.member = chooseName(value, {option.whenFalse, option.whenTrue}, "a value of " + name) == 1;
        if (panel.wiring.needsChargePump && !panel.chip->has(Reg::ChargePump))
            throw ValueError("the " + chipName + " has no charge pump; use external");
        if (panel.wiring.blueFirst && !panel.chip->colour)
            throw ValueError("the " + chipName + " drives no sub-pixels; leave this option out");
    } else if (name == "first-column") {
        panel.wiring.firstColumn =
            parseIntegerIn(value, 0, panel.chip->segments - panel.width,
                           "with " + std::to_string(panel.width) + " columns on an " + chipName + ", first-column");
    } else if (name == "first-line") {
        panel.wiring.firstLine =
            parseIntegerIn(value, 0, panel.chip->commons - panel.height,
                           "with " + std::to_string(panel.height) + " rows on an " + chipName + ", first-line");
    } else {
        if (panel.chip->colour)
            throw ValueError("an RGB panel has no single colour; leave this option out");
        std::vector<std::string> colours;
        for (const auto& [colour, emitter] : panel.emitters)
            colours.push_back(colour);
        panel.colour = colours[chooseName(value, colours, "a colour of this panel")];
    }
}

} // namespace oledlab
