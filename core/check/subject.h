#pragma once

#include "base/words.h"
#include "check/check.h"
#include "chip/describe.h"

namespace oledlab::checking {

/// The position of bytes that an edit has inserted; no stream is this long.
inline constexpr Position insertedPosition = 0xF000'0000;

/// A fix that changes every byte of a picture is offered for streams up to this size.
inline constexpr Position longestRewritten = 4 << 20;

void sortEdits(Edits& edits);

/// Cuts an event at its edits, which are sorted. `piece` gets each stretch that is left, at its own
/// position, and `inserted` each insertion. An I2C transaction is taken apart if `answers(address)`.
void cutAtEdits(Event event, std::span<const Edit> edits, const std::function<bool(Byte)>& answers,
                const std::function<void(const Event&)>& piece, const std::function<void(const Edit&)>& inserted);

/// A stream on a panel, as the rules see it: with the fixes of earlier rules taken as made, so that one
/// cause is not reported again through each of its effects.
class Subject {
public:
    Subject(const Program& checked, const Panel& glass, const CheckOptions& how, Position upTo)
        : program(checked), panel(glass), chip(*glass.chip), options(how), limit(upTo),
          frame(glass.pictureCells(chip.resetRegisters)) {}

    void assume(const Edits& edits);
    const Edits& assumed() const { return assumed_; }

    using Listener = std::function<void(const Event&)>;
    /// Plays the stream as `edits` would leave it. Only I2C writes that the chip ignores stay framed.
    void replay(const Edits& edits, const Listener& listener) const;
    void replay(const Listener& listener) const { replay(assumed_, listener); }

    /// Whether a script's text has a place for each of the edits.
    bool canWrite(const Edits& edits) const;
    std::string spell(Bytes command) const { return spellCommand(chip, command); }
    /// The command that gives a register the value that it has in `wanted`.
    std::string spell(Reg reg, const Registers& wanted) const { return spell(chip.bytesSetting(reg, wanted)); }

    const Program& program;
    const Panel& panel;
    const Chip& chip;
    const CheckOptions& options;
    const Position limit;
    const Box frame; ///< As many cells of RAM as the glass shows.

private:
    Edits assumed_;
    mutable double shareLeft_ = 1;
};

} // namespace oledlab::checking
