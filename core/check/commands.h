#pragma once

#include "check/survey.h"

namespace oledlab::checking {

/// Holds each step of a stream against the datasheet, in one pass.
class CommandRules {
public:
    explicit CommandRules(const Subject& subject)
        : subject_(subject), chip_(subject.chip), registers_(chip_.resetRegisters) {}
    Findings run();

private:
    template <typename Message>
    Finding& warn(std::string_view rule, int key, const Step& step, Message message) {
        return tally_.add(rule, key, Severity::Warning, step.line, message);
    }
    std::string spell(Reg reg, Byte code) const { return subject_.spell(chip_.bytesSetting(reg, code)); }
    const Setter& setter(Reg reg) const { return setters_[static_cast<std::size_t>(reg)]; }
    std::uint32_t lineOf(const Command& command) const {
        return std::max(setter(command.fields[0].reg).line, firstLine_);
    }

    // commands.cpp
    void visit(const Step& step, const Registers& after, const Bus& bus);
    void checkBus(const Step& step, const Bus& bus);
    void checkRead(std::uint32_t line, const Bus& bus);
    void checkAccess(const Step& step, const Bus& bus);
    void checkCommand(const Step& step, const Registers& after);
    void checkValues(const Step& step, const Registers& after);
    bool suitsOtherFields(const Command& command, const Field& field, const Registers& after) const;
    void checkGreyTable(const Step& step, const Registers& after);
    void checkTopPulse();
    void checkLeftOut();

    // advice.cpp
    void checkFrameRate();
    void checkDrive();
    void checkDimming();

    // power.cpp
    void checkWake(const Step& step, const Registers& after);
    void checkStart(const Step& step);
    void checkDarkWake();
    void notePlaceToWake(const Step& step);
    Position placeToWake() const;
    void checkShown();

    // scrolling.cpp
    void checkScrolling(const Step& step, const Registers& after);
    void checkScrollArea(const Registers& set);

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

} // namespace oledlab::checking
