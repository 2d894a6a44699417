#include "bridge/upright.h"

#include "chip/decoder.h"
#include "chip/pointer.h"
#include "chip/scan.h"

namespace oledlab {
namespace {

/// Whether each line of the glass shows the RAM row that a picture has there.
bool showsRowsInOrder(const Panel& panel, bool isReversed) {
    Controller controller(*panel.chip);
    for (const std::vector<Byte>& command : panel.init) {
        const std::size_t low = panel.chip->framing.lowCount(command.size());
        controller.apply({EventKind::Command, Bytes(command).first(low)});
        controller.apply({EventKind::Data, Bytes(command).subspan(low)});
    }
    const std::vector<ScannedRow> rows = scanRows(controller);
    for (int line = 0; line < panel.lineCount(); ++line)
        if (rows[static_cast<std::size_t>(panel.comAt(line))].ramRow !=
            (isReversed ? panel.lineCount() - 1 - line : line))
            return false;
    return true;
}

} // namespace

void setInInit(Panel& panel, Reg reg, int code) {
    const Chip& chip = *panel.chip;
    const Registers now = registersAfter(chip, panel.init);
    if (!chip.has(reg) || now[reg] == code)
        return;
    const auto setter = std::find_if(panel.init.rbegin(), panel.init.rend(), [&](const std::vector<Byte>& bytes) {
        return chip.commandFor(bytes[0])->field(reg) != nullptr;
    });
    const std::vector<Byte> bytes = chip.bytesSetting(reg, now.with(reg, code));
    if (setter != panel.init.rend())
        *setter = bytes;
    else // The last command may wake the display.
        panel.init.insert(panel.init.end() - (panel.init.empty() ? 0 : 1), bytes);
}

std::optional<Panel> withUprightInit(Panel panel) {
    const Chip& chip = *panel.chip;
    const Wiring wiring = panel.wiring;
    // A picture that is turned in RAM has its columns the other way round.
    const bool reversesLines = panel.isTurnedInRam() && chip.ram.pagesAlongSegments;
    const bool reversesSegments = panel.isTurnedInRam() && !reversesLines;
    setInInit(panel, Reg::SegmentRemap, wiring.segmentsDescend != reversesSegments);
    setInInit(panel, Reg::ScanReversed, wiring.linesDescend != reversesLines);
    setInInit(panel, Reg::ComInterleave, wiring.interleaved);
    setInInit(panel, Reg::ComSwap, wiring.halvesSwapped);
    if (chip.ram.hasColour())
        setInInit(panel, Reg::ColourSwap, !wiring.blueFirst);
    if (const Registers now = panel.ratedRegisters(); !keepsDotOrder(chip, now))
        setInInit(panel, Reg::NibbleRemap, !now[Reg::NibbleRemap]);

    const int offset = panel.ratedRegisters()[Reg::Offset];
    for (int tried = 0; tried < chip.commons; ++tried) {
        setInInit(panel, Reg::Offset, (offset + tried) % chip.commons);
        if (showsRowsInOrder(panel, reversesLines))
            return panel;
    }
    return std::nullopt;
}

} // namespace oledlab
