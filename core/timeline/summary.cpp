#include "timeline/summary.h"

#include "base/numbers.h"
#include "base/words.h"
#include "graphics/draw/frame.h"

namespace oledlab {
namespace {

bool leavesSetting(const Command& command) {
    switch (command.effect) {
    case Effect::None: return !command.fields.empty();
    case Effect::ScrollSetup:
    case Effect::Fade:
    case Effect::LinearGrey: return true;
    default: return false;
    }
}

/// Since the last reset, oldest first.
std::vector<const Caption*> latestSettings(const Timeline& timeline, Position position) {
    const std::deque<TraceStep>& steps = timeline.steps();
    std::vector<const Caption*> latest;
    auto step =
        std::partition_point(steps.begin(), steps.end(), [&](const TraceStep& each) { return each.end <= position; });
    while (step != steps.begin()) {
        const Caption& caption = timeline.captions()[(--step)->caption];
        if (caption.kind == StepKind::Reset)
            break;
        const auto isSame = [&](const Caption* later) { return later->command == caption.command; };
        if (caption.command != nullptr && caption.outcome == Outcome::Applied && leavesSetting(*caption.command) &&
            std::none_of(latest.begin(), latest.end(), isSame))
            latest.push_back(&caption);
    }
    std::reverse(latest.begin(), latest.end());
    return latest;
}

void addAsSent(Stream& stream, const Chip& chip, const Caption& caption) {
    std::vector<Byte> bytes;
    for (const std::string_view hex : split(caption.bytes, ' '))
        bytes.push_back(static_cast<Byte>(parseHex(hex).value_or(0)));
    addCommand(stream, chip, bytes);
}

void addSetting(Stream& stream, const Chip& chip, Reg reg, Byte code) {
    Registers registers = chip.resetRegisters;
    registers[reg] = code;
    addCommand(stream, chip, chip.commandSetting(reg)->encode(registers));
}

/// Sends again what RAM holds, from `pointer` on through a window, for `count` cells.
void rewrite(Stream& stream, const Controller& state, const Registers& window, Pointer pointer, int count) {
    const Chip& chip = state.chip();
    const auto nextCell = [&] {
        const int segment = remapped(chip, window, pointer.column);
        Pixel cell{};
        for (int field = 0; field < chip.planes(); ++field)
            cell[static_cast<std::size_t>(field)] =
                state.ram().cells(!chip.colour || window[Reg::ColourSwap] ? field : 2 - field, pointer.row)[segment];
        pointer.advance(chip, window, 1);
        --count;
        return cell;
    };
    const PixelFormat format = pixelFormat(window, state.bus());
    PixelLatch latch;
    std::vector<Word> transfers;
    while (count > 0 || !latch.isEmpty())
        transfers.push_back(chip.colour ? latch.send(format, nextCell) : nextCell()[0]);
    if (chip.colour)
        addCommand(stream, chip, chip.commandNamed("write-ram")->pattern);
    if (!chip.colour || travelsAsBytes(format))
        stream.add(EventKind::Data, std::vector<Byte>(transfers.begin(), transfers.end()));
    else
        stream.addWords(transfers);
}

/// The registers with the least window that holds every cell that has been written. The rest of RAM is left as
/// noise, so that the checker judges the firmware's picture and nothing more.
std::optional<Registers> writtenWindow(const Controller& state) {
    const Chip& chip = state.chip();
    Pointer first{chip.segments, chip.ramRows()};
    Pointer last{-1, -1};
    for (int row = 0; row < chip.ramRows(); ++row) {
        for (int column = 0; column < chip.segments; ++column) {
            if (state.ram().writer(row, remapped(chip, state.registers(), column)) != 0) {
                first = {std::min(first.column, column), std::min(first.row, row)};
                last = {std::max(last.column, column), row};
            }
        }
    }
    Registers window = state.registers();
    window[Reg::ColumnStart] = static_cast<Byte>(first.column);
    window[Reg::ColumnEnd] = static_cast<Byte>(last.column);
    window[Reg::RowStart] = static_cast<Byte>(first.row);
    window[Reg::RowEnd] = static_cast<Byte>(last.row);
    return last.row < 0 ? std::nullopt : std::optional(window);
}

void moveWindow(Stream& stream, const Chip& chip, const Registers& from, const Registers& to) {
    for (const Reg start : {Reg::ColumnStart, Reg::RowStart})
        if (const Command* command = chip.commandSetting(start); command->encode(from) != command->encode(to))
            addCommand(stream, chip, command->encode(to));
}

void movePointer(Stream& stream, const Chip& chip, const Pointer& to) {
    addSetting(stream, chip, Reg::Page, static_cast<Byte>(to.row));
    addSetting(stream, chip, Reg::ColumnLow, static_cast<Byte>(to.column & 0xF));
    addSetting(stream, chip, Reg::ColumnHigh, static_cast<Byte>(to.column >> 4));
}

/// Leaves the window as the state has it.
void restoreRam(Stream& stream, const Controller& state) {
    const Chip& chip = state.chip();
    Registers window = chip.resetRegisters;
    if (const std::optional<Registers> written = writtenWindow(state)) {
        const Pointer first{(*written)[Reg::ColumnStart], (*written)[Reg::RowStart]};
        const int columns = (*written)[Reg::ColumnEnd] - first.column + 1;
        const int lastRow = (*written)[Reg::RowEnd];
        if (state.registers()[Reg::AddressMode] < code::page) {
            moveWindow(stream, chip, std::exchange(window, *written), *written);
            rewrite(stream, state, *written, first, columns * (lastRow - first.row + 1));
        } else {
            for (Pointer start = first; start.row <= lastRow; ++start.row) {
                movePointer(stream, chip, start);
                rewrite(stream, state, *written, start, columns);
            }
        }
    }
    moveWindow(stream, chip, window, state.registers());
}

void restorePointer(Stream& stream, const Controller& state) {
    const Chip& chip = state.chip();
    const Registers& registers = state.registers();
    const Pointer start{registers[Reg::ColumnStart], registers[Reg::RowStart]};
    if (chip.colour) {
        // Its pointer leaves the start of the window only by passing over pixels.
        int count = 0;
        for (Pointer at = start; at != state.pointer() && count < chip.segments * chip.ramRows(); ++count)
            at.advance(chip, registers, 1);
        rewrite(stream, state, registers, start, count);
    } else if (state.pointer() != start || registers[Reg::AddressMode] >= code::page) {
        movePointer(stream, chip, state.pointer());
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
    const bool needsExtended =
        registers[Reg::ExtendedOpen] ||
        std::any_of(settings.begin(), settings.end(), [](const Caption* each) { return each->command->extended; });

    Stream stream;
    if (state.bus().kind != BusKind::Unstated)
        stream.addBus({state.bus().kind, state.bus().i2cAddress, 0});
    stream.addReset();
    if (needsExtended)
        addSetting(stream, chip, Reg::LockCode, code::openExtended);
    for (const Caption* setting : settings)
        if (!comesAfterRam(setting))
            addAsSent(stream, chip, *setting);
    restoreRam(stream, state);
    for (const Caption* setting : settings)
        if (comesAfterRam(setting))
            addAsSent(stream, chip, *setting);
    if (registers[Reg::Scrolling])
        addSetting(stream, chip, Reg::Scrolling, registers[Reg::Scrolling]);
    if (needsExtended && !registers[Reg::ExtendedOpen])
        addSetting(stream, chip, Reg::LockCode, code::closeExtended);
    restorePointer(stream, state);
    if (registers[Reg::Locked] && chip.has(Reg::LockCode))
        addSetting(stream, chip, Reg::LockCode, code::lock);
    else if (registers[Reg::Locked])
        addSetting(stream, chip, Reg::Locked, 1);
    if (state.bus().clockHz != 0)
        stream.addBus(state.bus());
    return stream;
}

} // namespace oledlab
