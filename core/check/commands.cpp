// The datasheets' limits on values and on the order of commands.
#include "check/commands.h"

#include "base/numbers.h"
#include "bus/names.h"
#include "check/rules.h"
#include "chip/drive.h"
#include "chip/grey_table.h"
#include "chip/scan.h"
#include "chip/settings.h"
#include "panel/glass.h"
#include "script/named.h"

#include <fmt/core.h>

namespace oledlab::checking {
using namespace std::chrono_literals;

namespace {

/// What an argument was probably meant to be, if its hex digits make sense in another base.
std::string baseSlip(const Command& command, std::size_t index, Byte byte) {
    const int high = byte >> 4, low = byte & 0xF;
    if (high == 1 && low <= 1 && command.lists(index, static_cast<Byte>(2 + low)))
        return fmt::format(" If binary {:02X} was meant, send {:02X}.", byte, 2 + low);
    if (command.field(Reg::Multiplex) && command.lists(index, static_cast<Byte>(byte - 1)))
        return fmt::format(" For {} rows, send {:02X}.", byte, byte - 1);
    return {};
}

} // namespace

Findings CommandRules::run() {
    StepReader reader(chip_, [&](const Step& step) {
        visit(step, reader.decoder().registers(), reader.bus());
        registers_ = reader.decoder().registers();
    });
    subject_.replay([&](const Event& event) {
        reader.feed(event);
        if (event.kind == EventKind::ReadData)
            checkRead(event.line, reader.bus());
        if (event.kind == EventKind::Words && !chip_.has(Reg::BusWidth))
            tally_.add("pixel-format", 2, Severity::Warning, event.line, [&] {
                return fmt::format("Only the low 8 bits of each word are taken: oledlab models no wider bus on the "
                                   "{}. Send bytes.",
                                   chip_.name);
            });
    });
    reader.finish();
    if (firstLine_ != 0) {
        checkDarkWake();
        checkScrollArea(registers_);
        checkShown();
        checkTopPulse();
        checkLeftOut();
        checkFrameRate();
        checkDrive();
    }
    return tally_.take();
}

void CommandRules::visit(const Step& step, const Registers& after, const Bus& bus) {
    const Duration elapsed = step.time - std::exchange(time_, step.time);
    if (step.kind == StepKind::Wait)
        longestWait_ = std::max(longestWait_, elapsed);
    if (step.kind == StepKind::Wait && elapsed >= 500ms)
        checkDarkWake();
    if (step.kind == StepKind::Reset) {
        resetLine_ = step.line;
        shownSinceReset_ = false;
        setters_ = {};
        wakePlace_.reset();
        writtenInDark_ = 0;
        longestWait_ = {};
        darkWake_.reset();
    } else if (step.kind == StepKind::BusChange) {
        checkBus(step, bus);
    } else if (step.kind == StepKind::Wait && subject_.program.isDrawing(lastLine_)) {
        wakePlace_ = wakePlace_.value_or(step.begin);
    } else if (step.kind != StepKind::Wait && step.kind != StepKind::Unanswered) {
        if (firstLine_ == 0)
            checkStart(step);
        if (step.kind == StepKind::Command && step.outcome == Outcome::Applied)
            checkCommand(step, after);
        if (step.kind != StepKind::Command || step.writesRam())
            checkAccess(step, bus);
        lastLine_ = step.line;
    }
    if (isPowered(subject_.panel, after) && showing(chip_, after) != Showing::AllOff) {
        everOn_ = true;
        shownSinceReset_ = shownSinceReset_ || everWritten_;
        unshown_ = false;
    }
}

void CommandRules::checkBus(const Step& step, const Bus& bus) {
    if (!subject_.panel.limits.hasBus(bus.kind))
        warn("missing-bus", 0, step, [&] {
            std::vector<std::string> names;
            for (const BusName& each : busNames)
                if (subject_.panel.limits.hasBus(each.kind))
                    names.emplace_back(each.name);
            return fmt::format(
                "Nothing would arrive: the {} has this bus, but the module lacks the pin that selects it. Use {}.",
                chip_.name, alternatives(names));
        }).mayBeWrong = true;

    const std::uint32_t fastest = chip_.limits.fastestClockHz(bus.kind);
    if (bus.clockHz > fastest && chip_.limits.minimumsOn(bus.kind)[0] != 0 && !subject_.options.captured)
        warn("bus-timing", static_cast<int>(bus.kind), step,
             fmt::format("Bytes may be garbled: the clock is {}, and the {} is specified up to {:.3g} MHz on "
                         "this bus. Slow the clock.",
                         formatFrequency(bus.clockHz), chip_.name, fastest / 1e6));
}

/// SSD1305 sections 9.1 and 10.2.4.
void CommandRules::checkRead(std::uint32_t line, const Bus& bus) {
    if (!bus.isSpi() && !chip_.limits.readsRamOn(bus))
        tally_.add("stray-data", 3, Severity::Warning, line, [&] {
            return fmt::format("Nothing comes back: the {}'s RAM can be read only over a parallel bus. Keep a copy "
                               "of it in the firmware.",
                               chip_.name);
        });
    else if (registers_[Reg::Scrolling])
        tally_.add("scroll-active", 4, Severity::Warning, line, [&] {
            return fmt::format("What comes back may be wrong: RAM is read while it scrolls, which the datasheet "
                               "forbids. Send {} first.",
                               hexBytes(chip_.bytesFor(Effect::Scroll)));
        });
}

void CommandRules::checkAccess(const Step& step, const Bus& bus) {
    if (step.writesRam()) {
        scrollStopLine_ = 0;
        everWritten_ = unshown_ = true;
        writtenInDark_ += step.kind == StepKind::RamWrite ? step.transfers : 0;
    }
    if (step.kind == StepKind::Read && bus.isSpi())
        warn("stray-data", 2, step,
             "Nothing comes back: the chip cannot be read over SPI. Keep a copy of RAM in the firmware.");
    if (step.kind == StepKind::IgnoredData && chip_.ram.sleepShutsRam && !registers_[Reg::Regulator])
        warn("power-up", 1, step, [&] {
            return fmt::format("These pixels are lost: RAM is shut off in deep sleep. Send {} and wait 1 ms first.",
                               spell(Reg::Regulator, 1));
        });
    if (step.writesRam() && registers_[Reg::Scrolling])
        warn("scroll-active", 0, step, [&] {
            return fmt::format("The picture may be torn: RAM is written while it scrolls, which the datasheet "
                               "forbids. Send {} first, and start the scroll again afterwards.",
                               hexBytes(chip_.bytesFor(Effect::Scroll)));
        }).mayBeWrong = true;
}

void CommandRules::checkCommand(const Step& step, const Registers& after) {
    const Command& command = *step.command;
    if (command.topic == Topic::GreyTable)
        checkGreyTable(step, after);
    if (step.bytes.size() > 1 || command.effect == Effect::Page)
        checkValues(step, after);
    if (step.bytes == command.reserved)
        warn("invalid-value", step.bytes[0], step, [&] {
            return fmt::format("{} is reserved in {}, so what the chip does with it is not specified. {}",
                               subject_.spell(step.bytes), chip_.datasheet,
                               command.fields.empty() ? "Leave it out."
                                                      : "Send " + subject_.spell(command.pattern) + ".");
        });
    if (const Field* width = command.field(Reg::BusWidth);
        width && after[Reg::BusWidth] != 0 && subject_.panel.limits.dataLines == 8)
        warn("missing-bus", 1, step, [&] {
            return fmt::format("The colours would be garbled: this sets a bus of {} bits, and the module brings "
                               "out only D0 to D7. Send {}.",
                               width->spelling(after[Reg::BusWidth]),
                               subject_.spell(Reg::BusWidth, after.with(Reg::BusWidth, 0)));
        }).mayBeWrong = true;
    if (command.onLaterParts)

        tally_.add("later-part", step.bytes[0], Severity::Note, step.line, [&] {
            return fmt::format("Only the later parts that are sold as {} have {:02X} ({}). The model obeys it, and "
                               "an early part would run its arguments as commands.",
                               chip_.name, step.bytes[0], command.name);
        });
    if (command.enabledBy != Effect::None)
        awaitingEnable_ = step;
    else if (awaitingEnable_.command && (command.effect == awaitingEnable_.command->enabledBy ||
                                         command.effect == awaitingEnable_.command->undoneBy))
        awaitingEnable_ = {};
    if (command.topic != Topic::Action)
        for (const Field& field : command.fields)
            setters_[static_cast<std::size_t>(field.reg)] = Setter::of(step, field);
    checkScrolling(step, after);

    checkWake(step, after);
}

void CommandRules::checkValues(const Step& step, const Registers& after) {
    const Command& command = *step.command;
    for (std::size_t index = 1; index < step.bytes.size(); ++index) {
        const Byte byte = step.bytes[index];
        // Bits that the chip ignores matter only where they show a slip of the author's.
        const Byte wrong = command.strayBits(index, byte);
        if (command.wrongBits(index, byte) != 0 || (wrong != 0 && !baseSlip(command, index, byte).empty())) {
            warn("reserved-bits", step.bytes[0], step, [&] {
                return fmt::format("In {}, the datasheet does not define {:02X}. The model reads it as {:02X} ({}); "
                                   "send that if it is what you want.{}",
                                   subject_.spell(step.bytes), byte, byte ^ wrong,
                                   describeCommand(chip_, command, step.bytes), baseSlip(command, index, byte));
            });
            return;
        }
    }
    for (const Field& field : command.fields) {
        const Byte value = after[field.reg];
        const bool isAllowed = field.allows(value) || field.reg == Reg::ScrollAmount;
        if (isAllowed && suitsOtherFields(command, field, after))
            continue;
        warn("invalid-value", step.bytes[0], step, [&] {
            return fmt::format("In {}, {} is {}, and what the {} does with that is not specified. Use {}.",
                               subject_.spell(step.bytes), Setting{&command, &field}.name(), field.spelling(value),
                               chip_.name,
                               isAllowed ? "a range that runs upwards and fits the RAM" : allowedValues(field));
        });
        return;
    }
}

bool CommandRules::suitsOtherFields(const Command& command, const Field& field, const Registers& after) const {
    if (field.reg == Reg::ColumnEnd || field.reg == Reg::RowEnd)
        return after[field.reg + -1] <= after[field.reg];
    if (command.topic != Topic::Scrolling && command.effect != Effect::Shift &&
        command.undoneBy != Effect::EndPartial && !command.draws())
        return true;
    const std::vector<Byte> valid = validCodes(chip_, field, after);
    return !field.choices.empty() || std::find(valid.begin(), valid.end(), after[field.reg]) != valid.end();
}

void CommandRules::checkGreyTable(const Step& step, const Registers& after) {
    const GreyLimits limits(chip_, *step.command);
    const GreyTable table = limits.tableOf(after);
    const auto fall = std::adjacent_find(table.begin(), table.end(), [&](int a, int b) { return b < a + limits.step; });
    if (fall != table.end())
        warn("grey-table", 0, step, [&] {
            const auto level = 1 + limits.step * (fall - table.begin());
            return fmt::format("Grey levels merge or cross: GS{} is {} clocks and GS{} is {}. Make each entry "
                               "{}larger than the one before, or send {} for the built-in table.",
                               level, fall[0], level + limits.step, fall[1],
                               limits.step > 1 ? fmt::format("at least {} ", limits.step) : "",
                               hexBytes(chip_.bytesFor(Effect::LinearGrey)));
        });
}

/// The table and the phases may come in either order, so only what they end as is judged.
void CommandRules::checkTopPulse() {
    if (!chip_.drive.pulseExceedsPhases)
        return;
    const Reg top = Reg::Grey1 + (chip_.greyEntries - 1);
    const Timing row = timing(chip_, registers_);
    const int phases = row.phase1Clocks + row.phase2Clocks;
    if (registers_[top] <= phases)
        tally_.add("grey-table", 2, Severity::Warning, std::max(setter(top).line, setter(Reg::Phase1).line),
                   fmt::format("The greys may be wrong: GS{0} is {1} clocks, and the datasheet wants more than the {2} "
                               "of phases 1 and 2 together. Make GS{0} at least {3}, or shorten the phases.",
                               fullShade(chip_), registers_[top], phases, phases + 1));
}

/// What a datasheet says must be sent.
void CommandRules::checkLeftOut() {
    for (const Setting& setting : settingsOf(chip_)) {
        const Field& field = *setting.field;
        if (everOn_ && !field.allows(field.reset) && !setter(field.reg).exists())
            tally_.add(
                "power-up", 4, Severity::Warning, firstLine_,
                fmt::format("The display may not light: after a reset, {} holds a reserved value. Send {} before AF.",
                            setting.name(), spell(field.reg, field.choices.at(0).code)));
    }
    if (scrollStopLine_ != 0)
        tally_.add("scroll-active", 5, Severity::Note, scrollStopLine_,
                   "The picture stays where the scroll left it. The datasheet wants RAM to be written again after "
                   "a stop.");
    if (const Command* waiting = awaitingEnable_.command)
        warn("grey-table", 1, awaitingEnable_,
             fmt::format("This table may not come into use: the datasheet wants {0} after it. The model uses "
                         "it at once. Send {0}.",
                         hexBytes(chip_.bytesFor(waiting->enabledBy))));
}

Findings checkCommands(const Subject& subject) {
    return CommandRules(subject).run();
}

} // namespace oledlab::checking
