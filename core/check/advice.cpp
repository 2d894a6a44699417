#include "check/advice.h"

#include "chip/settings.h"
#include "panel/darkness.h"
#include "panel/readouts.h"

#include <fmt/format.h>

namespace oledlab::checking {
namespace {

Controller finalState(const Subject& subject) {
    Controller controller(subject.chip);
    subject.replay([&](const Event& event) { controller.apply(event); });
    return controller;
}

std::optional<Advice> onFrameRate(const Subject& subject, const Registers& registers, bool setsClock) {
    const Chip& chip = subject.chip;
    const Timing frame = timing(chip, registers);
    const bool flickers = frame.frameRateHz() < flickerBelowHz;
    // The usual divider of 2 in SSD1351 drivers is known to make motion less smooth.
    const bool canDouble = setsClock && chip.drive.dividerIsPower && frame.divider > 1 && frame.frameRateHz() < 100;
    const Registers faster = frame.divider == 1 ? registers.with(Reg::Oscillator, 15) : registers.with(Reg::Divider, 0);
    if (!flickers && !canDouble)
        return std::nullopt;
    std::string message = fmt::format("The panel refreshes at about {:.0f} Hz, {}.", frame.frameRateHz(),
                                      flickers ? "which is likely to flicker" : "which is slower than it could");
    if (faster != registers) {
        const LightModel model(subject.panel);
        const DriveFigures before = driveFigures(model, registers), after = driveFigures(model, faster);
        message += fmt::format(" {} gives about {:.0f} Hz. By the light model's estimate, it takes the luminance from "
                               "{:.3g} to {:.3g} cd/m², and the current of a half-lit screen from {:.1f} to {:.1f} mA.",
                               subject.spell(Reg::Divider, faster), timing(chip, faster).frameRateHz(),
                               before.luminance, after.luminance, before.milliamps, after.milliamps);
    } else {
        message += " The clock is at its fastest, so shorten the precharge or the pulses.";
    }
    return Advice{"frame-rate", Severity::Note, chip.commandSetting(Reg::Divider), message};
}

/// Someone who has turned the current right down wants less light, and most of what is left is from precharge.
std::optional<Advice> onDimming(const Subject& subject, const Registers& registers) {
    const Chip& chip = subject.chip;
    if (!subject.program.ladder.empty())
        return std::nullopt;
    const auto microamps = [&](const Registers& under) { return drive(chip, under, 0, fullShade(chip)).microamps; };
    if (microamps(registers) > microamps(subject.panel.ratedRegisters()) / 8)
        return std::nullopt;
    Panel uncut = subject.panel;
    uncut.light.cutoffMicroamps = 0;
    const LightModel model(subject.panel);
    const double luminance = model.luminance(registers, 0.5), floor = LightModel(uncut).luminance(registers, 0.5, 0);
    if (luminance == 0 || floor < luminance / 2)
        return std::nullopt;

    std::vector<std::string> ways;
    for (const Reg reg : {Reg::Phase2, Reg::PrechargeVoltage, Reg::Vcomh}) {
        const Command* command = chip.commandSetting(reg);
        if (!command)
            continue;
        // The lowest code that leaves a full row lit.
        Registers lower = registers.with(reg, command->field(reg)->range.first);
        while (lower[reg] < registers[reg] && model.luminance(lower, 1) < 1)
            ++lower[reg];
        if (const double left = model.luminance(lower, 0.5); left < 0.9 * luminance)
            ways.push_back(fmt::format("{} ({}) gives {:.0f}", subject.spell(reg, lower),
                                       describeCommand(chip, *command, command->encode(lower)), left));
    }
    if (ways.empty())
        return std::nullopt;
    return Advice{
        "drive-levels", Severity::Note, settingsOf(chip).front().command,
        fmt::format(
            "At so low a current, precharge gives {:.0f} of the {:.0f} cd/m², by the light model's estimate, so "
            "lowering the contrast has little effect. To dim further, {}. A brightness ladder has evenly spaced steps.",
            floor, luminance, fmt::join(ways, "; "))};
}

} // namespace

std::vector<Advice> adviceOn(const Subject& subject, const Registers& registers, bool setsClock) {
    std::vector<Advice> all;
    if (const std::optional<Advice> rate = onFrameRate(subject, registers, setsClock))
        all.push_back(*rate);
    if (const std::optional<WeakDrive> weak =
            mayBeTooWeak(subject.panel, registers) ? weakDrive(subject.panel, finalState(subject)) : std::nullopt)
        all.push_back({"drive-levels", Severity::Warning, weak->culprit, weak->reason});
    else if (const std::optional<Advice> dimming = onDimming(subject, registers))
        all.push_back(*dimming);
    return all;
}

} // namespace oledlab::checking
