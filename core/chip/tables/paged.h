#pragma once

#include "chip/tables/parts.h"

/// What the chips with pages of RAM have in common.
namespace oledlab::table {

/// Where the commands that the SSD1305, SSD1306 and SSD1309 share differ.
struct Ssd130x {
    int contrast;
    int oscillator;
    Bits vcomhBits;
    int vcomh;
    bool dimMode = false;
    bool citesSections = false; ///< Those of the SSD1305.
};

std::vector<Command> ssd130xCommands(const Chip& chip, const Ssd130x& variant);

/// The set-up commands share their second to fourth arguments; `extra` is what a chip puts round them.
Command scrollSetup(bool diagonal, std::vector<Byte> arguments, const Field& interval, const std::vector<Field>& extra,
                    std::vector<std::pair<Reg, Byte>> implies = {});
/// Commands 2C and 2D, which end with their two columns.
Command scrollStep(std::vector<Byte> pattern);

/// What the SH1106 and SH1107 share.
std::vector<Command> sh110xCommands(const Chip& chip, int fewestPrechargeClocks);
/// Their oscillator, which moves by 5 % a code about code 5.
std::array<int, 16> sh110xOscillator(int resetKilohertz);
VoltageCurve sh110xVcomh();

Command enterModify();
Command exitModify();

} // namespace oledlab::table
