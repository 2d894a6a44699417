// The brightness and the frame rate that a stream ends with. Every figure is the light model's.
#include "check/commands.h"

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

} // namespace

void CommandRules::checkFrameRate() {
    const Timing frame = timing(chip_, registers_);
    const bool flickers = frame.frameRateHz() < flickerBelowHz;
    // The usual divider of 2 in SSD1351 drivers is known to make motion less smooth.
    const bool canDouble =
        setter(Reg::Divider).exists() && chip_.drive.dividerIsPower && frame.divider > 1 && frame.frameRateHz() < 100;
    const Registers faster =
        frame.divider == 1 ? registers_.with(Reg::Oscillator, 15) : registers_.with(Reg::Divider, 0);
    if (!flickers && !canDouble)
        return;
    std::string message = fmt::format("The panel refreshes at about {:.0f} Hz, {}.", frame.frameRateHz(),
                                      flickers ? "which is likely to flicker" : "which is slower than it could");
    if (faster != registers_) {
        const LightModel model(subject_.panel);
        const DriveFigures before = driveFigures(model, registers_), after = driveFigures(model, faster);
        message += fmt::format(" {} gives about {:.0f} Hz. By the light model's estimate, it takes the luminance from "
                               "{:.3g} to {:.3g} cd/m², and the current of a half-lit screen from {:.1f} to {:.1f} mA.",
                               subject_.spell(Reg::Divider, faster), timing(chip_, faster).frameRateHz(),
                               before.luminance, after.luminance, before.milliamps, after.milliamps);
    } else {
        message += " The clock is at its fastest, so shorten the precharge or the pulses.";
    }
    tally_.add("frame-rate", 0, Severity::Note, lineOf(*chip_.commandSetting(Reg::Divider)), message);
}

void CommandRules::checkDrive() {
    const std::optional<WeakDrive> weak =
        mayBeTooWeak(subject_.panel, registers_) ? weakDrive(subject_.panel, finalState(subject_)) : std::nullopt;
    if (weak)
        tally_.add("drive-levels", 0, Severity::Warning, lineOf(*weak->culprit), weak->reason).mayBeWrong = true;
    else
        checkDimming();
}

/// Someone who has turned the current right down wants less light, and most of what is left is from precharge.
void CommandRules::checkDimming() {
    if (!subject_.program.ladder.empty())
        return;
    const auto microamps = [&](const Registers& under) { return drive(chip_, under, 0, fullShade(chip_)).microamps; };
    if (microamps(registers_) > microamps(subject_.panel.ratedRegisters()) / 8)
        return;
    Panel uncut = subject_.panel;
    uncut.light.cutoffMicroamps = 0;
    const LightModel model(subject_.panel);
    const double luminance = model.luminance(registers_, 0.5), floor = LightModel(uncut).luminance(registers_, 0.5, 0);
    if (luminance == 0 || floor < luminance / 2)
        return;

    std::vector<std::string> ways;
    for (const Reg reg : {Reg::Phase2, Reg::PrechargeVoltage, Reg::Vcomh}) {
        const Command* command = chip_.commandSetting(reg);
        if (!command)
            continue;
        // The lowest code that leaves a full row lit.
        Registers lower = registers_.with(reg, command->field(reg)->range.first);
        while (lower[reg] < registers_[reg] && model.luminance(lower, 1) < 1)
            ++lower[reg];
        if (const double left = model.luminance(lower, 0.5); left < 0.9 * luminance)
            ways.push_back(fmt::format("{} ({}) gives {:.0f}", subject_.spell(reg, lower),
                                       describeCommand(chip_, *command, command->encode(lower)), left));
    }
    if (ways.empty())
        return;
    tally_.add(
        "drive-levels", 0, Severity::Note, lineOf(*settingsOf(chip_).front().command),
        fmt::format(
            "At so low a current, precharge gives {:.0f} of the {:.0f} cd/m², by the light model's estimate, so "
            "lowering the contrast has little effect. To dim further, {}. A brightness ladder has evenly spaced steps.",
            floor, luminance, fmt::join(ways, "; ")));
}

} // namespace oledlab::checking
