#include "chip/drive.h"

#include <algorithm>

namespace oledlab {
namespace {

constexpr int longestBankPulse = 64;

int bank0Pulse(const Chip& chip, const Registers& registers) {
    return chip.pulseClocks != 0 ? chip.pulseClocks : registers[Reg::Pulse] + 1;
}

} // namespace

Timing timing(const Chip& chip, const Registers& registers) {
    Timing result{.oscillatorKhz = chip.oscillatorKhz[registers[Reg::Oscillator]],
                  .divider = registers[Reg::Divider] + 1,
                  .phase1Clocks = registers[Reg::Phase1],
                  .phase2Clocks = registers[Reg::Phase2],
                  .rows = registers[Reg::Multiplex] + 1};
    // SSD1305 sections 8.3 and 8.6
    int driveClocks = registers[Reg::AreaColour] == code::areaColourOn ? longestBankPulse : bank0Pulse(chip, registers);
    if (chip.colour) {
        result.divider = 1 << std::min<int>(registers[Reg::Divider], 10);
        result.phase1Clocks = 2 * result.phase1Clocks + 1;
        // Printed for the built-in table only; the SSD1322 states the rule.
        driveClocks = registers[Reg::Grey1 + (greyLevels - 2)] + 10;
    }
    result.rowClocks = result.phase1Clocks + result.phase2Clocks + driveClocks;
    return result;
}

Byte fullShade(const Chip& chip) {
    return chip.colour ? greyLevels - 1 : shade::bank0;
}

Drive drive(const Chip& chip, const Registers& registers, int plane, Byte shade) {
    if (shade == shade::dark)
        return {};
    if (chip.colour) {
        const double master = (registers[Reg::MasterCurrent] + 1) / 16.0;
        // The row ends with GS63's pulse, which cuts off a table that does not rise.
        const int pulse = std::min(registers[Reg::Grey1 + (shade - 1)], registers[Reg::Grey1 + (greyLevels - 2)]);
        return {segmentMicroamps(chip, registers[Reg::Contrast + plane]) * master, pulse, true};
    }
    const bool dim = registers[Reg::Display] == code::dim;
    if (shade == shade::bank0)
        return {segmentMicroamps(chip, registers[dim ? Reg::DimContrast : Reg::Contrast]), bank0Pulse(chip, registers),
                true};
    const int colour = shade - shade::colourA;
    return {segmentMicroamps(chip, registers[dim ? Reg::DimBrightness : Reg::Brightness]),
            colour < 3 ? registers[Reg::PulseA + colour] + 1 : longestBankPulse, true};
}

double segmentMicroamps(const Chip& chip, Byte contrast) {
    return (contrast + chip.contrastBias) * chip.microampsPerStep;
}

double vcomhLevel(const Chip& chip, Byte code) {
    std::size_t upper = 1;
    while (upper + 1 < chip.vcomhLevels.size() && chip.vcomhLevels[upper].first < code)
        ++upper;
    const auto [lowCode, low] = chip.vcomhLevels[upper - 1];
    const auto [highCode, high] = chip.vcomhLevels[upper];
    return std::min(1.0, low + (high - low) * (code - lowCode) / (highCode - lowCode));
}

double prechargeLevel(Byte code) {
    return 0.2 + 0.4 * code / 31;
}

} // namespace oledlab
