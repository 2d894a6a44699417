#include "chip/scan.h"

namespace oledlab {

int comPin(const Chip& chip, int line, bool interleaved, bool halvesSwapped) {
    const int half = chip.commons / 2;
    const int pin = (interleaved ? line / 2 + half * (line % 2) : line) ^ (halvesSwapped ? half : 0);
    return chip.drive.padsNumberedAlternately ? 2 * (pin % half) + pin / half : pin;
}

std::vector<ScannedRow> scanRows(const Controller& controller) {
    const Chip& chip = controller.chip();
    const Registers& registers = controller.registers();
    const int wrap = chip.commons - 1;
    const int last = registers[Reg::Multiplex];
    const int offset = registers[Reg::Offset];
    const bool zoomed = registers[Reg::Zoom] && registers[Reg::ComInterleave];

    std::vector<ScannedRow> rows(static_cast<std::size_t>(chip.commons));
    for (int step = 0; step <= last; ++step) {
        const int line = (registers[Reg::ScanReversed] ? last - step + offset : step - offset) & wrap;
        const int row = ((zoomed ? step / 2 : step) + registers[Reg::StartLine]) & wrap;
        const int pin = comPin(chip, line, registers[Reg::ComInterleave], registers[Reg::ComSwap]);
        rows[static_cast<std::size_t>(pin)] = {step, controller.motion().scrolledRow(registers, row) & wrap};
        if (registers[Reg::DualCom]) // SSD1322 figure 10-7
            rows[static_cast<std::size_t>(pin ^ chip.commons / 2)] = rows[static_cast<std::size_t>(pin)];
    }
    return rows;
}

void segmentShades(const Controller& controller, int ramRow, int plane, int firstSegment, std::span<Byte> shades) {
    const Chip& chip = controller.chip();
    const Registers& registers = controller.registers();
    const Showing shown = isLeftOut(registers, ramRow) ? Showing::AllOff : showing(chip, registers);
    const Byte kept = shown == Showing::Ram || shown == Showing::Inverse ? fullShade(chip) : 0;
    const Byte flipped = shown == Showing::AllOn || shown == Showing::Inverse ? fullShade(chip) : 0;
    int segment = firstSegment;
    for (Byte& each : shades)
        each = (controller.ram().levelAt(plane, dotBehind(chip, registers, segment++, ramRow)) & kept) ^ flipped;

    if (registers[Reg::AreaColour] != code::areaColourOn || ramRow >= 16) // SSD1305 section 8.8
        return;
    segment = firstSegment;
    for (Byte& each : shades)
        each *= shade::colourA + registers[Reg::Bank1 + (16 * (ramRow / 8) + std::min(segment++ / 8, 15))];
}

} // namespace oledlab
