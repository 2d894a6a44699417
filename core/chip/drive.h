#pragma once

#include "chip/chip.h"

/// The datasheets' formulas: what register codes mean in real units.
namespace oledlab {

struct Timing {
    int oscillatorKhz = 0;
    int divider = 1;
    int phase1Clocks = 0;
    int phase2Clocks = 0;
    int prechargeClocks = 0; ///< Phase 2, and any second precharge, which lies within the pulse.
    int rowClocks = 0;       ///< K
    int rows = 0;

    std::int64_t oscillationsPerFrame() const { return std::int64_t{divider} * rowClocks * rows; }
    double frameRateHz() const { return 1e3 * oscillatorKhz / static_cast<double>(oscillationsPerFrame()); }
    double clockMicroseconds() const { return 1e3 * divider / oscillatorKhz; }
};

Timing timing(const Chip& chip, const Registers& registers);

/// What a segment driver gives one sub-pixel while its row is scanned.
struct Drive {
    double microamps = 0;
    int pulseClocks = 0;
    bool precharged = false;
};

/// A shade is a grey level on a chip that has them. On the others it is one of these, or colourA + 0..3.
namespace shade {
inline constexpr Byte dark = 0, bank0 = 1, colourA = 2;
}

Byte fullShade(const Chip& chip);
/// Those that a fully lit dot can have: with area colour, each bank's too.
std::vector<Byte> fullShades(const Chip& chip, const Registers& registers);
int shadeCount(const Chip& chip);
Showing showing(const Chip& chip, const Registers& registers);
/// The register that can hide RAM behind all on or all off. Its reset value shows RAM.
Reg showingRegister(const Chip& chip);
Drive drive(const Chip& chip, const Registers& registers, int plane, Byte shade);

/// At the nominal reference current, and full master current.
double segmentMicroamps(const Chip& chip, Byte contrast);
/// As a fraction of VCC; codes that the datasheet leaves out are interpolated.
double vcomhLevel(const Chip& chip, Byte code);
/// The same for the voltage that phase 2 charges the dots to, under this code of its own register.
std::optional<double> ownPrechargeLevel(const Chip& chip, Byte code);
/// That, or VCOMH where the chip has no other.
double prechargeLevel(const Chip& chip, const Registers& registers);

} // namespace oledlab
