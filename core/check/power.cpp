// Is the glass started and woken in the right order, and is what is written ever shown?
#include "check/commands.h"

#include "chip/scan.h"
#include "panel/glass.h"

#include <fmt/core.h>

namespace oledlab::checking {

using namespace std::chrono_literals;

void CommandRules::checkStart(const Step& step) {
    firstLine_ = step.line;
    if (subject_.options.captured)
        return;
    if (resetLine_ == 0)
        warn("no-reset", 0, step,
             "The panel may start only some of the time: no reset pulse comes before the first byte. Add "
             "`reset`, unless the module resets itself.");
    if (step.time < chip_.limits.supplyWait)
        tally_.add("power-up", 0, Severity::Note, step.line,
                   fmt::format("The {0} wants {1} ms between a stable supply and its first command. If this runs "
                               "at power-on, add `wait {1}ms`.",
                               chip_.name, chip_.limits.supplyWait / 1ms));
}

void CommandRules::checkWake(const Step& step, const Registers& after) {
    const bool wakes = registers_[Reg::Display] == code::off && after[Reg::Display] != code::off;
    if (wakes)
        wakePosition_ = step.begin;
    if (wakes && everOn_ && !isPowered(subject_.panel, after))
        darkWake_ = step;
    else if (isPowered(subject_.panel, after) || after[Reg::Display] == code::off)
        darkWake_.reset();
    if (const int wait = subject_.panel.limits.vccWaitMs; wakes && !everOn_ && longestWait_ < wait * 1ms)
        warn("power-up", 5, step,
             fmt::format(
                 "The module's datasheet wants {0} ms between turning VCC on and AF. Add `wait {0}ms` before this.",
                 wait));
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
void CommandRules::checkDarkWake() {
    if (!darkWake_)
        return;
    const std::vector<Byte> pumpOn = chip_.bytesSetting(Reg::ChargePump, 1);
    const std::string message =
        fmt::format("The panel stays dark after this wake: line {} has turned the charge pump off. Send {} before AF.",
                    setter(Reg::ChargePump).exists() ? setter(Reg::ChargePump).line : resetLine_, hexBytes(pumpOn));
    tally_.add("display-off", 5, Severity::Error, darkWake_->line, message)
        .fix.push_back(Edit::insert(darkWake_->begin, pumpOn));
    darkWake_.reset();
    wokeDark_ = true;
}

/// A missing AF belongs after the first whole frame that follows the last AE.
void CommandRules::notePlaceToWake(const Step& step) {
    const double frame = subject_.frame.area() * transfersPerCell(chip_.cellFormat(registers_));
    if (step.command->field(Reg::Display)) {
        wakePlace_.reset();
        writtenInDark_ = 0;
    } else if (!wakePlace_ && static_cast<double>(writtenInDark_) >= frame && !subject_.program.isDrawing(step.line)) {
        wakePlace_ = step.begin;
    }
}

/// An export holds the init alone, so AF goes at its end unless the display is turned off again after it.
Position CommandRules::placeToWake() const {
    const Program& program = subject_.program;
    const Stream& stream = program.stream;
    if (program.initLine == 0 || std::max(setter(Reg::Display).line, resetLine_) > program.initEndLine)
        return wakePlace_.value_or(stream.endPosition());
    std::size_t index = stream.firstIndexFrom(program.initEndLine);
    while (index > stream.firstIndexFrom(program.initLine) && stream[index - 1].kind == EventKind::Wait)
        --index;
    return stream.positionOf(index);
}

void CommandRules::checkShown() {
    const auto add = [&](int key, Severity severity, Reg reg, const std::string& message) -> Finding& {
        return tally_.add("display-off", key, severity, setter(reg).exists() ? setter(reg).line : lastLine_, message);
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
    for (int index = 0, top = firstRowShown(subject_.panel, registers_); index < subject_.panel.lineCount(); ++index)
        showsAnyRow |= !isLeftOut(registers_, (top + index) % chip_.commons);
    if (!showsAnyRow)
        add(1, Severity::Error, Reg::PartialFirstRow,
            "The panel stays dark: none of its rows is in the partial display area. Choose other rows, or send " +
                hexBytes(chip_.bytesFor(Effect::EndPartial)) + ".");
    if (everOn_ && !wokeDark_ && registers_[Reg::Display] != code::off && !isPowered(subject_.panel, registers_))
        add(6, Severity::Warning, Reg::ChargePump,
            "The panel goes dark here, with the display still on: the charge pump is this module's only VCC. Leave it "
            "on, or send AE first.")
            .mayBeWrong = true;
    if (wokeDark_ || (everWritten_ ? !unshown_ : everOn_))
        return;
    if (shownSinceReset_) {
        add(1, Severity::Note, Reg::Display,
            "The last picture is never seen: it is written after the panel goes dark.");
        return;
    }

    const Position wake = placeToWake();
    if (showing(chip_, registers_) == Showing::AllOff)
        add(2, Severity::Error, mode,
            fmt::format("The panel stays dark: on the {}, {} turns every dot off. Send {} to show RAM.", chip_.name,
                        inForce, hexBytes(showRam)))
            .fix.push_back(Edit::set(setter(mode).position, showRam[0]));
    if (subject_.panel.wiring.needsChargePump && !registers_[Reg::ChargePump]) {
        const std::vector<Byte> pumpOn = chip_.bytesSetting(Reg::ChargePump, 1);
        const Setter& pump = setter(Reg::ChargePump);
        Finding& finding = add(3, Severity::Error, pump.exists() ? Reg::ChargePump : Reg::Display,
                               "The panel stays dark: the charge pump is off, and this module has no other VCC. Send " +
                                   hexBytes(pumpOn) + " before AF.");
        finding.fix.push_back(pump.exists()
                                  ? Edit::set(pump.position, pumpOn.back())
                                  : Edit::insert(registers_[Reg::Display] == code::off ? wake : wakePosition_, pumpOn));
    }
    if (registers_[Reg::Display] == code::off)
        add(4, Severity::Error, Reg::Display, "The panel stays dark: the display is never turned on. Send AF.")
            .fix.push_back(Edit::insert(wake, chip_.bytesSetting(Reg::Display, code::on)));
}

} // namespace oledlab::checking
