#pragma once

#include "chip/controller.h"

/// What the chip puts on its COM and SEG pins.
namespace oledlab {

struct ScannedRow {
    int step = -1;   ///< Its place in the frame; -1 for a pin that is never selected.
    int ramRow = -1; ///< In dots, not pages. Where pages lie along the SEG pins, it is a column address.

    bool isDriven() const { return step >= 0; }
};

/// The pin that a scan line reaches (SSD1305 table 10-3, SSD1351 figure 10-4).
int comPin(const Chip& chip, int line, bool interleaved, bool halvesSwapped);

/// By COM pin, whether or not the display is on (SSD1305 tables 10-1 and 10-2).
std::vector<ScannedRow> scanRows(const Controller& controller);

/// Whether a partial display keeps a row dark. That it counts rows of RAM, and not steps of the scan, is inferred.
inline bool isLeftOut(const Registers& registers, int ramRow) {
    return registers[Reg::Partial] &&
           (ramRow < registers[Reg::PartialFirstRow] || ramRow > registers[Reg::PartialLastRow]);
}

/// The dot of RAM that a SEG pin shows while a row is scanned.
inline RamDot dotBehind(const Chip& chip, const Registers& registers, int segment, int ramRow) {
    if (chip.ram.remapActsAtOnce && registers[Reg::SegmentRemap])
        segment = chip.segments - 1 - segment;
    return chip.ram.pagesAlongSegments ? RamDot{ramRow, segment} : RamDot{segment, ramRow};
}

/// The shades (see drive.h) of the SEG pins from `firstSegment` up, while a RAM row is scanned.
void segmentShades(const Controller& controller, int ramRow, int plane, int firstSegment, std::span<Byte> shades);

} // namespace oledlab
