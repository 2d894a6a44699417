#include "chip/command.h"

#include <algorithm>

namespace oledlab {

bool Field::allows(Byte code) const {
    if (choices.empty())
        return code >= range.first && code <= lastCode();
    return std::ranges::any_of(choices, [&](const Choice& choice) { return choice.code == code; });
}

std::string Field::spelling(Byte code) const {
    for (const Choice& choice : choices)
        if (choice.code == code)
            return std::string(choice.name);
    if (hex || !choices.empty())
        return "0x" + hexByte(static_cast<Byte>(value(code)));
    return std::to_string(value(code));
}

const Field* Command::field(Reg reg) const {
    const auto found = std::ranges::find(fields, reg, &Field::reg);
    return found == fields.end() ? nullptr : &*found;
}

std::vector<Byte> Command::opcodes() const {
    if (fields.empty() || fields[0].bits.byte != 0)
        return {pattern[0]};
    std::vector<Byte> result;
    for (int code = 0; code <= fields[0].bits.mask(); ++code)
        if (fields[0].choices.empty() || fields[0].allows(static_cast<Byte>(code)))
            for (int spare = 0; spare <= ignoredOpcodeBits; ++spare)
                result.push_back(fields[0].insert(static_cast<Byte>(pattern[0] | spare), static_cast<Byte>(code)));
    return result;
}

std::vector<Byte> Command::encode(const Registers& registers) const {
    std::vector<Byte> bytes = pattern;
    for (const Field& each : fields) {
        Byte& byte = bytes[static_cast<std::size_t>(each.bits.byte)];
        byte = each.insert(byte, registers[each.reg]);
    }
    return bytes;
}

void Command::decode(Bytes bytes, Registers& registers) const {
    for (const Field& each : fields)
        registers[each.reg] = each.read(bytes);
    for (const auto& [reg, value] : implies)
        registers[reg] = value;
}

std::string_view topicTitle(Topic topic) {
    switch (topic) {
    case Topic::Contrast: return "Contrast";
    case Topic::Precharge: return "Precharge";
    case Topic::Vcomh: return "VCOMH";
    case Topic::Display: return "On, off and dim";
    case Topic::Clock: return "Clock";
    case Topic::Orientation: return "Orientation";
    case Topic::Rows: return "Rows and COM pins";
    case Topic::Picture: return "Inverse and all on";
    case Topic::Scrolling: return "Scrolling";
    case Topic::AreaColour: return "Area colour";
    case Topic::ColourBalance: return "Colour balance";
    case Topic::GreyTable: return "Grey table";
    case Topic::Effects: return "Fade and zoom";
    case Topic::Supply: return "Supply";
    case Topic::Interface: return "Interface";
    case Topic::Action: break;
    }
    return "Actions";
}

Byte Command::strayBits(std::size_t index, Byte byte) const {
    int defined = 0;
    for (const Field& each : fields)
        if (static_cast<std::size_t>(each.bits.byte) == index)
            defined |= each.bits.mask() << each.bits.shift;
    return static_cast<Byte>((byte ^ pattern[index]) & ~defined);
}

Byte Command::wrongBits(std::size_t index, Byte byte) const {
    const auto isHere = [&](const Field& each) { return static_cast<std::size_t>(each.bits.byte) == index; };
    const auto own = std::ranges::find_if(fields, isHere);
    const bool isLoneNumber = pattern[index] == 0 && std::ranges::count_if(fields, isHere) == 1 &&
                              own->bits.shift == 0 && own->unit != Unit::Vcomh && own->unit != Unit::PrechargeVoltage;
    return isLoneNumber ? 0 : strayBits(index, byte);
}

bool Command::lists(std::size_t index, Byte byte) const {
    return strayBits(index, byte) == 0 && std::ranges::all_of(fields, [&](const Field& each) {
               return static_cast<std::size_t>(each.bits.byte) != index ||
                      each.allows(static_cast<Byte>(byte >> each.bits.shift & each.bits.mask()));
           });
}

} // namespace oledlab
