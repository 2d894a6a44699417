// Reads the commands that a stream means, and reports where the chip will read something else.
#include "check/rules.h"

#include "base/words.h"
#include "check/lookahead.h"
#include "chip/describe.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

/// How many bytes from the first have the same D/C level as `isData`, up to `most`.
std::size_t runOf(Lookahead ahead, bool isData, std::size_t most) {
    std::size_t count = 0;
    while (count < std::min(most, ahead.size()) && ahead[count].isData() == isData)
        ++count;
    return count;
}

std::vector<Byte> valuesOf(Lookahead ahead) {
    std::vector<Byte> values;
    for (const SentByte& byte : ahead)
        values.push_back(byte.value);
    return values;
}

bool allListed(const Command& command, Lookahead bytes) {
    for (std::size_t index = 1; index < bytes.size(); ++index)
        if (!command.lists(index, bytes[index].value))
            return false;
    return true;
}

/// On a chip whose arguments have D/C low.
constexpr std::size_t longestOwn = 11;

/// Whether these bytes start with a command that an argument is unlikely to spell by chance.
bool startsCommand(const Chip& chip, Lookahead bytes) {
    const Command* command = bytes.empty() || bytes[0].isData() ? nullptr : chip.commandFor(bytes[0].value);
    if (!command || command->pattern.size() > bytes.size() ||
        !allListed(*command, bytes.first(command->pattern.size())))
        return false;
    return bytes[0].value >= 0x80 || command->pattern.size() > 1 || command->effect == Effect::Scroll;
}

class FramingRules {
public:
    explicit FramingRules(const Subject& subject)
        : subject_(subject), chip_(subject.chip), high_(chip_.framing.argumentsHigh),
          format_(chip_.cellFormat(chip_.resetRegisters)) {}

    Findings run() {
        readAhead(
            subject_, [this](Lookahead ahead) { return read(ahead); }, [this] { lock_ = {}; });
        return tally_.take();
    }

private:
    template <typename Message>
    Finding& add(std::string_view rule, const SentByte& at, Message message) {
        return tally_.add(rule, at.value, Severity::Warning, at.line, message);
    }

    std::size_t read(Lookahead ahead) {
        if (ahead[0].isData())
            return readData(ahead);
        const Command* command = chip_.commandFor(ahead[0].value);
        const std::size_t used = command ? readCommand(*command, ahead) : readUnknown(ahead);
        previous_ = command;
        return used;
    }

    std::size_t readCommand(const Command& command, Lookahead ahead) {
        // An SSD1305's or SH1106's AD is no attempt at the command that later SSD1306 parts have there.
        if (command.onLaterParts && !allListed(command, ahead.first(runOf(ahead, false, command.pattern.size()))))
            if (const std::size_t used = readForeign(ahead, true))
                return used;
        if (command.effect == Effect::ScrollSetup && chip_.ram.hasPages())
            if (const std::size_t used = readOtherScroll(command, ahead))
                return used;
        if (const std::size_t used =
                high_ ? 0 : readSwallowing(command, ahead.first(runOf(ahead, false, 2 * longestOwn))))
            return used;
        const std::size_t length = command.pattern.size();
        const std::size_t sound = 1 + runOf(ahead.subspan(1), high_, length - 1);
        const bool slipped = sound < length && hasSlipped(command, ahead, sound);
        if (sound < length && !slipped) {
            reportCutShort(command, ahead, sound);
            return sound;
        }
        if (slipped)
            reportSlip(command, ahead.first(length));
        if (const Field* depth = command.field(Reg::ColourDepth))
            format_ = chip_.ram.formats[depth->read(valuesOf(ahead.first(length)))];
        followLock(command, ahead, slipped);
        return length;
    }

    /// Whether the bytes at the wrong level are the command's arguments, and not what comes after it. That is the
    /// mistake of a driver ported between the two kinds of framing; one that forgot an argument must not match.
    bool hasSlipped(const Command& command, Lookahead ahead, std::size_t sound) const {
        const std::size_t length = command.pattern.size();
        if (ahead.size() < length)
            return false;
        const bool endsCleanly = ahead.size() == length || !ahead[length].isData();
        const bool listed = allListed(command, ahead.first(length));
        if (!high_)
            return endsCleanly || (listed && command.topic == Topic::Interface);
        const Command* next = chip_.commandFor(ahead[sound].value);
        if (!next)
            return true;
        const std::size_t nextLength = next->pattern.size();
        const bool nextIsWhole = nextLength > 1 && runOf(ahead.subspan(sound + 1), true, nextLength) == nextLength - 1;
        return listed && endsCleanly && !nextIsWhole;
    }

    void reportSlip(const Command& command, Lookahead bytes) {
        Finding& finding = add("argument-dc", bytes[0], [&] {
            const std::string name = titleOf(command.name), right = subject_.spell(valuesOf(bytes));
            if (high_)
                return fmt::format("{} is not set: the arguments of {:02X} have D/C low, so the {} runs them as "
                                   "commands. Send {}, with D/C high for the part in brackets.",
                                   name, bytes[0].value, chip_.name, right);
            return fmt::format("{} goes wrong: the arguments of {:02X} have D/C high, so the {} writes them to RAM and "
                               "takes the next commands in their place. Send {}, all with D/C low.",
                               name, bytes[0].value, chip_.name, right);
        });
        for (const SentByte& byte : bytes.subspan(1))
            if (byte.isData() != high_)
                finding.fix.push_back({byte.position, high_ ? Edit::Kind::SendHigh : Edit::Kind::SendLow});
    }

    void reportCutShort(const Command& command, Lookahead ahead, std::size_t sound) {
        if (subject_.options.captured && sound == ahead.size())
            return;
        Finding& finding = add("cut-short", ahead[0], [&] {
            return fmt::format("{} is not set: {:02X} gets {} of its {}{}. Send it whole, as in {}.",
                               titleOf(command.name), ahead[0].value, sound - 1,
                               counted(command.pattern.size() - 1, "argument"),
                               high_ || sound == ahead.size() ? "" : ", and swallows the commands after the data",
                               subject_.spell(command.encode(chip_.resetRegisters)));
        });
        // The values are the author's to give; all that can be done is to save the commands that follow.
        if (!high_ && sound < ahead.size())
            for (const SentByte& byte : ahead.first(sound))
                finding.fix.push_back({byte.position, Edit::Kind::Remove});
    }

    /// A command that is one argument short, and takes the next opcode for it.
    std::size_t readSwallowing(const Command& command, Lookahead low) {
        const std::size_t last = command.pattern.size() - 1;
        if (last == 0 || low.size() <= last || command.isTable() || command.effect == Effect::ColumnWindow ||
            command.effect == Effect::RowWindow)
            return 0;
        const Byte taken = low[last].value;
        const Command* next = chip_.commandFor(taken);
        if (!next)
            return 0;
        // The one-step scroll of a later SSD1306 lacks a dummy byte that the SSD1309's has.
        if (command.effect == Effect::Shift &&
            (taken < low[last - 1].value || taken >= 0x80 || taken == low[0].value) &&
            startsCommand(chip_, low.subspan(last))) {
            std::vector<Byte> right = valuesOf(low.first(last));
            right.insert(right.end() - 2, 0);
            add("scroll-length", low[0], [&] {
                return fmt::format(
                    "{:02X} has {} arguments, and the {} takes {}, so the {:02X} after it is swallowed. Send {}.",
                    low[0].value, last - 1, chip_.name, last, taken, hexBytes(right));
            }).fix.push_back(Edit::insert(low[last - 2].position, {0}));
            return last;
        }
        // A scroll that starts with no set-up but this one shows that it was meant.
        const Byte startScroll =
            next->effect == Effect::ScrollSetup ? chip_.bytesSetting(Reg::Scrolling, 1).at(0) : Byte{0};
        const auto start = std::ranges::find(low.subspan(last), startScroll, &SentByte::value);
        const bool isSetUp = startScroll != 0 && command.topic == Topic::Scrolling && start != low.end() &&
                             start - low.begin() > std::ssize(next->pattern) &&
                             std::none_of(low.begin() + 1 + static_cast<std::ptrdiff_t>(last), start,
                                          [&](const SentByte& byte) {
                                              const Command* each = chip_.commandFor(byte.value);
                                              return each && each->effect == Effect::ScrollSetup;
                                          }) &&
                             !(previous_ && previous_->effect == Effect::ScrollSetup);
        if (!isSetUp && (taken < 0x80 || command.lists(last, taken) || !startsCommand(chip_, low.subspan(last))))
            return 0;
        Finding& finding = add("cut-short", low[0], [&] {
            return fmt::format(
                "{} is one argument short, so it swallows the {:02X} after it ({}). Send it whole, as in {}.",
                titleOf(command.name), taken, next->name, subject_.spell(command.encode(chip_.resetRegisters)));
        });
        finding.mayBeWrong = true;
        if (isSetUp) { // What is left of the set-up cannot be trusted either.
            finding.severity = Severity::Error;
            return static_cast<std::size_t>(start - low.begin());
        }
        for (const SentByte& byte : low.first(last))
            finding.fix.push_back({byte.position, Edit::Kind::Remove});
        return last;
    }

    /// A scroll set-up with another number of arguments, told by where its 2F stands.
    std::size_t readOtherScroll(const Command& command, Lookahead ahead) {
        const std::size_t length = command.pattern.size();
        const Lookahead low = ahead.first(runOf(ahead, false, length + 4));
        const Byte startScroll = chip_.bytesSetting(Reg::Scrolling, 1).at(0);
        const auto startsAt = [&](std::size_t index) { return index < low.size() && low[index].value == startScroll; };
        if (startsAt(length))
            return 0;
        for (const Chip* sibling : relativesOf(chip_)) {
            const Command* form = sibling->commandFor(ahead[0].value);
            const std::size_t sent = form ? form->pattern.size() : 0;
            // Drivers send 0F for the last page, so only the first and last arguments identify a form.
            if (form && startsAt(sent) && form->lists(1, low[1].value) && form->lists(sent - 1, low[sent - 1].value))
                return reportScroll(command, *sibling, *form, ahead.first(sent));
        }
        for (std::size_t sent = 1; sent < length; ++sent)
            if (startsAt(sent) && !command.lists(sent, startScroll))
                return reportScroll(command, chip_, command, ahead.first(sent));
        return 0;
    }

    std::size_t reportScroll(const Command& command, const Chip& writtenFor, const Command& form, Lookahead sent) {
        Registers meant = chip_.resetRegisters;
        std::vector<Byte> bytes = form.encode(writtenFor.resetRegisters);
        std::ranges::copy(valuesOf(sent), bytes.begin());
        form.decode(bytes, meant);
        meant[Reg::ScrollColumns] = std::min<Byte>(meant[Reg::ScrollColumns], 1);
        const int frames = writtenFor.drive.scrollFrames[meant[Reg::ScrollInterval]];
        const std::vector<Choice>& speeds = command.field(Reg::ScrollInterval)->choices;
        const auto error = [&](const Choice& speed) { return std::abs(chip_.drive.scrollFrames[speed.code] - frames); };
        meant[Reg::ScrollInterval] = std::ranges::min(speeds, {}, error).code;
        const std::vector<Byte> right = command.encode(meant);
        Finding& finding = add("scroll-length", sent[0], [&] {
            return fmt::format("The scroll goes wrong: {:02X} has {}{}, and the {} takes {}, so {}. Send {}.",
                               sent[0].value, counted(sent.size() - 1, "argument"),
                               &writtenFor == &chip_ ? "" : fmt::format(", as on the {}", writtenFor.name), chip_.name,
                               right.size() - 1,
                               sent.size() < right.size() ? "2F is swallowed and nothing moves"
                                                          : "the rest run as commands",
                               hexBytes(right));
        });
        finding.fix.push_back(Edit::insert(sent[0].position, right));
        for (const SentByte& byte : sent)
            finding.fix.push_back({byte.position, Edit::Kind::Remove});
        return sent.size();
    }

    std::size_t readUnknown(Lookahead ahead) {
        for (const bool onlyListed : {true, !chip_.ram.hasPages()})
            if (const std::size_t used = readForeign(ahead, onlyListed))
                return used;
        const Byte opcode = ahead[0].value;
        add("unknown-opcode", ahead[0], [&] {
            return fmt::format("{:02X} is not an {} command. The model ignores it, and the datasheet forbids it. Leave "
                               "it out, or see whether the command before it has an argument too many or too few.",
                               opcode, chip_.name);
        });
        return 1 + (high_ ? runOf(ahead.subspan(1), true, ahead.size()) : 0);
    }

    /// A command of a chip with pages, whose drivers get tried on everything. With `onlyListed`, its arguments must
    /// be ones that its datasheet allows.
    std::size_t readForeign(Lookahead ahead, bool onlyListed) {
        const Chip* owner = nullptr;
        Lookahead sent;
        for (const Chip* other : allChips()) {
            const Command* command =
                other != &chip_ && other->ram.hasPages() ? other->commandFor(ahead[0].value) : nullptr;
            // A stray byte is too likely to match one of the many one-byte commands for that to be evidence.
            if (!command || (onlyListed && command->pattern.size() == 1) || command->strayBits(0, ahead[0].value) != 0)
                continue;
            Lookahead form = ahead.first(runOf(ahead, false, command->pattern.size()));
            // A real command is never taken for an argument that the datasheet does not allow.
            for (std::size_t index = 1; index < form.size(); ++index)
                if (!onlyListed && !command->lists(index, form[index].value) && chip_.commandFor(form[index].value))
                    form = form.first(index);
            if (onlyListed && !allListed(*command, form))
                continue;
            // Of two forms, the longer one is meant unless a real command starts where the shorter one ends.
            const Lookahead rest = ahead.subspan(std::min(form.size(), sent.size()));
            const bool isShorterMeant = rest.empty() || rest[0].value == ahead[0].value || startsCommand(chip_, rest);
            if (!owner || (form.size() != sent.size() && (form.size() < sent.size()) == isShorterMeant))
                std::tie(owner, sent) = std::pair(other, form);
        }
        return owner ? reportForeign(*owner, *owner->commandFor(ahead[0].value), sent) : 0;
    }

    std::size_t reportForeign(const Chip& owner, const Command& command, Lookahead sent) {
        const std::vector<Byte> nop = chip_.bytesFor(Effect::Nothing);
        Finding& finding = add("foreign-command", sent[0], [&] {
            std::string text = fmt::format("{:02X} is the {}'s {} command, which the {} does not have.", sent[0].value,
                                           owner.name, command.name, chip_.name);
            // Of the arguments that run, the first that does more than move the pointer matters most.
            const Command* run = nullptr;
            Byte value = 0;
            for (const SentByte& argument : sent.subspan(1))
                if (const Command* each = chip_.commandFor(argument.value);
                    each && (!run || (run->topic == Topic::Action && each->topic != Topic::Action)))
                    std::tie(run, value) = std::pair(each, argument.value);
            if (run)
                text += fmt::format(" Its argument {:02X} runs as a command ({}).", value,
                                    run->pattern.size() > 1 ? titleOf(run->name) + ", which swallows what follows"
                                                            : describeCommand(chip_, *run, {&value, 1}));
            return text + fmt::format(" Leave out {}{}.", hexBytes(valuesOf(sent)),
                                      nop.empty() ? "" : ", or send " + hexBytes(nop) + " for each byte");
        });
        for (const SentByte& byte : sent)
            finding.fix.push_back(nop.empty() ? Edit{byte.position, Edit::Kind::Remove}
                                              : Edit::set(byte.position, nop[0]));
        return sent.size();
    }

    std::size_t readData(Lookahead ahead) {
        const std::size_t shown = runOf(ahead, true, ahead.size());
        if (lock_.shutBy)
            reportShut(ahead[0]);
        if (!chip_.framing.opensRam) {
            readAddressAsData(ahead.first(shown));
        } else if (!previous_ || previous_->effect != Effect::WriteRam) {
            const auto cellBytes = static_cast<std::uint32_t>(transfersPerCell(format_));
            const Command* opened = chip_.commandFor(ahead[0].value);
            const bool isCommand =
                opened && (opened->effect == Effect::WriteRam ? ahead[0].run % cellBytes == 1
                                                              : ahead[0].run == opened->pattern.size());
            if (isCommand && !(isAfterWindow() && ahead[0].run % cellBytes == 0)) {
                add("argument-dc", ahead[0], [&] {
                    return fmt::format("{} is lost: opcode {:02X} has D/C high. Send it with D/C low.",
                                       titleOf(opened->name), ahead[0].value);
                }).fix.push_back({ahead[0].position, Edit::Kind::SendLow});
            } else {
                reportStrayData(ahead[0]);
            }
        }
        return shown;
    }

    /// A library that takes the low column and the page for arguments of 1x sends them with D/C high.
    void readAddressAsData(Lookahead data) {
        if (!previous_ || previous_->effect != Effect::ColumnHigh || data[0].run % 8 != 2 || data[0].value > 0x0F ||
            chip_.commandFor(data[1].value) != chip_.commandSetting(Reg::Page))
            return;
        Finding& finding = tally_.add("argument-dc", 0, Severity::Warning, data[0].line, [&] {
            return fmt::format("The picture lands on the wrong page: the column and page commands {} have D/C high, so "
                               "they are drawn. Send them with D/C low.",
                               hexBytes(valuesOf(data.first(2))));
        });
        for (const SentByte& byte : data.first(2))
            finding.fix.push_back({byte.position, Edit::Kind::SendLow});
    }

    bool isAfterWindow() const {
        return previous_ && (previous_->effect == Effect::ColumnWindow || previous_->effect == Effect::RowWindow);
    }

    void reportStrayData(const SentByte& first) {
        const bool arePixels = first.run >= (isAfterWindow() ? 2U : 16U);
        Finding& finding = tally_.add("stray-data", arePixels, Severity::Warning, first.line, [&] {
            return fmt::format("The chip ignores {} here: {}", counted(first.run, "data byte"),
                               arePixels ? "RAM takes pixels only after 5C. Send 5C first."
                                         : "no command is waiting for an argument. Send each command only its own.");
        });
        if (arePixels)
            finding.fix.push_back(Edit::insert(first.position, chip_.bytesFor(Effect::WriteRam)));
    }

    void followLock(const Command& command, Lookahead ahead, bool slipped) {
        if (command.effect == Effect::Lock) {
            const Byte key = chip_.has(Reg::LockCode) ? ahead[1].value : ahead[1].value & 4 ? code::lock : code::unlock;
            if (key == code::lock || key == code::unlock)
                lock_.shutBy = key == code::lock ? std::optional(ahead[1]) : std::nullopt;
            else if (key == code::openExtended || key == code::closeExtended)
                lock_ = {lock_.shutBy, key == code::openExtended, false, slipped ? ahead[0].line : 0};
            return;
        }
        if (lock_.shutBy)
            reportShut(ahead[0]);
        const std::vector<Byte> opening =
            command.extended ? chip_.bytesForKey(code::openExtended) : std::vector<Byte>();
        if (command.extended && !lock_.open) {
            Finding& finding = tally_.add("locked", 0, Severity::Warning, ahead[0].line, "");
            const std::string name = fmt::format("{} ({:02X})", command.name, ahead[0].value);
            if (std::find(shutOut_.begin(), shutOut_.end(), name) == shutOut_.end()) {
                shutOut_.push_back(name);
                finding.message = fmt::format(
                    "The chip ignores {0}, because it is locked. Until it gets {1}, the {2} keeps those settings at "
                    "their reset values, and its offset at {3} rows. Send {1} first.",
                    alternatives(shutOut_), subject_.spell(opening), chip_.name, chip_.resetRegisters[Reg::Offset]);
            }
            if (!std::exchange(lock_.fixed, true))
                finding.fix.push_back(Edit::insert(ahead[0].position, opening));
        } else if (command.extended && lock_.slippedLine != 0) {
            tally_.add("locked", 1, Severity::Warning, ahead[0].line, [&] {
                return fmt::format("{} stays locked, because the unlock on line {} has its argument with D/C low. Send "
                                   "{} there.",
                                   titleOf(command.name), lock_.slippedLine, subject_.spell(opening));
            });
        }
    }

    void reportShut(const SentByte& ignored) {
        Finding& finding = tally_.add("locked", 2, Severity::Warning, ignored.line, [&] {
            return fmt::format("The chip ignores this, because line {} has locked it against every command but the "
                               "unlock. Send {} first.",
                               lock_.shutBy->line, subject_.spell(chip_.bytesForKey(code::unlock)));
        });
        if (finding.fix.empty() || finding.fix.back().position != lock_.shutBy->position)
            finding.fix.push_back(Edit::set(lock_.shutBy->position, code::unlock));
    }

    struct Lock {
        std::optional<SentByte> shutBy;
        bool open = false;
        bool fixed = false; ///< A fix has opened it.
        std::uint32_t slippedLine = 0;
    };

    const Subject& subject_;
    const Chip& chip_;
    const bool high_; ///< The D/C level of arguments.
    CellFormat format_;
    Tally tally_;
    const Command* previous_ = nullptr;
    Lock lock_;
    std::vector<std::string> shutOut_;
};

} // namespace

Findings checkFraming(const Subject& subject) {
    return FramingRules(subject).run();
}

} // namespace oledlab::checking
