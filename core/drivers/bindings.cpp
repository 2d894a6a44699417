#include "drivers/bindings.h"

#include "chip/pointer.h"

#include <algorithm>

namespace oledlab {

namespace {

int numberOf(const NodeProperty& property, const NodeReader& node) {
    const PropertyCells cells = node.find(property.name);
    return cells && !cells->empty() ? cells->front()
           : property.fallback      ? *property.fallback
                                    : node.absent(property.name);
}

} // namespace

std::vector<std::vector<Byte>> NodeDriver::commands(const NodeReader& node) const {
    std::vector<std::vector<Byte>> sent;
    for (const DriverStep& step : steps) {
        std::vector<Byte> bytes = step.bytes;
        bool isGiven = false;
        for (const NodeProperty& property : step.properties) {
            const PropertyCells cells = node.find(property.name);
            isGiven |= cells.has_value();
            Byte& byte = bytes[static_cast<std::size_t>(property.bits.byte)];
            if (property.kind == NodeProperty::Kind::Flag) {
                byte ^= cells ? property.flips : 0;
            } else if (property.kind == NodeProperty::Kind::Table) {
                if (cells && cells->size() >= bytes.size() - 1)
                    std::transform(cells->begin(), cells->begin() + std::ssize(bytes) - 1, bytes.begin() + 1,
                                   [](int cell) { return static_cast<Byte>(cell); });
            } else {
                int value = (numberOf(property, node) - property.bias) & property.bits.mask();
                if (property.kind == NodeProperty::Kind::Option && contrastScale)
                    value = value * (numberOf(*contrastScale, node) & 0xFF) / 0xFF;
                byte |= static_cast<Byte>(value << property.bits.shift);
            }
        }
        if (isGiven || !step.onlyIfGiven)
            sent.push_back(std::move(bytes));
    }
    return sent;
}

std::vector<NodeProperty> NodeDriver::options() const {
    std::vector<NodeProperty> found;
    if (contrastScale)
        found.push_back(*contrastScale);
    for (const DriverStep& step : steps)
        std::ranges::copy_if(step.properties, std::back_inserter(found),
                             [](const NodeProperty& each) { return each.kind == NodeProperty::Kind::Option; });
    return found;
}

bool NodeDriver::reads(std::string_view property) const {
    return std::ranges::any_of(steps, [&](const DriverStep& step) {
        return std::ranges::count(step.properties, property, &NodeProperty::name) > 0;
    });
}

Registers registersForDrawing(const Chip& chip, Registers registers, bool lowNibbleFirst) {
    registers[Reg::AddressMode] = chip.addressing.windows ? code::horizontal : chip.resetRegisters[Reg::AddressMode];
    registers[Reg::BusWidth] = chip.resetRegisters[Reg::BusWidth];
    if (chip.ram.hasColour() && chip.cellFormat(registers) != CellFormat::Bytes65k)
        registers[Reg::ColourDepth] = chip.resetRegisters[Reg::ColourDepth];
    if (keepsDotOrder(chip, registers) == lowNibbleFirst)
        registers[Reg::NibbleRemap] ^= 1;
    return registers;
}

} // namespace oledlab
