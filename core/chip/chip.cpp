#include "chip/chip.h"

#include <algorithm>

namespace oledlab {

void Chip::index() {
    Byte number = 0;
    for (const Command& command : commands) {
        ++number;
        for (const Byte opcode : command.opcodes())
            commandNumbers[opcode] = number;
        for (const Field& field : command.fields)
            resetRegisters[field.reg] = field.reset;
    }
}

const Command* Chip::commandNamed(std::string_view wanted) const {
    const auto found =
        std::find_if(commands.begin(), commands.end(), [&](const Command& each) { return each.name == wanted; });
    return found == commands.end() ? nullptr : &*found;
}

const Command* Chip::commandSetting(Reg reg) const {
    const auto found =
        std::find_if(commands.begin(), commands.end(), [&](const Command& each) { return each.field(reg) != nullptr; });
    return found == commands.end() ? nullptr : &*found;
}

std::array<const Chip*, 4> allChips() {
    return {&ssd1305(), &ssd1306(), &ssd1309(), &ssd1351()};
}

} // namespace oledlab
