#pragma once

#include "chip/chip.h"

/// What the command tables are made of.
namespace oledlab::table {

inline Field choice(std::string name, Reg reg, Bits bits, std::vector<Choice> choices, Byte reset = 0) {
    return {.name = std::move(name), .reg = reg, .bits = bits, .reset = reset, .choices = std::move(choices)};
}

inline Field onOff(std::string name, Reg reg, int byte, int shift, Byte reset = 0) {
    return choice(std::move(name), reg, {byte, shift, 1}, {{"off", 0}, {"on", 1}}, reset);
}

inline Field number(std::string name, Reg reg, Bits bits, int reset = 0, Unit unit = Unit::None, CodeRange range = {}) {
    return {.name = std::move(name),
            .reg = reg,
            .bits = bits,
            .reset = static_cast<Byte>(reset),
            .range = range,
            .unit = unit};
}

/// A count that travels as one less.
inline Field count(std::string name, Reg reg, Bits bits, int resetCode, Unit unit, CodeRange range = {}) {
    Field field = number(std::move(name), reg, bits, resetCode, unit, range);
    field.bias = 1;
    return field;
}

/// A level that datasheets quote as the whole argument byte.
inline Field level(std::string name, Reg reg, Bits bits, int resetByte, Unit unit) {
    Field field = number(std::move(name), reg, bits, resetByte >> bits.shift, unit);
    field.scale = 1 << bits.shift;
    field.hex = true;
    return field;
}

inline Field gpio(std::string name, Reg reg, int shift) {
    return choice(std::move(name), reg, {1, shift, 2}, {{"floating", 0}, {"input", 1}, {"low", 2}, {"high", 3}}, 2);
}

/// A choice among numbers of frames, each with its code.
Field frames(Bits bits, const std::vector<std::pair<int, Byte>>& counts);
Field page(std::string name, Reg reg, int byte, int reset = 0);
/// An address of so many, in as few bits as hold them.
Field address(std::string name, Reg reg, int byte, int count, int reset = 0);
Field scanDirection(Bits bits);
Field increment();

// The commands that most chips have in some form. Those of one byte take their field from the opcode.
Command make(std::string_view name, std::vector<Byte> pattern, Topic topic, std::string_view help,
             std::vector<Field> fields = {}, Effect effect = Effect::None,
             std::vector<std::pair<Reg, Byte>> implies = {});
Command contrast(Byte opcode, int reset);
Command masterCurrent(Byte opcode, std::string_view help);
Command precharge(Byte opcode, Field phase1, Field phase2);
Command prechargeVoltage(Byte opcode, Bits bits, int reset);
Command secondPrecharge(int reset, int fewest);
Command vcomh(Byte opcode, Bits bits, int reset);
Command display(bool canDim);
Command clock(Byte opcode, int oscillator, Field divider = count("divider", Reg::Divider, {1, 0, 4}, 0, Unit::None));
Field powerDivider(Byte reset);
Command remap(std::vector<Byte> pattern, std::string_view help, std::vector<Field> fields);
Command offset(Byte opcode, int commons, int reset = 0);
Command startLine(const std::vector<Byte>& pattern, int commons);
Command multiplex(Byte opcode, int commons, int fewest = 16);
Command displayMode(const std::array<Showing, 4>& modes);
Command scrollSwitch(Byte opcode);
Command columnWindow(Byte opcode, int columns);
Command rowWindow(int rows);
/// `resetWidth` is of each level. With a step of 2, the table has the odd levels alone.
Command greyTable(int levels, int step, int bits, int widest, int (*resetWidth)(int level));
Command linearGrey();
Command writeRam();
Command readRam();
Command lock();
Command nop(std::string_view name, Byte opcode);

/// Gives a command its section of the datasheet.
Command at(std::string_view section, Command command);

/// The curve of the SSD1305's oscillator, scaled to the one figure that another datasheet prints.
std::array<int, 16> scaledOscillator(std::size_t code, int kilohertz);

/// The I2C bus at 400 kHz.
inline constexpr Minimums fastI2c{2500, 0, 0, 100, 300, 0, 0, 0, 0, 600, 600, 1300, 600};

/// The cycle, the strobes and the data set-up are the same on every chip whose parallel limits are known.
constexpr Minimums parallelLimits(int dataHold, int dcSetup, int selectHold, int readPulse = 120) {
    return {300, 60, 60, 40, dataHold, dcSetup, 0, 0, selectHold, 0, 0, 0, 0, readPulse};
}

/// Adds the commands to a chip, with this section for those that name none, and indexes it.
Chip finished(Chip chip, std::string_view section, std::vector<Command> commands,
              const std::vector<Command>& more = {});

} // namespace oledlab::table
