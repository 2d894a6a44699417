#include "panel/panel.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "chip/scan.h"

namespace oledlab {
namespace {

int lastFirstColumn(const Panel& panel) {
    return (panel.chip->segments - panel.segmentCount()) / panel.chip->ram.dotsAcross;
}

} // namespace

Registers Panel::ratedRegisters() const {
    return registersAfter(*chip, init).with(Reg::Display, code::on);
}

int Panel::segmentAt(int index) const {
    const int place = wiring.firstColumn * chip->ram.dotsAcross + index;
    return wiring.segmentsDescend ? chip->segments - 1 - place : place;
}

int Panel::comAt(int index) const {
    return comPin(*chip, wiring.firstLine + (wiring.linesDescend ? lineCount() - 1 - index : index), wiring.interleaved,
                  wiring.halvesSwapped);
}

Box Panel::pictureDots(const Registers& registers) const {
    const int first =
        registers[Reg::SegmentRemap] ? chip->segments - lowestSegment() - segmentCount() : lowestSegment();
    const Box dots{first, 0, segmentCount(), lineCount()};
    return chip->ram.pagesAlongSegments ? dots.transposed() : dots;
}

const Emitter& Panel::emitter(int plane) const {
    constexpr std::array primaries{"red", "green", "blue"};
    return emitters.at(chip->ram.hasColour() ? primaries[static_cast<std::size_t>(planeOfColour(plane))] : colour);
}

void requireFit(const Panel& panel) {
    if (panel.segmentCount() > panel.chip->segments || panel.wiring.firstColumn > lastFirstColumn(panel) ||
        panel.wiring.firstLine + panel.lineCount() > panel.chip->commons)
        throw ValueError("the glass does not fit the " + std::string(panel.chip->name) +
                         " this way round; change its size, first-column or first-line");
    if (panel.wiring.dualCom && panel.wiring.firstLine + panel.lineCount() > panel.chip->commons / 2)
        throw ValueError(
            "with dual-com on, the glass can have only half as many rows as the chip; set dual-com to off");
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
        if (panel.wiring.blueFirst && !panel.chip->ram.hasColour())
            throw ValueError("the " + chipName + " drives no sub-pixels; leave this option out");
        if (panel.wiring.dualCom && !panel.chip->has(Reg::DualCom))
            throw ValueError("the " + chipName + " has no dual COM mode; leave this option out");
    } else if (name == "first-column") {
        panel.wiring.firstColumn = parseIntegerIn(value, 0, lastFirstColumn(panel),
                                                  "with " + std::to_string(panel.segmentCount()) + " columns on an " +
                                                      chipName + ", first-column");
    } else if (name == "first-line") {
        panel.wiring.firstLine =
            parseIntegerIn(value, 0, panel.chip->commons - panel.lineCount(),
                           "with " + std::to_string(panel.lineCount()) + " rows on an " + chipName + ", first-line");
    } else {
        if (panel.chip->ram.hasColour())
            throw ValueError("an RGB panel has no single colour; leave this option out");
        std::vector<std::string> colours;
        for (const auto& [colour, emitter] : panel.emitters)
            colours.push_back(colour);
        panel.colour = colours[chooseName(value, colours, "a colour of this panel")];
    }
}

Connector Connector::handedOnFrom(const std::string& module) const {
    const std::string mark = "If your module is like ";
    Connector copy{{}, notes};
    for (std::string& note : copy.notes)
        note.insert(0, note.starts_with(mark) ? "" : mark + module + ": ");
    return copy;
}

} // namespace oledlab
