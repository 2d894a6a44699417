// Commands that are sent as data, and pixels that are sent as commands, on the chips whose arguments have D/C low.
#include "check/rules.h"

#include "bus/i2c.h"

#include <fmt/core.h>

namespace oledlab::checking {
namespace {

constexpr int bitOf(Effect effect) {
    return 1 << static_cast<int>(effect);
}

/// The commands that place the pointer, of which some have been seen.
struct Aims {
    /// False for any other command.
    bool add(const Command& command) {
        const bool isAim = command.effect >= Effect::ColumnLow && command.effect <= Effect::RowWindow;
        seen |= isAim ? bitOf(command.effect) : 0;
        return isAim;
    }
    bool areWhole() const {
        constexpr int page = bitOf(Effect::Page) | bitOf(Effect::ColumnLow) | bitOf(Effect::ColumnHigh);
        constexpr int window = bitOf(Effect::ColumnWindow) | bitOf(Effect::RowWindow);
        return (seen & page) == page || (seen & window) == window;
    }

    int seen = 0;
};

/// Bytes read as commands from the first.
struct CommandReading {
    CommandReading(const Chip& chip, Bytes bytes) {
        while (!bytes.empty()) {
            const Command* command = chip.commandFor(bytes[0]);
            if (!command || command->pattern.size() > bytes.size())
                return;
            const std::size_t length = command->pattern.size();
            bool isListed = length > 1 && bytes[0] >= 0x80;
            for (std::size_t index = 1; index < length; ++index)
                isListed = isListed && command->lists(index, bytes[index]);
            settings += isListed;
            ++commands;
            isOnlyAim &= aims.add(*command);
            bytes = bytes.subspan(length);
        }
        isWhole = true;
    }

    /// Just the commands that a driver sends before a page or a frame.
    bool isAim() const { return isWhole && isOnlyAim && commands <= 3 && aims.areWhole(); }
    bool isInit() const { return settings >= 3; }

    int commands = 0;
    int settings = 0;
    Aims aims;
    bool isOnlyAim = true;
    bool isWhole = false;
};

/// One line of bytes, or one I2C transaction.
struct Write {
    Event event;
    Bytes payload;
    std::optional<EventKind> sentAs; ///< Nothing where there is no control byte.
};

constexpr std::size_t longestAim = 6;
constexpr Position firstFrames = 16 << 10;

enum LevelFault { None, NoControlBytes, NoneBeforePixels, AllAsData, AllAsCommands, SomeAsData };

class LevelRules {
public:
    explicit LevelRules(const Subject& subject)
        : subject_(subject), chip_(subject.chip), decoder_(chip_),
          width_(static_cast<std::size_t>(subject.frame.width *
                                          transfersPerCell(chip_.cellFormat(chip_.resetRegisters)))) {}

    Findings run() {
        fault_ = faultThroughout();
        forEachWrite(fault_, [&](const Write& write) {
            if (fault_ == None)
                judgeOne(write);
            else
                sortOut(write);
            return fault_ == None || write.event.begin < longestRewritten;
        });
        judgeSuspects();
        Findings findings = tally_.take();
        for (Finding& finding : findings)
            if (subject_.limit > longestRewritten && fault_ != None)
                finding.fix.clear();
        return findings;
    }

private:
    void forEachWrite(LevelFault fault, const std::function<bool(const Write&)>& visit) const {
        Bus bus;
        bool goesOn = true;
        for (const Event event : subject_.program.stream) {
            if (!goesOn || event.begin >= subject_.limit)
                break;
            const Bytes bytes = event.bytes;
            if (event.kind == EventKind::BusChange)
                bus = event.bus();
            else if (event.kind == EventKind::Command || event.kind == EventKind::Data)
                goesOn = visit({event, bytes, event.kind});
            if (event.kind != EventKind::I2c || bytes.size() < 2 || !chip_.answersAt(bus, bytes[0]))
                continue;
            // Some drivers forget the control byte only before commands.
            const bool isFramedData = bytes[1] == ControlByte::dataBit && bytes.size() >= 10 && bytes.size() % 8 == 2;
            if ((fault == NoControlBytes && !isFramedData) || (fault == NoneBeforePixels && isBareChunk(bytes)))
                goesOn = visit({event, bytes.subspan(1), {}});
            else
                unframeI2c(bytes, [&](EventKind kind, Bytes run) { goesOn = goesOn && visit({event, run, kind}); });
        }
    }

    bool isBareChunk(Bytes transaction) const {
        const bool isInPairs = transaction.size() > 3 && ControlByte{transaction[1]}.coversOneByte() &&
                               !ControlByte{transaction[1]}.hasStrayBits() &&
                               !ControlByte{transaction[3]}.hasStrayBits() && transaction[3] != 0;
        return transaction.size() % 16 == 1 && !isInPairs &&
               !CommandReading(chip_, transaction.subspan(2, 15)).isInit();
    }

    /// A fault in how every byte is sent shows in the first ones, which are an init.
    LevelFault faultThroughout() const {
        const auto startsWithInit = [&](LevelFault fault, std::optional<EventKind> sentAs) {
            std::vector<Byte> start;
            forEachWrite(fault, [&](const Write& write) {
                if (write.sentAs != sentAs ||
                    (start.empty() && !sentAs && !ControlByte{write.payload[0]}.hasStrayBits()))
                    return false;
                start.insert(start.end(), write.payload.begin(),
                             write.payload.begin() + std::min<std::ptrdiff_t>(24, std::ssize(write.payload)));
                return start.size() < 24;
            });
            return CommandReading(chip_, start).isInit();
        };
        if (startsWithInit(NoControlBytes, {}))
            return NoControlBytes;
        if (startsWithInit(None, EventKind::Data))
            return AllAsData;
        // Chunks of a round size that fill whole rows, and seldom start with the control byte for data.
        std::size_t bare = 0, framed = 0;
        bool hasData = false;
        forEachWrite(NoneBeforePixels, [&](const Write& write) {
            bare += write.sentAs ? 0 : write.payload.size();
            framed += !write.sentAs && write.payload[0] == ControlByte::dataBit ? write.payload.size() : 0;
            hasData = write.sentAs == EventKind::Data;
            return !hasData && write.event.begin < firstFrames;
        });
        if (!hasData && bare >= 4 * width_ && 4 * framed < bare && (bare % width_ == 0 || subject_.limit > firstFrames))
            return NoneBeforePixels;
        std::size_t commands = 0;
        forEachWrite(None, [&](const Write& write) {
            commands += write.payload.size();
            return !(hasData = write.sentAs == EventKind::Data);
        });
        return !hasData && commands >= 2 * width_ ? AllAsCommands : None;
    }

    /// In a stream that is otherwise sound, only writes that are plainly commands are taken for them.
    void judgeOne(const Write& write) {
        const bool isLoneByte =
            write.sentAs == EventKind::Data && write.event.kind == EventKind::I2c && write.event.bytes.size() == 3;
        if (!isLoneByte)
            judgeSuspects();
        if (write.sentAs == EventKind::Command) {
            for (const Byte byte : write.payload)
                take(byte);
            return;
        }
        // A driver may send each byte of a command on its own. More in a row than any aim has are a picture.
        if (suspects_.size() <= longestAim && write.payload.size() <= longestAim && !decoder_.isPending()) {
            suspects_.push_back(write);
        } else {
            drawn_ += write.payload.size();
            isAimed_ = false;
        }
        if (!isLoneByte)
            judgeSuspects();
    }

    void judgeSuspects() {
        constexpr std::size_t longestSetting = 3;
        if (suspects_.empty())
            return;
        std::vector<Byte> bytes;
        for (const Write& write : suspects_)
            bytes.insert(bytes.end(), write.payload.begin(), write.payload.end());
        const CommandReading reading(chip_, bytes);
        const Event& first = suspects_[0].event;
        const bool isOwnTransaction =
            first.kind == EventKind::I2c && first.bytes.size() == suspects_[0].payload.size() + 2;
        // A few bytes of a picture come after an aim, or complete a row.
        const bool isSetting = isOwnTransaction && bytes.size() <= longestSetting && reading.isWhole &&
                               reading.commands == 1 && bytes[0] >= 0x80 && !reading.isOnlyAim && !isAimed_ &&
                               drawn_ % width_ == 0;
        if (reading.isAim() || isSetting) {
            Finding& finding = add(SomeAsData, suspects_[0], bytes);
            for (const Write& write : suspects_)
                for (const Byte& byte : write.payload)
                    finding.fix.push_back({write.event.positionOf(byte), Edit::Kind::SendLow});
        } else {
            drawn_ += bytes.size();
        }
        isAimed_ = reading.isAim();
        suspects_.clear();
    }

    void take(Byte byte) {
        if (decoder_.command(byte) != Outcome::Applied || !aims_.add(*decoder_.current()))
            return;
        const Effect effect = decoder_.current()->effect;
        isByPages_ = effect == Effect::Page || (isByPages_ && effect != Effect::RowWindow);
        isAimed_ = true;
        drawn_ = 0;
    }

    /// With no levels to go by, pixels are what follows an aim, or fills whole rows, until a page or a frame is full.
    void sortOut(const Write& write) {
        const Bytes bytes = write.payload;
        const std::size_t full = width_ * static_cast<std::size_t>(isByPages_ ? 1 : subject_.frame.height);
        const CommandReading whole(chip_, bytes.first(std::min<std::size_t>(bytes.size(), 64)));
        const bool isPlainFill = bytes.size() >= 4 && std::ranges::count(bytes, bytes[0]) == std::ssize(bytes);
        const bool looksLikeCommands =
            whole.isInit() || whole.isAim() || (whole.isWhole && !isPlainFill && bytes[0] >= 0x20 && bytes.size() < 8);

        const bool startsWithPixels =
            !decoder_.isPending() && !whole.isInit() &&
            (fault_ != NoneBeforePixels || write.sentAs != EventKind::Command) &&
            ((drawn_ % full != 0 && !whole.isAim()) || (aims_.areWhole() && !looksLikeCommands) ||
             bytes.size() % width_ == 0 || fault_ == NoneBeforePixels || isPlainFill ||
             (bytes.size() >= 16 && bytes.size() < width_ && whole.commands < 8));
        std::size_t commands = 0;
        for (; !startsWithPixels && commands < bytes.size(); ++commands) {
            if (commands > 0 && !decoder_.isPending() && (bytes.size() - commands) % width_ == 0)
                break;
            take(bytes[commands]);
        }
        if (!write.sentAs)
            add(fault_, write, bytes).fix.push_back({write.event.begin + 1, Edit::Kind::AddControl});
        relevel(fault_, write, bytes.first(commands), EventKind::Command);
        relevel(fault_, write, bytes.subspan(commands), EventKind::Data);
        if (commands < bytes.size()) {
            drawn_ += bytes.size() - commands;
            aims_ = {};
        }
    }

    void relevel(LevelFault fault, const Write& write, Bytes bytes, EventKind right) {
        if (bytes.empty() || write.sentAs.value_or(EventKind::Command) == right)
            return;
        Finding& finding = write.sentAs ? add(fault, write, bytes) : *last_;
        for (const Byte& byte : bytes)
            finding.fix.push_back(
                {write.event.positionOf(byte), right == EventKind::Data ? Edit::Kind::SendHigh : Edit::Kind::SendLow});
    }

    Finding& add(LevelFault fault, const Write& write, Bytes bytes) {
        const bool isI2c = write.event.kind == EventKind::I2c;
        last_ = &tally_.add(
            isI2c ? "i2c-framing" : "argument-dc", -fault, Severity::Warning, write.event.line, [&]() -> std::string {
                const char* const cure = isI2c ? "Start a transaction with 00 for commands, and with 40 for pixels."
                                               : "Send commands with D/C low, and pixels with D/C high.";
                if (fault == NoControlBytes)
                    return fmt::format("No transaction has a control byte, so the chip reads the first byte of each as "
                                       "its control byte, and pixels run as commands. {}",
                                       cure);
                if (fault == NoneBeforePixels)
                    return fmt::format("The pixels have no control byte, so the chip reads the first byte of each "
                                       "transaction as its control byte, and runs the rest as commands. {}",
                                       cure);
                if (fault == AllAsCommands)
                    return fmt::format("Nothing is drawn: the pixels {}, so they run as commands. {}",
                                       isI2c ? "follow a control byte for commands" : "have D/C low", cure);
                return fmt::format("Commands are drawn, and never run: {} {}. {}",
                                   fault == AllAsData ? "the init" : hexBytes(bytes),
                                   isI2c ? "follows a control byte for data" : "has D/C high", cure);
            });
        return *last_;
    }

    const Subject& subject_;
    const Chip& chip_;
    Decoder decoder_;
    const std::size_t width_; ///< Of a row of the glass, in bytes.
    LevelFault fault_ = None;
    Tally tally_;
    Finding* last_ = nullptr;
    std::size_t drawn_ = 0; ///< Bytes since the last aim.
    Aims aims_;             ///< Since the last pixels.
    bool isAimed_ = false;
    bool isByPages_ = false;
    std::vector<Write> suspects_;
};

} // namespace

Findings checkLevels(const Subject& subject) {
    return subject.chip.framing.argumentsHigh ? Findings() : LevelRules(subject).run();
}

} // namespace oledlab::checking
