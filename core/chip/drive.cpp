#include "chip/drive.h"

#include <algorithm>

namespace oledlab {
namespace {

constexpr int longestBankPulse = 64;

int bank0Pulse(const Chip& chip, const Registers& registers) {
    if (chip.drive.pulseClocks == 0)
        return registers[Reg::Pulse] + 1;
    return chip.drive.pulseClocks + (registers[Reg::Phase2] == 0 ? chip.drive.skippedPrechargeClocks : 0);
}

int widestGreyPulse(const Chip& chip, const Registers& registers) {
    return registers[Reg::Grey1 + (chip.greyEntries - 1)];
}

int greyPulse(const Chip& chip, const Registers& registers, int level) {
    if (chip.greyEntries == fullShade(chip))
        return registers[Reg::Grey1 + (level - 1)];
    // The table has the odd levels, and an even one is the mean of its neighbours (SSD1331 command B8).
    return (registers[Reg::Grey1 + (level - 1) / 2] + registers[Reg::Grey1 + level / 2]) / 2;
}

double interpolated(const VoltageCurve& curve, Byte code) {
    std::size_t upper = 1;
    while (upper + 1 < curve.size() && curve[upper].first < code)
        ++upper;
    const auto [lowCode, low] = curve[upper - 1];
    const auto [highCode, high] = curve[upper];
    return std::min(1.0, low + (high - low) * (code - lowCode) / (highCode - lowCode));
}

} // namespace

Timing timing(const Chip& chip, const Registers& registers) {
    const DriveModel& model = chip.drive;
    const int divider = registers[Reg::Divider], phase1 = registers[Reg::Phase1];
    Timing result{.oscillatorKhz = model.oscillatorKhz[registers[Reg::Oscillator]],
                  .divider = model.dividerIsPower ? 1 << std::min(divider, 10) : divider + 1,
                  .phase1Clocks = model.phase1Doubles ? 2 * phase1 + 1 : phase1,
                  .phase2Clocks = registers[Reg::Phase2],
                  .prechargeClocks = std::max<int>(registers[Reg::Phase2], model.fewestPrechargeClocks) +
                                     registers[Reg::SecondPrechargeOn] * registers[Reg::SecondPrecharge],
                  .rows = registers[Reg::Multiplex] + 1};
    // SSD1305 sections 8.3 and 8.6, SSD1322 section 8.6
    const int pulse = chip.ram.hasShades()                               ? widestGreyPulse(chip, registers)
                      : registers[Reg::AreaColour] == code::areaColourOn ? longestBankPulse
                                                                         : bank0Pulse(chip, registers);
    result.rowClocks = std::max(1, result.phase1Clocks + result.phase2Clocks + pulse + model.extraRowClocks);
    return result;
}

Byte fullShade(const Chip& chip) {
    return static_cast<Byte>((1 << chip.ram.bitsPerDot) - 1);
}

std::vector<Byte> fullShades(const Chip& chip, const Registers& registers) {
    std::vector<Byte> shades{fullShade(chip)};
    for (int bank = 0; registers[Reg::AreaColour] == code::areaColourOn && bank < bankCount; ++bank)
        if (const auto each = static_cast<Byte>(shade::colourA + registers[Reg::Bank1 + bank]);
            std::ranges::count(shades, each) == 0)
            shades.push_back(each);
    return shades;
}

int shadeCount(const Chip& chip) {
    return chip.has(Reg::AreaColour) ? shade::colourA + 4 : fullShade(chip) + 1;
}

Showing showing(const Chip& chip, const Registers& registers) {
    if (registers[Reg::AllOn])
        return Showing::AllOn;
    return registers[Reg::Inverse] ? Showing::Inverse : chip.drive.displayModes[registers[Reg::DisplayMode]];
}

Reg showingRegister(const Chip& chip) {
    return chip.has(Reg::DisplayMode) ? Reg::DisplayMode : Reg::AllOn;
}

Drive drive(const Chip& chip, const Registers& registers, int plane, Byte shade) {
    if (shade == shade::dark)
        return {};
    const bool dim = registers[Reg::Display] == code::dim;
    const double master =
        (registers[Reg::MasterCurrent] + 1) / 16.0 * chip.drive.referenceScales[registers[Reg::InternalReference]];
    const double microamps =
        segmentMicroamps(chip, registers[(dim ? Reg::DimContrast : Reg::Contrast) + plane]) * master;
    // The row ends with the last level's pulse, which cuts off a table that does not rise.
    if (chip.ram.hasShades())
        return {microamps, std::min(greyPulse(chip, registers, shade), widestGreyPulse(chip, registers)), true};
    if (shade == shade::bank0)
        return {microamps, bank0Pulse(chip, registers), true};
    const int colour = shade - shade::colourA;
    return {segmentMicroamps(chip, registers[dim ? Reg::DimBrightness : Reg::Brightness]),
            colour < 3 ? registers[Reg::PulseA + colour] + 1 : longestBankPulse, true};
}

double segmentMicroamps(const Chip& chip, Byte contrast) {
    return (contrast + chip.drive.contrastBias) * chip.drive.microampsPerStep;
}

double vcomhLevel(const Chip& chip, Byte code) {
    return interpolated(chip.drive.vcomh, code);
}

std::optional<double> ownPrechargeLevel(const Chip& chip, Byte code) {
    const VoltageCurve& curve = chip.drive.precharge;
    return curve.empty() || code > curve.back().first ? std::nullopt : std::optional(interpolated(curve, code));
}

double prechargeLevel(const Chip& chip, const Registers& registers) {
    const Reg reg = registers[Reg::Display] == code::dim ? Reg::DimPrecharge : Reg::PrechargeVoltage;
    return ownPrechargeLevel(chip, registers[reg]).value_or(vcomhLevel(chip, registers[Reg::Vcomh]));
}

} // namespace oledlab
