#include "chip/scan.h"

namespace oledlab {

int comPin(const Chip& chip, int line, bool interleaved, bool halvesSwapped) {
    const int half = chip.commons / 2;
    const int pin = interleaved ? line / 2 + half * (line % 2) : line;
    return halvesSwapped ? pin ^ half : pin;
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
    }
    return rows;
}

void segmentShades(const Controller& controller, int ramRow, int plane, std::span<Byte> shades) {
    const Registers& registers = controller.registers();
    if (controller.chip().colour) {
        const Byte mode = registers[Reg::DisplayMode];
        const Byte kept = mode == code::normal || mode == code::inverse ? greyLevels - 1 : 0;
        const Byte flipped = mode == code::allOn || mode == code::inverse ? greyLevels - 1 : 0;
        const Byte* cells = controller.ram().cells(plane, ramRow);
        for (std::size_t segment = 0; segment < shades.size(); ++segment)
            shades[segment] = (cells[segment] & kept) ^ flipped;
        return;
    }

    const int page = ramRow / 8;
    const bool banked = registers[Reg::AreaColour] == code::areaColourOn && page < 2; // SSD1305 section 8.8
    const Byte* cells = controller.ram().cells(0, page);
    for (std::size_t segment = 0; segment < shades.size(); ++segment) {
        const bool lit = registers[Reg::AllOn] || (cells[segment] >> ramRow % 8 & 1) != registers[Reg::Inverse];
        if (!lit)
            shades[segment] = shade::dark;
        else if (banked)
            shades[segment] = static_cast<Byte>(
                shade::colourA + registers[Reg::Bank1 + (16 * page + std::min(static_cast<int>(segment) / 8, 15))]);
        else
            shades[segment] = shade::bank0;
    }
}

} // namespace oledlab
