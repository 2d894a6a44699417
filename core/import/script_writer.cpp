#include "import/script_writer.h"

#include "base/numbers.h"
#include "chip/describe.h"
#include "chip/ram_writer.h"
#include "drivers/source_text.h"
#include "script/named.h"

#include <fmt/core.h>

namespace oledlab::importing {
namespace {

class ScriptWriter {
public:
    ScriptWriter(const Chip& chip, Sents steps) : chip_(chip), decoder_(chip) {
        for (const Sent& step : steps) {
            if (step.kind == Sent::Kind::Note)
                notes_.emplace_back(steps_.size(), &step);
            else
                steps_.push_back(step);
        }
    }

    std::string run() {
        for (printNotes(); at_ < steps_.size(); printNotes()) {
            const Sent& step = steps_[at_];
            if (step.kind == Sent::Kind::Command) {
                if (!printClear())
                    printCommand();
            } else if (step.kind == Sent::Kind::Data) {
                printData();
            } else {
                line(step.kind == Sent::Kind::Wait ? "wait " + formatDuration(step.wait) : "reset");
                decoder_ = step.kind == Sent::Kind::Reset ? Decoder(chip_) : decoder_;
                ++at_;
            }
        }
        return std::move(text_);
    }

private:
    bool nextIs(Sent::Kind kind) const { return at_ < steps_.size() && steps_[at_].kind == kind; }

    void line(const std::string& statement, const std::string& comment = {}) {
        text_ += "  " + (comment.empty() ? statement : fmt::format("{:<20} # {}", statement, comment)) + "\n";
    }

    void printNotes() {
        for (; !notes_.empty() && notes_.front().first <= at_; notes_.pop_front())
            line(fmt::format("# Line {}: {}", notes_.front().second->place.line,
                             commentText(notes_.front().second->text)));
    }

    Outcome feed(const Sent& step) {
        return step.kind == Sent::Kind::Command ? decoder_.command(step.byte)
               : decoder_.wantsDataArgument()   ? decoder_.argument(step.byte)
                                                : Outcome::Applied;
    }

    void printCommand() {
        const bool high = chip_.framing.argumentsHigh;
        const bool resumes = !high && decoder_.isPending();
        Step step;
        do {
            step.bytes.push_back(steps_[at_].byte);
            step.outcome = feed(steps_[at_++]);
        } while (step.outcome == Outcome::Pending && nextIs(high ? Sent::Kind::Data : Sent::Kind::Command));
        step.command = decoder_.current();

        const bool whole = !resumes && (step.outcome == Outcome::Applied || step.outcome == Outcome::Locked);
        if (const std::optional<std::string> statement = whole ? namedStatement(chip_, step.bytes) : std::nullopt) {
            line(*statement, step.outcome == Outcome::Locked ? "Ignored: the chip is locked" : "");
            return;
        }
        const bool paused = step.outcome == Outcome::Pending && (high ? nextIs(Sent::Kind::Wait) : at_ < steps_.size());
        const Bytes low = Bytes(step.bytes).first(chip_.framing.lowCount(step.bytes.size()));
        line("cmd " + hexBytes(low), resumes  ? "The rest of " + titleOf(step.command->name)
                                     : paused ? titleOf(step.command->name) + ", still short of an argument"
                                              : describeStep(chip_, step));
        if (low.size() < step.bytes.size())
            line("data " + hexBytes(Bytes(step.bytes).subspan(1)));
    }

    void printData() {
        const bool ignored = !decoder_.wantsDataArgument() && !decoder_.canWriteRam();
        std::vector<Byte> bytes;
        for (; nextIs(Sent::Kind::Data) && bytes.size() < 32; feed(steps_[at_++]))
            bytes.push_back(steps_[at_].byte);
        line("data " + hexBytes(bytes), ignored ? "Ignored: no command is waiting for data" : "");
    }

    /// Where the source clears RAM just as `clear` does.
    bool printClear() {
        constexpr std::size_t pastTheWindow = 16;
        if (decoder_.isPending() || at_ + pastTheWindow >= steps_.size() || clearsTried_ == 32 ||
            steps_[at_ + pastTheWindow] != Sent{Sent::Kind::Data})
            return false;
        ++clearsTried_;
        Stream stream;
        RamWriter(stream, chip_, decoder_.registers()).clear();
        std::size_t end = at_;
        for (const Event event : stream)
            for (const Byte byte : event.bytes)
                if (end == steps_.size() || event.kind == EventKind::Words ||
                    steps_[end++] !=
                        Sent{event.kind == EventKind::Command ? Sent::Kind::Command : Sent::Kind::Data, byte})
                    return false;
        while (at_ < end)
            feed(steps_[at_++]);
        line("clear");
        return true;
    }

    const Chip& chip_;
    Decoder decoder_;
    std::vector<Sent> steps_;
    std::deque<std::pair<std::size_t, const Sent*>> notes_;
    std::size_t at_ = 0;
    int clearsTried_ = 0;
    std::string text_;
};

} // namespace

std::vector<Sent> settleResets(Sents steps) {
    std::vector<Sent> settled;
    const Sent* low = nullptr;
    for (const Sent& step : steps) {
        if (low && step.isByte())
            settled.push_back(
                {.place = low->place, .text = "the reset pin is last set to 0, which is taken to release it"});
        if (low && (step.kind == Sent::Kind::ResetHigh || step.isByte()))
            settled.push_back({Sent::Kind::Reset, 0, std::exchange(low, nullptr)->place});
        if (step.kind == Sent::Kind::ResetLow)
            low = &step;
        else if (step.kind != Sent::Kind::ResetHigh && step.kind != Sent::Kind::Visit)
            settled.push_back(step);
    }
    return settled;
}

std::string printSteps(const Chip& chip, Sents steps) {
    return ScriptWriter(chip, steps).run();
}

} // namespace oledlab::importing
