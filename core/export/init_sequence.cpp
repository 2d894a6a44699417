#include "export/init_sequence.h"

#include "base/input_error.h"
#include "base/numbers.h"
#include "base/words.h"
#include "bus/i2c.h"
#include "chip/describe.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

class InitCollector {
public:
    using Kind = InitItem::Kind;

    InitCollector(const Program& program, InitShape shape) : program_(program), shape_(shape) {}

    std::vector<InitItem> run() {
        StepReader reader(program_.chip(), [&](const Step& step) { take(step); });
        for (const Event event : program_.stream) {
            if (program_.initLine != 0 && event.line > program_.initEndLine && !reader.decoder().isPending())
                break;
            if (event.line > program_.initLine && !std::exchange(entered_, true) && !reader.decoder().isPending())
                reader.finish(); // Data from before the block must not run on into it.
            reader.feed(event);
        }
        reader.finish();
        return std::move(items_);
    }

private:
    InitItem& add(Kind kind, const Step& step, std::string meaning) {
        if (items_.size() == maxInitItems)
            throw ValueError(fmt::format("there are more than {} steps to export; put those that start the panel "
                                         "between 'init' and 'end', or use the raw format",
                                         maxInitItems));
        return items_.emplace_back(InitItem{kind, step.line, std::move(meaning), {}, 0, 0, {}, step.begin});
    }

    void take(const Step& step) {
        if (program_.initLine != 0 && (step.line < program_.initLine || step.line > program_.initEndLine))
            return;
        if (program_.isPattern(step.line))
            return;
        if (program_.isDrawing(step.line) && (shape_ == InitShape::WholeCommands || program_.initLine == 0)) {
            if (items_.empty() || items_.back().line != step.line)
                add(Kind::Other, step, "fill the whole of RAM");
            return;
        }
        switch (step.kind) {
        case StepKind::Command: takeCommand(step); break;
        case StepKind::RamWrite:
        case StepKind::IgnoredData: takeData(step); break;
        case StepKind::Reset: add(Kind::Reset, step, "pulse RES# low"); break;
        case StepKind::Read: add(Kind::Other, step, "read from the chip"); break;
        case StepKind::Unanswered: add(Kind::Other, step, "write to an I2C address that the chip ignores"); break;
        case StepKind::Wait: {
            const Duration wait = program_.stream.eventAt(step.begin).wait();
            add(Kind::Wait, step, "wait " + formatDuration(wait)).wait = wait;
            break;
        }
        case StepKind::BusChange: break;
        }
    }

    /// Steps arrive as they end, so whatever interrupted this command is already in the list.
    void takeCommand(const Step& step) {
        const auto firstInside = std::find_if(items_.rbegin(), items_.rend(), [&](const InitItem& item) {
                                     return item.begin < step.begin;
                                 }).base();
        std::vector<InitItem> inside(firstInside, items_.end());
        items_.erase(firstInside, items_.end());

        std::size_t sent = 0;
        const auto sendUpTo = [&](Position position) {
            const std::size_t first = sent;
            while (sent < step.bytes.size() && step.positions[sent] < position)
                ++sent;
            if (sent == first)
                return;
            InitItem& item =
                add(Kind::Command, step, first == 0 ? describeStep(program_.chip(), step) : "The rest of that command");
            const Bytes part = Bytes(step.bytes).subspan(first, sent - first);
            item.bytes.assign(part.begin(), part.end());
            item.lowCount = std::max(program_.chip().framing.lowCount(sent), first) - first;
            item.isIgnored = step.outcome != Outcome::Applied;
        };
        for (InitItem& item : inside) {
            if (shape_ == InitShape::Wire) {
                sendUpTo(item.begin);
            } else {
                sendUpTo(step.positions.back() + 1);
                if (item.begin < step.positions.back()) {
                    item.kind = Kind::Other;
                    item.meaning += " in the middle of a command";
                }
            }
            items_.push_back(std::move(item));
        }
        sendUpTo(step.positions.back() + 1);
    }

    void takeData(const Step& step) {
        constexpr std::size_t shortestFill = 9;
        InitItem& item = add(Kind::Other, step, "send " + counted(step.transfers, "byte") + " of data");
        if (step.kind == StepKind::RamWrite && program_.initLine == 0) {
            item.meaning += " to RAM from outside an init block";
            return;
        }
        std::vector<Byte> bytes = dataOf(step);
        if (bytes.size() != step.transfers) {
            item.meaning = fmt::format("send {} transfers wider than a byte", step.transfers);
        } else if (bytes.size() >= shortestFill && std::equal(bytes.begin() + 1, bytes.end(), bytes.begin())) {
            item.kind = Kind::Fill;
            item.repeats = bytes.size();
            item.bytes = {bytes[0]};
        } else if (bytes.size() <= maxInitPictureBytes) {
            item.kind = Kind::Data;
            item.bytes = std::move(bytes);
        }
    }

    std::vector<Byte> dataOf(const Step& step) const {
        const Stream& stream = program_.stream;
        std::vector<Byte> bytes;
        for (std::size_t index = stream.indexAt(step.begin); index < stream.size() && stream[index].begin < step.end;
             ++index) {
            const Event event = stream[index];
            const auto collect = [&](EventKind kind, Bytes run) {
                for (const Byte& byte : run)
                    if (kind == EventKind::Data && event.positionOf(byte) >= step.begin &&
                        event.positionOf(byte) < step.end)
                        bytes.push_back(byte);
            };
            if (event.kind == EventKind::I2c)
                unframeI2c(event.bytes, collect);
            else
                collect(event.kind, event.bytes);
        }
        return bytes;
    }

    const Program& program_;
    InitShape shape_;
    std::vector<InitItem> items_;
    bool entered_ = false;
};

} // namespace

std::vector<InitItem> initSequence(const Program& program, InitShape shape) {
    std::vector<InitItem> items = InitCollector(program, shape).run();
    if (std::ranges::count(items, InitItem::Kind::Command, &InitItem::kind) == 0)
        throw ValueError(program.initLine != 0 ? "the init block has no commands to export; move some into it"
                                               : "the script has no commands to export; add some");
    return items;
}

Registers registersAfter(const Chip& chip, const std::vector<InitItem>& items) {
    Decoder decoder(chip);
    for (const InitItem& item : items) {
        if (item.kind == InitItem::Kind::Reset)
            decoder = Decoder(chip);
        else if (item.kind == InitItem::Kind::Command)
            decoder.take(item.bytes);
    }
    return decoder.registers();
}

std::vector<InitItem> withPagesFolded(const Chip& chip, const std::vector<InitItem>& items) {
    constexpr std::size_t perPage = 4;
    const auto fillsPage = [&](std::size_t at, std::size_t first, int page) {
        constexpr std::array effects{Effect::Page, Effect::ColumnLow, Effect::ColumnHigh};
        if (at + perPage > items.size() || items[at + 3].kind != InitItem::Kind::Fill || items[at + 3].repeats > 0xFF ||
            items[at + 3].repeats != items[first + 3].repeats || items[at + 3].bytes != items[first + 3].bytes)
            return false;
        for (std::size_t index = 0; index < effects.size(); ++index) {
            const InitItem& item = items[at + index];
            const Command* command = item.kind == InitItem::Kind::Command && item.bytes.size() == 1
                                         ? chip.commandFor(item.bytes[0])
                                         : nullptr;
            if (!command || command->effect != effects[index] ||
                item.bytes[0] != items[first + index].bytes[0] + (index == 0 ? page : 0))
                return false;
        }
        return true;
    };
    std::vector<InitItem> folded;
    for (std::size_t at = 0; at < items.size();) {
        int pages = 0;
        while (fillsPage(at + perPage * static_cast<std::size_t>(pages), at, pages))
            ++pages;
        if (pages < 2) {
            folded.push_back(items[at++]);
            continue;
        }
        InitItem& loop = folded.emplace_back(items[at + 3]);
        loop.pages = pages;
        loop.pageStart = {items[at].bytes[0], items[at + 1].bytes[0], items[at + 2].bytes[0]};
        loop.meaning = fmt::format("Fill {} pages, of {} columns each", pages, loop.repeats);
        at += perPage * static_cast<std::size_t>(pages);
    }
    return folded;
}

void foldDataIntoCommands(std::vector<InitItem>& items, std::size_t maxArguments) {
    std::vector<InitItem> folded;
    for (InitItem& item : items) {
        const std::size_t count = item.kind == InitItem::Kind::Fill   ? item.repeats
                                  : item.kind == InitItem::Kind::Data ? item.bytes.size()
                                                                      : 0;
        if (count == 0 || folded.empty() || folded.back().kind != InitItem::Kind::Command ||
            folded.back().high().size() + count > maxArguments) {
            folded.push_back(std::move(item));
            continue;
        }
        for (std::size_t index = 0; index < count; ++index)
            folded.back().bytes.push_back(item.bytes[index % item.bytes.size()]);
        folded.back().meaning += "; then " + item.meaning;
    }
    items = std::move(folded);
}

} // namespace oledlab
