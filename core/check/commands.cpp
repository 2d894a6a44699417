// The datasheets' limits on values and on the order of commands.
#include "check/rules.h"

#include "base/numbers.h"
#include "bus/names.h"
#include "check/advice.h"
#include "chip/grey_table.h"
#include "chip/scan.h"
#include "chip/settings.h"
#include "script/named.h"
#include "script/raw.h"

#include <fmt/core.h>

#include <cmath>

namespace oledlab::checking {
namespace {

using namespace std::chrono_literals;

/// What an argument was probably meant to be, if its hex digits make sense in another base.
std::string baseSlip(const Command& command, std::size_t index, Byte byte) {
    const int high = byte >> 4, low = byte & 0xF;
    if (high == 1 && low <= 1 && command.lists(index, static_cast<Byte>(2 + low)))
        return fmt::format(" If binary {:02X} was meant, send {:02X}.", byte, 2 + low);
    if (command.field(Reg::Multiplex) && command.lists(index, static_cast<Byte>(byte - 1)))
        return fmt::format(" For {} rows, send {:02X}.", byte, byte - 1);
    return {};
}

class CommandRules {
public:
    explicit CommandRules(const Subject& subject)
        : subject_(subject), chip_(subject.chip), registers_(chip_.resetRegisters) {}

    Findings run() {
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
            checkLeftOut();
            advise();
        }
        return tally_.take();
    }

private:
    template <typename Message>
    Finding& warn(std::string_view rule, int key, const Step& step, Message message) {
        return tally_.add(rule, key, Severity::Warning, step.line, message);
    }

    std::string spell(Reg reg, Byte code) const { return subject_.spell(chip_.bytesSetting(reg, code)); }

    void visit(const Step& step, const Registers& after, const Bus& bus) {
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

    void checkStart(const Step& step) {
        firstLine_ = step.line;
        if (subject_.options.captured)
            return;
        if (resetLine_ == 0)
            warn("no-reset", 0, step, [] {
                return "The panel may start only some of the time: no reset pulse comes before the first byte. Add "
                       "`reset`, unless the module resets itself.";
            });
        if (step.time < chip_.limits.supplyWait)
            tally_.add("power-up", 0, Severity::Note, step.line, [&] {
                const auto wait =
                    std::chrono::duration_cast<std::chrono::milliseconds>(chip_.limits.supplyWait).count();
                return fmt::format("The {0} wants {1} ms between a stable supply and its first command. If this runs "
                                   "at power-on, add `wait {1}ms`.",
                                   chip_.name, wait);
            });
    }

    void checkBus(const Step& step, const Bus& bus) {
        if (!subject_.panel.limits.hasBus(bus.kind))
            warn("missing-bus", 0, step, [&] {
                std::vector<std::string> names;
                for (const BusName& each : busNames)
                    if (subject_.panel.limits.hasBus(each.kind))
                        names.emplace_back(each.name);
                return fmt::format(
                    "Nothing would arrive: the {} has this bus, but the module lacks the pin that chooses it. Use {}.",
                    chip_.name, alternatives(names));
            }).mayBeWrong = true;

        const std::uint32_t fastest = chip_.limits.fastestClockHz(bus.kind);
        if (bus.clockHz > fastest && chip_.limits.minimumsOn(bus.kind)[0] != 0 && !subject_.options.captured)
            warn("bus-timing", static_cast<int>(bus.kind), step, [&] {
                return fmt::format("Bytes may be garbled: the clock is {}, and the {} is specified up to {:.3g} MHz on "
                                   "this bus. Slow the clock.",
                                   formatFrequency(bus.clockHz), chip_.name, fastest / 1e6);
            });
    }

    /// SSD1305 sections 9.1 and 10.2.4.
    void checkRead(std::uint32_t line, const Bus& bus) {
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

    void checkAccess(const Step& step, const Bus& bus) {
        if (step.writesRam()) {
            scrollStopLine_ = 0;
            everWritten_ = unshown_ = true;
            writtenInDark_ += step.kind == StepKind::RamWrite ? step.transfers : 0;
        }
        if (step.kind == StepKind::Read && bus.isSpi())
            warn("stray-data", 2, step, [] {
                return "Nothing comes back: the chip cannot be read over SPI. Keep a copy of RAM in the firmware.";
            });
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

    void checkCommand(const Step& step, const Registers& after) {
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

        const bool wakes = registers_[Reg::Display] == code::off && after[Reg::Display] != code::off;
        if (wakes)
            wakePosition_ = step.begin;
        if (wakes && everOn_ && !isPowered(subject_.panel, after))
            darkWake_ = step;
        else if (isPowered(subject_.panel, after) || after[Reg::Display] == code::off)
            darkWake_.reset();
        if (const int wait = subject_.panel.limits.vccWaitMs; wakes && !everOn_ && longestWait_ < wait * 1ms)
            warn("power-up", 5, step, [&] {
                return fmt::format(
                    "The module's datasheet wants {0} ms between turning VCC on and AF. Add `wait {0}ms` before this.",
                    wait);
            });
        notePlaceToWake(step);
        const Duration regulatorWait = chip_.limits.regulatorWait;
        if (after[Reg::Regulator] && !registers_[Reg::Regulator])
            regulatorReady_ = step.time + regulatorWait;
        if (regulatorWait > 0ms && wakes && (!after[Reg::Regulator] || step.time < regulatorReady_))
            warn("power-up", 2, step, [&] {
                return fmt::format(
                    "The display may not wake: its regulator is not ready. Send {}, and wait {} ms before AF.",
                    spell(Reg::Regulator, 1), regulatorWait / 1ms);
            });
        if (after[Reg::ChargePump] != registers_[Reg::ChargePump] && after[Reg::Display] != code::off)
            warn("power-up", 3, step, [&] {
                return fmt::format("The charge pump is switched while the display is on, which is against the "
                                   "datasheet's order. Send {} before AF, and AE before {}.",
                                   spell(Reg::ChargePump, 1), spell(Reg::ChargePump, 0));
            });
    }

    /// A driver that turns the charge pump off to sleep, and wakes with AF alone.
    void checkDarkWake() {
        if (!darkWake_)
            return;
        const std::vector<Byte> pumpOn = chip_.bytesSetting(Reg::ChargePump, 1);
        tally_
            .add("display-off", 5, Severity::Error, darkWake_->line,
                 [&] {
                     return fmt::format("The glass stays dark after this wake: line {} has turned the charge pump off. "
                                        "Send {} before AF.",
                                        setter(Reg::ChargePump).exists() ? setter(Reg::ChargePump).line : resetLine_,
                                        hexBytes(pumpOn));
                 })
            .fix.push_back(Edit::insert(darkWake_->begin, pumpOn));
        darkWake_.reset();
        wokeDark_ = true;
    }

    /// A missing AF belongs after the first whole frame that follows the last AE.
    void notePlaceToWake(const Step& step) {
        const double frame = subject_.frame.area() * transfersPerCell(chip_.cellFormat(registers_));
        if (step.command->field(Reg::Display)) {
            wakePlace_.reset();
            writtenInDark_ = 0;
        } else if (!wakePlace_ && static_cast<double>(writtenInDark_) >= frame &&
                   !subject_.program.isDrawing(step.line)) {
            wakePlace_ = step.begin;
        }
    }

    /// An export holds the init alone, so AF goes at its end unless the display is turned off again after it.
    Position placeToWake() const {
        const Program& program = subject_.program;
        const Stream& stream = program.stream;
        if (program.initLine == 0 || std::max(setter(Reg::Display).line, resetLine_) > program.initEndLine)
            return wakePlace_.value_or(stream.endPosition());
        std::size_t index = stream.firstIndexFrom(program.initEndLine);
        while (index > stream.firstIndexFrom(program.initLine) && stream[index - 1].kind == EventKind::Wait)
            --index;
        return index < stream.size() ? stream[index].begin : stream.endPosition();
    }

    void checkValues(const Step& step, const Registers& after) {
        const Command& command = *step.command;
        for (std::size_t index = 1; index < step.bytes.size(); ++index) {
            const Byte byte = step.bytes[index];
            // Bits that the chip ignores matter only where they show a slip of the author's.
            const Byte wrong = command.strayBits(index, byte);
            if (command.wrongBits(index, byte) != 0 || (wrong != 0 && !baseSlip(command, index, byte).empty())) {

                warn("reserved-bits", step.bytes[0], step, [&] {
                    return fmt::format(
                        "In {}, the datasheet does not define {:02X}. The model reads it as {:02X} ({}); "
                        "send that if it is what you want.{}",
                        subject_.spell(step.bytes), byte, byte ^ wrong, describeCommand(chip_, command, step.bytes),
                        baseSlip(command, index, byte));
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

    bool suitsOtherFields(const Command& command, const Field& field, const Registers& after) const {
        if (field.reg == Reg::ColumnEnd || field.reg == Reg::RowEnd)
            return after[field.reg + -1] <= after[field.reg];
        if (command.topic != Topic::Scrolling && command.effect != Effect::Shift &&
            command.undoneBy != Effect::EndPartial && !command.draws())
            return true;
        const std::vector<Byte> valid = validCodes(chip_, field, after);
        return !field.choices.empty() || std::find(valid.begin(), valid.end(), after[field.reg]) != valid.end();
    }

    void checkGreyTable(const Step& step, const Registers& after) {
        const GreyLimits limits(chip_, *step.command);
        const GreyTable table = limits.tableOf(after);
        const auto fall =
            std::adjacent_find(table.begin(), table.end(), [&](int a, int b) { return b < a + limits.step; });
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

    void checkScrolling(const Step& step, const Registers& after) {
        if (step.applied(Effect::ScrollSetup) && registers_[Reg::Scrolling]) {
            const std::vector<Byte> stop = chip_.bytesFor(Effect::Scroll);
            warn("scroll-active", 1, step, [&] {
                return fmt::format("RAM may be corrupted: a scroll is set up while one is running. Send {} first.",
                                   hexBytes(stop));
            });
        }
        if (step.applied(Effect::Scroll) && after[Reg::Scrolling] && after[Reg::ScrollSetup] == code::noSetup)
            warn("scroll-active", 2, step, [] {
                return "Nothing moves: the scroll is started before one is set up. Send the set-up first.";
            }).mayBeWrong = true;
        if (step.applied(Effect::Scroll) && after[Reg::Scrolling])
            checkScrollArea(after);
        if (step.applied(Effect::Scroll) && after[Reg::Scrolling] != registers_[Reg::Scrolling])
            scrollStopLine_ = after[Reg::Scrolling] ? 0 : step.line;
        if (step.applied(Effect::Shift)) {
            if (step.time < shiftReady_)
                warn("scroll-active", 3, step, [] {
                    return "A step may be lost: the datasheet wants two frames between 2C or 2D commands. Add a wait.";
                });
            shiftReady_ = step.time + Duration(std::llround(2e9 / timing(chip_, after).frameRateHz()));
        }
    }

    /// The notes on A3 in SSD1305 table 9-1. Its figure 10-13 breaks them with A3 left at reset, so they hold only for
    /// one that is sent.
    void checkScrollArea(const Registers& set) {
        const Setter& area = setter(Reg::AreaRows);
        const int rows = set[Reg::AreaRows], multiplex = set[Reg::Multiplex] + 1;
        const bool scrollsUp = set[Reg::ScrollSetup] == code::diagonalSetup;
        const std::string fault =
            set[Reg::FixedRows] + rows > multiplex
                ? fmt::format("{} fixed and {} scrolling rows are more than the multiplex of {}", set[Reg::FixedRows],
                              rows, multiplex)
            : scrollsUp && set[Reg::ScrollRows] >= rows
                ? fmt::format("each step is {} rows, which must be fewer than the {} that scroll", set[Reg::ScrollRows],
                              rows)
            : scrollsUp && set[Reg::StartLine] >= rows
                ? fmt::format("the start line is {}, which must be less than the {} rows that scroll",
                              set[Reg::StartLine], rows)
                : "";
        if (area.exists() && !fault.empty())
            tally_
                .add("invalid-value", -1, Severity::Warning, area.line,
                     [&] { return fmt::format("What this scroll area does is not specified: {}.", fault); })
                .count = 1;
    }

    const Setter& setter(Reg reg) const { return setters_[static_cast<std::size_t>(reg)]; }

    void checkShown() {
        const auto add = [&](int key, Severity severity, Reg reg, const std::string& message) -> Finding& {
            return tally_.add("display-off", key, severity, setter(reg).exists() ? setter(reg).line : lastLine_,
                              [&] { return message; });
        };
        const Reg mode = showingRegister(chip_);
        const std::vector<Byte> showRam = chip_.bytesSetting(mode, chip_.resetRegisters);
        const std::string inForce = subject_.spell(mode, registers_);
        if (showing(chip_, registers_) == Showing::AllOn && everWritten_)
            add(0, Severity::Warning, mode,
                fmt::format("Every dot is {}, whatever RAM holds: {} is in force. Send {} to show the picture.",
                            chip_.ram.hasColour() ? "white" : "lit", inForce, hexBytes(showRam)))
                .mayBeWrong = true;
        bool showsAnyRow = false;
        for (int index = 0, top = firstRowShown(subject_.panel, registers_); index < subject_.panel.lineCount();
             ++index)
            showsAnyRow |= !isLeftOut(registers_, (top + index) % chip_.commons);
        if (!showsAnyRow)
            add(1, Severity::Error, Reg::PartialFirstRow,
                "The glass stays dark: the partial display has none of its rows. Choose other rows, or send " +
                    hexBytes(chip_.bytesFor(Effect::EndPartial)) + ".");
        if (everOn_ && !wokeDark_ && registers_[Reg::Display] != code::off && !isPowered(subject_.panel, registers_))
            add(6, Severity::Warning, Reg::ChargePump,
                "The glass goes dark here, with the display still on: the charge pump is this module's only VCC. Leave "
                "it on, or send AE first.")
                .mayBeWrong = true;
        if (wokeDark_ || (everWritten_ ? !unshown_ : everOn_))
            return;
        if (shownSinceReset_) {
            add(1, Severity::Note, Reg::Display,
                "The last picture is never seen: it is written after the glass goes dark.");
            return;
        }

        const Position wake = placeToWake();
        if (showing(chip_, registers_) == Showing::AllOff)
            add(2, Severity::Error, mode,
                fmt::format("The glass stays dark: on the {}, {} turns every dot off. Send {} to show RAM.", chip_.name,
                            inForce, hexBytes(showRam)))
                .fix.push_back(Edit::set(setter(mode).position, showRam[0]));
        if (subject_.panel.wiring.needsChargePump && !registers_[Reg::ChargePump]) {
            const std::vector<Byte> pumpOn = chip_.bytesSetting(Reg::ChargePump, 1);
            const Setter& pump = setter(Reg::ChargePump);
            Finding& finding = add(3, Severity::Error, pump.exists() ? Reg::ChargePump : Reg::Display,
                                   "The glass stays dark: the charge pump is off, and this module has no other VCC. "
                                   "Send " +
                                       hexBytes(pumpOn) + " before AF.");
            finding.fix.push_back(
                pump.exists() ? Edit::set(pump.position, pumpOn.back())
                              : Edit::insert(registers_[Reg::Display] == code::off ? wake : wakePosition_, pumpOn));
        }
        if (registers_[Reg::Display] == code::off)
            add(4, Severity::Error, Reg::Display, "The glass stays dark: the display is never turned on. Send AF.")
                .fix.push_back(Edit::insert(wake, chip_.bytesSetting(Reg::Display, code::on)));
    }

    /// What a datasheet says must be sent.
    void checkLeftOut() {
        for (const Setting& setting : settingsOf(chip_)) {
            const Field& field = *setting.field;
            if (everOn_ && !field.allows(field.reset) && !setter(field.reg).exists())
                tally_.add("power-up", 4, Severity::Warning, firstLine_, [&] {
                    return fmt::format(
                        "The display may not light: after a reset, {} holds a reserved value. Send {} before AF.",
                        setting.name(), spell(field.reg, field.choices.at(0).code));
                });
        }
        if (scrollStopLine_ != 0)
            tally_.add("scroll-active", 5, Severity::Note, scrollStopLine_, [] {
                return "The picture stays where the scroll left it. The datasheet wants RAM to be written again after "
                       "a stop.";
            });
        if (const Command* waiting = awaitingEnable_.command)
            warn("grey-table", 1, awaitingEnable_, [&] {
                return fmt::format("This table may not come into use: the datasheet wants {0} after it. The model uses "
                                   "it at once. Send {0}.",
                                   hexBytes(chip_.bytesFor(waiting->enabledBy)));
            });
    }

    void advise() {
        const auto lineOf = [&](const Command& command) {
            return std::max(setter(command.fields[0].reg).line, firstLine_);
        };
        for (const Advice& advice : adviceOn(subject_, registers_, setter(Reg::Divider).exists()))
            tally_.add(advice.rule, 0, advice.severity, lineOf(*advice.command), [&] { return advice.message; })
                .mayBeWrong = advice.severity == Severity::Warning;
    }

    const Subject& subject_;
    const Chip& chip_;
    Tally tally_;
    Registers registers_; ///< Before the step in hand.
    std::array<Setter, static_cast<std::size_t>(Reg::Count)> setters_{};
    std::uint32_t firstLine_ = 0;
    std::uint32_t lastLine_ = 0;
    std::uint32_t resetLine_ = 0;
    Position wakePosition_ = 0;
    std::optional<Position> wakePlace_;
    std::size_t writtenInDark_ = 0;
    Duration regulatorReady_{};
    Duration shiftReady_{};
    Duration time_{};
    Duration longestWait_{}; ///< Since the last reset.
    Step awaitingEnable_;
    std::optional<Step> darkWake_;
    std::uint32_t scrollStopLine_ = 0; ///< With no write since.

    bool wokeDark_ = false;
    bool everOn_ = false;
    bool everWritten_ = false;
    bool shownSinceReset_ = false;
    bool unshown_ = false; ///< RAM has been written since the glass was last lit.
};

} // namespace

Findings checkCommands(const Subject& subject) {
    return CommandRules(subject).run();
}

} // namespace oledlab::checking
