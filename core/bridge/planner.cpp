#include "bridge/planner.h"

#include "bridge/ram_areas.h"
#include "chip/settings.h"
#include "graphics/draw/frame.h"

namespace oledlab {
namespace {

/// Commands whose place in the order matters, so that they are not sent with the rest.
bool isOrdered(const Command& command) {
    return command.topic == Topic::Action || command.topic == Topic::Scrolling || command.effect == Effect::Lock ||
           command.field(Reg::Display) != nullptr;
}

bool differIn(const Command& command, const Registers& a, const Registers& b) {
    return std::any_of(command.fields.begin(), command.fields.end(),
                       [&](const Field& field) { return a[field.reg] != b[field.reg]; });
}

/// The shortest command that gives `command`'s fields their wanted values.
std::vector<Byte> shortestForm(const Chip& chip, const Command& command, const Registers& wanted) {
    const bool isLinear = command.field(Reg::Grey1) != nullptr && !differIn(command, wanted, chip.resetRegisters);
    return isLinear ? chip.commandNamed("grey-linear")->pattern : command.encode(wanted);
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

    /// The SSD1309's lock takes the same two codes as the SSD1351's.
    void sendKey(Byte key) {
        addCommand(stream_, chip_, std::array{chip_.commandNamed("lock")->pattern[0], key});
        follow();
    }

    void send(const Command& command, const Registers& values) {
        if (now()[Reg::Locked])
            sendKey(code::unlock);
        if (command.extended && !now()[Reg::ExtendedOpen])
            sendKey(code::openExtended);
        addCommand(stream_, chip_, shortestForm(chip_, command, values));
        follow();
    }

    void bringInLine(const Command& command, const Registers& wanted) {
        if (differIn(command, now(), wanted))
            send(command, wanted);
    }

    void set(Reg reg, Byte value) {
        Registers wanted = now();
        wanted[reg] = value;
        bringInLine(*chip_.commandSetting(reg), wanted);
    }

    Stream finish(const Registers& wanted) {
        if (now()[Reg::ExtendedOpen] != wanted[Reg::ExtendedOpen]) {
            if (now()[Reg::Locked])
                sendKey(code::unlock);
            sendKey(wanted[Reg::ExtendedOpen] ? code::openExtended : code::closeExtended);
        }
        if (now()[Reg::Locked] != wanted[Reg::Locked])
            sendKey(wanted[Reg::Locked] ? code::lock : code::unlock);
        return std::move(stream_);
    }

    bool isScrollingAs(const Registers& wanted, const Ram& ram) const {
        for (int row = 0; row < chip_.ramRows(); ++row)
            for (int segment = 0; segment < chip_.segments; ++segment)
                if (!panel_.knows(row, segment))
                    return false;
        return scrollAlike(chip_, now(), wanted) && sameButForScrolling(chip_, wanted, panel_.ram(), ram);
    }

    /// The set-up that is in force goes last; the other is sent only for the fields that it alone has.
    void setUpScroll(const Registers& wanted) {
        if (const Command* area = chip_.commandSetting(Reg::AreaRows))
            bringInLine(*area, wanted);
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
        // What a window costs in cells, with the gaps between commands and data.
        const int overhead = chip_.colour ? 6 : 10;
        const std::vector<RamArea> areas = coverCells(chip_, overhead, [&](int row, int segment) {
            for (int plane = 0; plane < chip_.planes(); ++plane)
                if (panel_.ram().cells(plane, row)[segment] != ram.cells(plane, row)[segment])
                    return true;
            return !panel_.knows(row, segment);
        });
        if (areas.empty())
            return;

        Registers writing = wanted;
        if (chip_.colour) {
            writing[Reg::ColourDepth] = depthFor(areas, ram, wanted[Reg::ColourDepth]);
            if (now()[Reg::Display] == code::off && !now()[Reg::Regulator]) { // RAM is shut off in deep sleep.
                set(Reg::Regulator, 1);
                stream_.addWait(std::chrono::milliseconds(1));
            }
        } else if (wanted[Reg::AddressMode] >= code::page) {
            writing[Reg::AddressMode] = code::horizontal;
        }
        bringInLine(*chip_.commandSetting(Reg::AddressMode), writing);
        bringInLine(*chip_.commandSetting(Reg::SegmentRemap), writing);
        for (const RamArea& area : areas)
            writeArea(area, ram);
    }

    /// Two bytes a pixel where they can say it all, and save more than the change of depth costs.
    static Byte depthFor(const std::vector<RamArea>& areas, const Ram& ram, Byte wanted) {
        constexpr Byte depth65k = 0, depth262k = 2;
        const auto needsSixBits = [](Byte level) { return widen5(level >> 1) != level; };
        int cells = 0;
        for (const RamArea& area : areas) {
            cells += cellsIn(area);
            for (int row = area.firstRow; row <= area.lastRow; ++row)
                for (const Byte* levels : {ram.cells(0, row), ram.cells(2, row)})
                    if (std::any_of(levels + area.firstSegment, levels + area.lastSegment + 1, needsSixBits))
                        return std::max(wanted, depth262k);
        }
        return wanted >= depth262k && cells > 16 ? depth65k : wanted;
    }

    void writeArea(const RamArea& area, const Ram& ram) {
        const int oneEdge = remapped(chip_, now(), area.firstSegment);
        const int otherEdge = remapped(chip_, now(), area.lastSegment);
        Registers window = now();
        window[Reg::ColumnStart] = static_cast<Byte>(std::min(oneEdge, otherEdge));
        window[Reg::ColumnEnd] = static_cast<Byte>(std::max(oneEdge, otherEdge));
        window[Reg::RowStart] = static_cast<Byte>(area.firstRow);
        window[Reg::RowEnd] = static_cast<Byte>(area.lastRow);
        send(*chip_.commandSetting(Reg::ColumnStart), window);
        send(*chip_.commandSetting(Reg::RowStart), window);
        if (chip_.colour)
            send(*chip_.commandNamed("write-ram"), window);

        const PixelFormat format = pixelFormat(window, {BusKind::Spi});
        const int firstPlane = window[Reg::ColourSwap] ? 0 : 2;
        std::vector<Byte> bytes;
        Pointer at{window[Reg::ColumnStart], area.firstRow};
        for (int left = cellsIn(area); left > 0; --left, at.advance(chip_, window, 1)) {
            const auto cell = [&](int plane) { return ram.cells(plane, at.row)[remapped(chip_, window, at.column)]; };
            if (!chip_.colour) {
                bytes.push_back(cell(0));
                continue;
            }
            const auto pixel = [&] { return Pixel{cell(firstPlane), cell(1), cell(2 - firstPlane)}; };
            PixelLatch latch;
            do
                bytes.push_back(static_cast<Byte>(latch.send(format, pixel)));
            while (!latch.isEmpty());
        }
        add(EventKind::Data, bytes);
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
    const auto add = [&](const Command& command) {
        addCommand(stream, chip, shortestForm(chip, command, chip.resetRegisters));
    };
    const Command* const lock = chip.commandNamed("lock");
    const auto addKey = [&](Byte key) { addCommand(stream, chip, std::array{lock->pattern[0], key}); };

    // A command that was cut short takes up to seven more bytes as its arguments.
    for (int count = chip.colour ? 0 : 7; count > 0; --count)
        add(*chip.commandNamed("nop"));
    if (lock != nullptr)
        addKey(code::unlock);
    if (chip.colour)
        addKey(code::openExtended);
    add(*chip.commandSetting(Reg::Display));
    add(*chip.commandSetting(Reg::Scrolling));
    for (auto command = chip.commands.rbegin(); command != chip.commands.rend(); ++command)
        if (!isOrdered(*command) || command->field(Reg::AreaRows) != nullptr)
            add(*command);
    if (chip.colour)
        addKey(code::closeExtended);
    for (const Reg pointer : {Reg::Page, Reg::ColumnLow, Reg::ColumnHigh})
        if (const Command* command = chip.commandSetting(pointer))
            add(*command);
    return stream;
}

} // namespace oledlab
