#pragma once

#include "chip/command.h"

/// Kinds of field that the command tables share.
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

} // namespace oledlab::table
