#include "capture/evidence.h"

#include "bus/i2c.h"
#include "chip/steps.h"

#include <set>

namespace oledlab::capturing {
namespace {

constexpr std::size_t mostTransfers = 8192, commandsInInit = 24;

struct Transfer {
    Byte value;
    bool isData;
};

int senseOn(const Chip& chip, const Stream& stream) {
    std::set<const Command*> sound;
    std::set<Byte> unsound;
    bool writes = false;
    forEachStep(chip, stream, [&](const Step& step, const Registers&) {
        writes = writes || (step.kind == StepKind::RamWrite && step.transfers >= 2);
        if (step.kind != StepKind::Command || (step.outcome == Outcome::CutShort && step.end == stream.endPosition()))
            return;
        if (step.outcome == Outcome::Applied || step.outcome == Outcome::Locked)
            sound.insert(step.command);
        else
            unsound.insert(step.bytes[0]);
    });
    return static_cast<int>(2 * sound.size()) - static_cast<int>(unsound.size()) + (writes && !sound.empty() ? 3 : 0);
}

bool isWholeAim(const std::set<Effect>& aims) {
    return (aims.contains(Effect::Page) && aims.contains(Effect::ColumnLow) && aims.contains(Effect::ColumnHigh)) ||
           (aims.contains(Effect::ColumnWindow) && aims.contains(Effect::RowWindow));
}

/// The commands that were meant, whatever the D/C level of their arguments, since a wrong init is still a panel's.
struct Tallies {
    Tallies(const Chip& chip, std::span<const Transfer> transfers, bool stopsAtInit) {
        std::set<Effect> aims; // Since the last data.
        std::size_t dataRun = 0;
        for (std::size_t at = 0, commands = 0; at < transfers.size();) {
            if (stopsAtInit && (setsUp() || commands == commandsInInit))
                break;
            if (transfers[at].isData) {
                draws += ++dataRun == 8 && isWholeAim(aims);
                ++at;
                continue;
            }
            if (std::exchange(dataRun, 0) > 0)
                aims.clear();
            const Command* command = chip.commandFor(transfers[at].value);
            if (command && at + command->pattern.size() > transfers.size())
                break;
            std::vector<Byte> bytes;
            for (const Transfer& transfer : transfers.subspan(at, command ? command->pattern.size() : 1))
                bytes.push_back(transfer.value);
            at += bytes.size();
            ++commands;
            if (!command) {
                unknown.insert(bytes[0]);
                continue;
            }
            known.insert(command);
            aims.insert(command->effect);
            switchesDisplay |= command->field(Reg::Display) != nullptr;
            bool isListed = bytes.size() > 1 && bytes[0] >= 0x80;
            for (std::size_t index = 1; index < bytes.size(); ++index)
                isListed = isListed && command->lists(index, bytes[index]);
            if (isListed)
                settings.insert(command);
            else if (bytes.size() > 1 && bytes[0] >= 0x80)
                misfits.insert(bytes[0]);
            // Any byte is a contrast, so only a command that refuses some shows that its argument is meant for it.
            if (isListed && !command->lists(1, static_cast<Byte>(bytes[1] ^ 0x80)))
                strictSettings.insert(command);
        }
    }

    bool setsUp() const { return switchesDisplay && settings.size() >= 3 && strictSettings.size() >= 2; }
    bool isMostlySound() const { return 3 * (unknown.size() + misfits.size()) <= known.size(); }

    std::set<const Command*> known, settings, strictSettings;
    std::set<Byte> unknown, misfits;
    int draws = 0;
    bool switchesDisplay = false;
};

} // namespace

Evidence::Evidence(const Stream& stream) : sense(INT32_MIN) {
    std::vector<Transfer> transfers;
    const auto take = [&](EventKind kind, Bytes bytes) {
        hasData |= kind == EventKind::Data || kind == EventKind::Words;
        for (const Byte byte : bytes.first(std::min(bytes.size(), mostTransfers - transfers.size())))
            transfers.push_back({byte, kind != EventKind::Command});
    };
    for (const Event event : stream)
        if (event.kind == EventKind::I2c)
            unframeI2c(event.bytes, take);
        else if (event.kind == EventKind::Command || event.kind == EventKind::Data || event.kind == EventKind::Words)
            take(event.kind, event.bytes);

    isForeign = true;
    for (const Chip* chip : allChips()) {
        const Tallies all(*chip, transfers, false), start(*chip, transfers, true);
        sense = std::max(sense, senseOn(*chip, stream));
        const bool aimsAndDraws = all.unknown.empty() ? all.draws >= 1 && all.known.size() >= 3 : all.draws >= 4;
        // Any busy parallel bus spells an init sooner or later, so one that is not at the start needs clean traffic.
        isPlain |=
            all.isMostlySound() && (start.setsUp() || (all.unknown.size() <= 2 && (all.setsUp() || aimsAndDraws)));
        isForeign &= all.unknown.size() >= 4 && !all.isMostlySound();
        startsWithInit |= start.setsUp() && start.isMostlySound();
    }
}

} // namespace oledlab::capturing
