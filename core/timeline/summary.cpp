#include "timeline/summary.h"

#include "chip/ram_writer.h"

namespace oledlab {
namespace {

bool leavesSetting(const Command& command) {
    switch (command.effect) {
    case Effect::None: return !command.fields.empty();
    case Effect::ScrollSetup:
    case Effect::Fade:
    case Effect::LinearGrey:
    case Effect::EnableGrey:
    case Effect::EndPartial: return true;
    default: return false;
    }
}

/// Since the last reset, oldest first.
std::vector<const Caption*> latestSettings(const Timeline& timeline, Position position) {
    const std::deque<TraceStep>& steps = timeline.steps();
    std::vector<const Caption*> latest;
    auto step = std::ranges::upper_bound(steps, position, {}, &TraceStep::end);
    while (step != steps.begin()) {
        const Caption& caption = timeline.captions()[(--step)->caption];
        if (caption.kind == StepKind::Reset)
            break;
        const auto isSame = [&](const Caption* later) { return later->command == caption.command; };
        if (caption.command != nullptr && caption.outcome == Outcome::Applied && leavesSetting(*caption.command) &&
            std::ranges::none_of(latest, isSame))
            latest.push_back(&caption);
    }
    std::reverse(latest.begin(), latest.end());
    return latest;
}

/// The least box that holds every cell that has been written. The rest of RAM is left as noise, so that the
/// checker judges the firmware's picture and nothing more.
Box writtenCells(const Controller& state) {
    Box written;
    state.chip().ram.cells().forEachDot([&](int column, int row) {
        if (state.ram().writer(state.registers(), {column, row}) != 0)
            written = written | Box{column, row, 1, 1};
    });
    return written;
}

CellSource cellsHeldBy(const Controller& state) {
    return [&state](Pointer at) { return state.ram().cell(state.registers(), at); };
}

/// Leaves the window as the state has it.
void restoreRam(Stream& stream, const Controller& state) {
    const Chip& chip = state.chip();
    RamWriter writer(stream, chip, withWindow(state.registers(), chip.ram.cells()), state.bus());
    if (const Box written = writtenCells(state); !written.isEmpty())
        writer.write(written, cellsHeldBy(state));
    writer.setWindow(state.registers());
}

void restorePointer(Stream& stream, const Controller& state) {
    const Chip& chip = state.chip();
    const Registers& registers = state.registers();
    const Pointer start{registers[Reg::ColumnStart], registers[Reg::RowStart]};
    if (!chip.addressing.pageCommands) {
        // The pointer leaves the start of the window only by passing over cells.
        int count = 0;
        for (Pointer at = start; at != state.pointer() && count < (chip.addressing.columnMask + 1) * chip.ram.rows;
             ++count)
            at.advance(chip, registers, 1);
        RamWriter(stream, chip, registers, state.bus()).send(start, count, cellsHeldBy(state));
    } else if (state.pointer() != start || !usesWindow(chip, registers)) {
        addCommand(stream, chip, pointerCommands(chip, state.pointer()));
    }
}

} // namespace

Stream summaryOf(const Timeline& timeline, Position position, const Controller& state) {
    const Chip& chip = state.chip();
    const Registers& registers = state.registers();
    const std::vector<const Caption*> settings = latestSettings(timeline, position);
    // The display comes on once RAM is written, and RAM cannot be written in deep sleep.
    const auto comesAfterRam = [&](const Caption* setting) {
        return setting->command->field(Reg::Display) != nullptr ||
               (setting->command->field(Reg::Regulator) != nullptr && !registers[Reg::Regulator]);
    };
    const auto isExtended = [](const Caption* setting) { return setting->command->extended; };
    const bool needsExtended = registers[Reg::ExtendedOpen] || std::ranges::any_of(settings, isExtended);

    Stream stream;
    if (state.bus().kind != BusKind::Unstated)
        stream.addBus({state.bus().kind, state.bus().i2cAddress, 0});
    stream.addReset();
    if (needsExtended)
        addCommand(stream, chip, chip.bytesForKey(code::openExtended));
    for (const Caption* setting : settings)
        if (!comesAfterRam(setting))
            addCommand(stream, chip, setting->sent);
    restoreRam(stream, state);
    for (const Caption* setting : settings)
        if (comesAfterRam(setting))
            addCommand(stream, chip, setting->sent);
    if (registers[Reg::Scrolling])
        addCommand(stream, chip, chip.bytesSetting(Reg::Scrolling, registers));
    if (needsExtended && !registers[Reg::ExtendedOpen])
        addCommand(stream, chip, chip.bytesForKey(code::closeExtended));
    restorePointer(stream, state);
    if (registers[Reg::Locked])
        addCommand(stream, chip, chip.bytesForKey(code::lock));
    if (state.bus().clockHz != 0)
        stream.addBus(state.bus());
    return stream;
}

} // namespace oledlab
