#include "panel/darkness.h"

#include "chip/describe.h"
#include "chip/settings.h"
#include "panel/light.h"

#include <fmt/format.h>

namespace oledlab {
namespace {

bool lightsRow(const Panel& panel, const Registers& registers, double litShare) {
    const LightModel model(panel);
    for (int plane = 0; plane < panel.chip->ram.planes; ++plane)
        if (model.light(registers, plane, litShare) >= visibleLight)
            return true;
    return false;
}

Registers withFieldsOf(const Command& command, Registers registers, const Registers& source) {
    command.decode(command.encode(source), registers);
    return registers;
}

/// The commands whose rated values would each light the glass; or else those that are all needed.
std::vector<const Command*> culpritsOf(const Panel& panel, const Registers& registers) {
    const Registers rated = panel.ratedRegisters();
    std::vector<const Command*> enough, needed;
    for (const auto& [command, field] : settingsOf(*panel.chip)) {
        if (field != command->fields.data() || !differIn(*command, registers, rated))
            continue;
        if (lightsRow(panel, withFieldsOf(*command, registers, rated), 1))
            enough.push_back(command);
        if (!lightsRow(panel, withFieldsOf(*command, rated, registers), 1))
            needed.push_back(command);
    }
    return enough.empty() ? needed : enough;
}

} // namespace

bool mayBeTooWeak(const Panel& panel, const Registers& registers) {
    return isPowered(panel, registers) && !lightsRow(panel, registers, 1);
}

std::optional<WeakDrive> weakDrive(const Panel& panel, const Controller& controller) {
    const Chip& chip = *panel.chip;
    const Registers& registers = controller.registers();
    if (!mayBeTooWeak(panel, registers))
        return std::nullopt;
    // A row with fewer dots lit is precharged further, and may still show.
    const DotMap<Byte> shades = upright(panel, Glass(panel, controller).shades);
    const DotMap<float> light = LightModel(panel).shine(controller);
    const bool isBlank = std::ranges::max(shades.values) == shade::dark;
    const bool showsSome = isBlank ? lightsRow(panel, registers, 0) : std::ranges::max(light.values) >= visibleLight;
    const bool isWhole = !showsSome || !lightsRow(panel, registers, 0.5);
    constexpr float faintLight = 10 * visibleLight; // A dark row still has the ghost of its neighbour.
    bool losesDots = false;
    for (std::size_t index = 0; index < shades.values.size(); ++index)
        losesDots |= shades.values[index] >= fullShade(chip) && light.values[index] < faintLight;
    if (!isWhole && !losesDots)
        return std::nullopt;
    const std::string reason = fmt::format("The drive is too weak to light {}, by the light model's estimate.",
                                           showsSome ? "the fuller rows" : "the picture");

    const std::vector<const Command*> culprits = culpritsOf(panel, registers);
    if (culprits.empty())
        return WeakDrive{settingsOf(chip).front().command, reason + " Raise the contrast and the precharge.", isWhole};
    std::vector<std::string> settings, remedies;
    for (const Command* command : culprits) {
        settings.push_back(command->isTable() ? titleOf(command->name)
                                              : describeCommand(chip, *command, command->encode(registers)));
        remedies.push_back(spellCommand(chip, command->encode(panel.ratedRegisters())));
    }
    return WeakDrive{culprits[0],
                     fmt::format("{} {}. The panel's own init sends {}.", reason, fmt::join(settings, ". "),
                                 fmt::join(remedies, " and ")),
                     isWhole};
}

std::string whyDark(const Panel& panel, const Controller& controller) {
    const Chip& chip = *panel.chip;
    const Registers& registers = controller.registers();
    const auto bytes = [&](Reg reg, Byte code) { return spellCommand(chip, chip.bytesSetting(reg, code)); };
    if (registers[Reg::Display] == code::off)
        return "The display is off. Send `display on` (" + bytes(Reg::Display, code::on) + ").";
    if (!isPowered(panel, registers))
        return "The charge pump is off, and this module has no other VCC. Send `charge-pump on` (" +
               bytes(Reg::ChargePump, 1) + ").";
    if (showing(chip, registers) == Showing::AllOff)
        return "On the " + std::string(chip.name) + ", " + bytes(Reg::DisplayMode, registers[Reg::DisplayMode]) +
               " turns every dot off. Send `display-mode normal` (" +
               bytes(Reg::DisplayMode, chip.resetRegisters[Reg::DisplayMode]) + ").";
    const std::vector<ScannedRow> rows = Glass(panel, controller).rows;
    if (std::ranges::none_of(rows, [](const ScannedRow& row) { return row.isDriven(); }))
        return "No scanned row reaches the glass. Check `multiplex`, `offset` and the COM pins.";
    if (std::ranges::all_of(rows, [&](const ScannedRow& row) { return isLeftOut(registers, row.ramRow); }))
        return "None of the panel's rows is in the partial display area. Send `partial-off`.";
    const std::optional<WeakDrive> weak = weakDrive(panel, controller);
    return weak && weak->isWhole ? weak->reason : "";
}

} // namespace oledlab
