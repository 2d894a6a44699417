#include "chip/chip.h"

#include "base/words.h"
#include "bus/i2c.h"

#include <bit>

namespace oledlab {

Minimums BusLimits::minimumsOn(BusKind bus) const {
    const std::array byKind{&spi, &spi, &spi3Wire, &i2c, &parallel6800, &parallel8080};
    Minimums minimums = *byKind[static_cast<std::size_t>(bus)];
    minimums[static_cast<std::size_t>(Interval::ResetPulse)] = resetPulse;
    return minimums;
}

bool BusLimits::hasBus(BusKind bus) const {
    return (bus != BusKind::I2c || i2c[0] != 0) && (bus != BusKind::Spi3Wire || spi3Wire[0] != 0);
}

std::uint32_t BusLimits::fastestClockHz(BusKind bus) const {
    const int cycle = minimumsOn(bus)[0];
    return static_cast<std::uint32_t>(1'000'000'000 / (cycle != 0 ? cycle : 300));
}

void Chip::index() {
    ram.columns = (ram.pagesAlongSegments ? commons : segments) / ram.dotsAcross;
    ram.rows = (ram.pagesAlongSegments ? segments : commons) / ram.dotsDown;
    // What a chip with no command for these does.
    resetRegisters[Reg::ColumnEnd] = static_cast<Byte>(ram.columns - 1);
    resetRegisters[Reg::RowEnd] = static_cast<Byte>(ram.rows - 1);
    resetRegisters[Reg::MasterCurrent] = 15;
    resetRegisters[Reg::SecondPrechargeOn] = 1;
    resetRegisters[Reg::AreaRows] = static_cast<Byte>(commons);

    Byte number = 0;
    for (const Command& command : commands) {
        ++number;
        longestCommand = std::max(longestCommand, command.pattern.size());
        for (const Byte opcode : command.opcodes())
            numbersByOpcode[opcode] = number;
        for (const Field& field : command.fields) {
            resetRegisters[field.reg] = field.reset;
            greyEntries += field.reg >= Reg::Grey1;
            if (!has(field.reg))
                numbersByRegister[static_cast<Byte>(field.reg)] = number;
            if (field.reg == Reg::ScrollInterval && field.unit == Unit::Frames)
                for (const Choice& frames : field.choices)
                    drive.scrollFrames[frames.code] = frames.count;
        }
    }
    framing.opensRam = commandWith(Effect::WriteRam) != nullptr;
    addressing.windows = has(Reg::ColumnStart);
    addressing.pageCommands = has(Reg::Page);
    addressing.columnMask = static_cast<int>(std::bit_ceil(static_cast<unsigned>(ram.columns))) - 1;
}

const Command* Chip::commandNamed(std::string_view wanted) const {
    const auto found = std::ranges::find(commands, wanted, &Command::name);
    return found == commands.end() ? nullptr : &*found;
}

const Command* Chip::commandWith(Effect effect) const {
    const auto found = std::ranges::find(commands, effect, &Command::effect);
    return found == commands.end() || effect == Effect::None ? nullptr : &*found;
}

std::vector<Byte> Chip::bytesSetting(Reg reg, const Registers& registers) const {
    return has(reg) ? commandSetting(reg)->encode(registers) : std::vector<Byte>();
}

std::vector<Byte> Chip::bytesSetting(Reg reg, Byte code) const {
    return bytesSetting(reg, resetRegisters.with(reg, code));
}

std::vector<Byte> Chip::bytesFor(Effect effect) const {
    const Command* command = commandWith(effect);
    return command ? command->pattern : std::vector<Byte>();
}

std::vector<Byte> Chip::bytesForKey(Byte key) const {
    if (has(Reg::LockCode))
        return bytesSetting(Reg::LockCode, key);
    return key == code::lock || key == code::unlock ? bytesSetting(Reg::Locked, key == code::lock)
                                                    : std::vector<Byte>();
}

bool Chip::answersAt(const Bus& bus, Byte address) const {
    return limits.hasBus(BusKind::I2c) && oledlab::answersAt(bus, address);
}

CellFormat Chip::cellFormat(const Registers& registers, const Bus& bus) const {
    const int colourDepth = registers[Reg::ColourDepth];
    const int width = bus.isSpi() ? 0 : registers[Reg::BusWidth];
    if ((width & 1) == 0)
        return ram.formats[static_cast<std::size_t>(colourDepth)];
    if (colourDepth < 2)
        return CellFormat::Word65k;
    if (width == 3)
        return CellFormat::Word262k;
    return colourDepth == 2 ? CellFormat::Words262k : CellFormat::Words262kFormat2;
}

const Chip* chipNamed(std::string_view name) {
    for (const Chip* chip : allChips())
        if (canonicalName(chip->name) == canonicalName(name))
            return chip;
    return nullptr;
}

std::vector<const Chip*> relativesOf(const Chip& chip) {
    std::vector<const Chip*> relatives = allChips();
    std::erase_if(relatives,
                  [&](const Chip* other) { return other == &chip || other->ram.hasPages() != chip.ram.hasPages(); });
    return relatives;
}

} // namespace oledlab
