#include "bridge/planner.h"

#include "bridge/ram_areas.h"
#include "chip/ram_writer.h"
#include "chip/settings.h"

namespace oledlab {
namespace {

/// Commands whose place in the order matters, so that they are not sent with the rest.
bool isOrdered(const Command& command) {
    return command.topic == Topic::Action || command.topic == Topic::Scrolling || command.effect == Effect::Lock ||
           command.field(Reg::Display) != nullptr;
}

/// Builds a stream, and follows its effect on a copy of the mirror.
class Planner {
public:
    explicit Planner(const Mirror& panel) : panel_(panel), chip_(panel.chip()) {
        add(EventKind::Command, panel.missingArguments());
    }

    Stream update(const Registers& wanted, const Ram& ram) {
        // Nothing but a reset takes a scroll set-up back.
        if (wanted[Reg::ScrollSetup] == code::noSetup && now()[Reg::ScrollSetup] != code::noSetup) {
            stream_.addReset();
            follow();
        }
        // A supply is only switched while the display is off.
        if (wanted[Reg::Display] == code::off || wanted[Reg::ChargePump] != now()[Reg::ChargePump] ||
            wanted[Reg::Converter] != now()[Reg::Converter])
            set(Reg::Display, code::off);
        // RAM and the set-up may not be touched during a scroll (SSD1305 sections 10.2.1 to 10.2.4).
        if (now()[Reg::Scrolling] && !isScrollingAs(wanted, ram))
            set(Reg::Scrolling, 0);
        if (!now()[Reg::Scrolling])
            writeRam(wanted, ram);

        // Last to first, which puts the window back before the addressing mode: page mode has no window.
        for (auto command = chip_.commands.rbegin(); command != chip_.commands.rend(); ++command)
            if (!isOrdered(*command))
                bringInLine(*command, wanted);
        setUpScroll(wanted);
        set(Reg::Display, wanted[Reg::Display]);
        set(Reg::Scrolling, wanted[Reg::Scrolling]);
        return finish(wanted);
    }

    Stream display(Byte state) {
        const Registers before = now();
        set(Reg::Display, state);
        return finish(before);
    }

private:
    const Registers& now() const { return panel_.registers(); }

    void follow() {
        for (; followed_ < stream_.size(); ++followed_)
            panel_.apply(stream_[followed_]);
    }

    void add(EventKind kind, Bytes bytes) {
        stream_.add(kind, bytes);
        follow();
    }

    void sendKey(Byte key) {
        addCommand(stream_, chip_, chip_.bytesForKey(key));
        follow();
    }

    void unlock() {
        if (now()[Reg::Locked])
            sendKey(code::unlock);
    }

    void send(const Command& command, const Registers& values) {
        unlock();
        if (command.extended && !now()[Reg::ExtendedOpen])
            sendKey(code::openExtended);
        for (const std::vector<Byte>& bytes : commandsToSet(chip_, command, values))
            addCommand(stream_, chip_, bytes);
        follow();
    }

    void bringInLine(const Command& command, const Registers& wanted) {
        if (differIn(command, now(), wanted) || isInForce({&command}, now()) != isInForce({&command}, wanted))
            send(command, wanted);
    }

    void bringInLine(Reg reg, const Registers& wanted) {
        if (const Command* command = chip_.commandSetting(reg))
            bringInLine(*command, wanted);
    }

    void set(Reg reg, Byte value) { bringInLine(reg, now().with(reg, value)); }

    Stream finish(const Registers& wanted) {
        if (now()[Reg::ExtendedOpen] != wanted[Reg::ExtendedOpen]) {
            unlock();
            sendKey(wanted[Reg::ExtendedOpen] ? code::openExtended : code::closeExtended);
        }
        if (now()[Reg::Locked] != wanted[Reg::Locked])
            sendKey(wanted[Reg::Locked] ? code::lock : code::unlock);
        return std::move(stream_);
    }

    bool knows(Pointer stored) const {
        const int x = stored.column * chip_.ram.dotsAcross, y = stored.row * chip_.ram.dotsDown;
        return panel_.knows({x, y}) && panel_.knows({x + chip_.ram.dotsAcross - 1, y});
    }

    bool isScrollingAs(const Registers& wanted, const Ram& ram) const {
        bool known = true;
        chip_.ram.cells().forEachDot([&](int column, int row) { known = known && knows({column, row}); });
        return known && scrollAlike(chip_, now(), wanted) && sameButForScrolling(chip_, wanted, panel_.ram(), ram);
    }

    /// The set-up that is in force goes last; the other is sent only for the fields that it alone has.
    void setUpScroll(const Registers& wanted) {
        bringInLine(Reg::AreaRows, wanted);
        const auto inForce = std::find_if(chip_.commands.begin(), chip_.commands.end(), [&](const Command& each) {
            return each.effect == Effect::ScrollSetup && isInForce({&each}, wanted);
        });
        if (inForce == chip_.commands.end())
            return;
        Registers after = now();
        inForce->decode(inForce->encode(wanted), after);
        for (const Command& other : chip_.commands)
            if (other.effect == Effect::ScrollSetup && differIn(other, after, wanted))
                send(other, wanted);
        if (differIn(*inForce, now(), wanted) || !isInForce({&*inForce}, now()))
            send(*inForce, wanted);
    }

    void writeRam(const Registers& wanted, const Ram& ram) {
        // What a window costs in cells, with the gaps between commands and data. With no remap, an address is a place.
        const int overhead = chip_.ram.hasColour() ? 6 : 10;
        const Registers plain;
        const std::vector<Box> areas = coverCells(chip_.ram.cells(), overhead, [&](int column, int row) {
            return !knows({column, row}) || panel_.ram().cell(plain, {column, row}) != ram.cell(plain, {column, row});
        });
        if (areas.empty())
            return;
        if (chip_.ram.sleepShutsRam && now()[Reg::Display] == code::off && !now()[Reg::Regulator]) {
            set(Reg::Regulator, 1);
            stream_.addWait(std::chrono::milliseconds(1));
        }
        Registers writing = wanted.with(Reg::ColourDepth, depthFor(areas, ram, wanted));
        if (wanted[Reg::AddressMode] >= code::page)
            writing[Reg::AddressMode] = code::horizontal;
        bringInLine(Reg::AddressMode, writing);
        bringInLine(Reg::SegmentRemap, writing);
        unlock();
        RamWriter writer(stream_, chip_, now(), {BusKind::Spi});
        for (const Box& area : areas)
            writer.write(remapped(chip_, now(), area), [&](Pointer at) { return ram.cell(now(), at); });
        follow();
    }

    /// The depth that can say these cells in the fewest bytes, counting what a change of depth costs.
    Byte depthFor(const std::vector<Box>& areas, const Ram& ram, const Registers& wanted) const {
        constexpr int changeCost = 16;
        std::pair best{INT32_MAX, wanted[Reg::ColourDepth]};
        for (Byte depth = 0; chip_.has(Reg::ColourDepth) && depth < 4; ++depth) {
            const CellFormat format = chip_.ram.formats[depth];
            const CellShape shape = shapeOf(format);
            int cost = depth == wanted[Reg::ColourDepth] ? 0 : changeCost + 1;
            bool fits = true;
            for (const Box& area : areas) {
                cost += area.area() * static_cast<int>(transfersPerCell(format));
                remapped(chip_, wanted, area).forEachDot([&](int column, int row) {
                    fits = fits && shape.canSay(ram.cell(wanted, {column, row}));
                });
            }
            best = fits ? std::min(best, {cost, depth}) : best;
        }
        return best.second;
    }

    Mirror panel_;
    const Chip& chip_;
    Stream stream_;
    std::size_t followed_ = 0;
};

} // namespace

Stream planUpdate(const Mirror& panel, const Controller& target) {
    return Planner(panel).update(target.registers(), target.ram());
}

Stream planDisplay(const Mirror& panel, Byte state) {
    return Planner(panel).display(state);
}

Stream planSoftReset(const Chip& chip) {
    Stream stream;
    const auto add = [&](const std::vector<Byte>& bytes) { addCommand(stream, chip, bytes); };
    // A command that was cut short takes the next bytes with D/C low as its arguments.
    for (std::size_t count = chip.framing.lowCount(std::max<std::size_t>(chip.longestCommand, 8)); count > 1; --count)
        add(chip.bytesFor(Effect::Nothing));
    add(chip.bytesForKey(code::unlock));
    add(chip.bytesForKey(code::openExtended));
    for (const Reg first : {Reg::Display, Reg::Scrolling})
        add(chip.bytesSetting(first, chip.resetRegisters));
    for (auto command = chip.commands.rbegin(); command != chip.commands.rend(); ++command)
        if (!isOrdered(*command) || command->field(Reg::AreaRows) != nullptr)
            for (const std::vector<Byte>& bytes : commandsToSet(chip, *command, chip.resetRegisters))
                addCommand(stream, chip, bytes);
    add(chip.bytesForKey(code::closeExtended));
    add(pointerCommands(chip, {}));
    return stream;
}

} // namespace oledlab
