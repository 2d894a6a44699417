#include "run/panel_lines.h"

#include "base/numbers.h"
#include "script/raw.h"

#include <fmt/core.h>

namespace oledlab {
namespace {

using board::Report;
using namespace std::chrono_literals;

constexpr int mostRefusalsNoted = 4;
constexpr Duration longestDoubt = 1s, silenceShown = 250ms;
constexpr const char* wrongSpiMode =
    "A real panel gets the wrong bits: it reads on the rising clock edge, and this is SPI mode 1 or 2. Use mode 0 or "
    "3. The picture here is what was meant.";

Byte meantAddress(Byte address) {
    return isShiftedPanelAddress(address) ? address >> 1 : address;
}

} // namespace

PanelLines::PanelLines(PanelPins stated, PinNames names, Note note)
    : wiring_(std::move(stated)), names_(std::move(names)), note_(std::move(note)) {}

void PanelLines::take(const Report& report, Bytes bytes) {
    if (report.kind == Report::SpiSetup) {
        spiSetup_ = report;
    } else if (report.kind == Report::PinI2c) {
        i2cPins_ = {report.pin, report.value};
    } else if (report.kind == Report::I2c) {
        takeI2c(report, bytes);
    } else if (decoder_) {
        decode(report, bytes);
    } else {
        // Bytes keep the clock that they were sent with.
        if (report.kind == Report::Spi)
            held_.push_back({spiSetup_, {}});
        held_.push_back({report, {bytes.begin(), bytes.end()}});
        heldChanges_ += changesIn(report);
        if (heldChanges_ > mostChangesToFind)
            lookForBus(Duration(report.nanoseconds), false);
    }
}

void PanelLines::takeI2c(const Report& report, Bytes bytes) {
    const Byte address = bytes[0];
    const bool isAnswered = board::answersOnI2c(address);
    // A scan of the bus tries each address in turn.
    if (!isAnswered && address >= 8 && std::exchange(lastRefused_, address) + 1 != address &&
        refusalsNoted_ < mostRefusalsNoted) {
        const std::size_t before = noted_.size();
        noteOnce(
            isShiftedPanelAddress(address)
                ? fmt::format("Nothing answers at the I2C address {:02X}. That is the panel's address with the "
                              "write bit; use {:02X}.",
                              address, address >> 1)
                : fmt::format("Nothing answers at the I2C address {:02X}, since the panel is the only device here.",
                              address));
        refusalsNoted_ += static_cast<int>(noted_.size() - before);
    }
    if (!isAnswered && address < 8)
        lastRefused_ = address;
    if (bytes.size() == 1 || !isPanelAddress(meantAddress(address)))
        return;

    const bool mayBeI2c = wiring_[Role::DataCommand] == PanelPins::none && wiring_[Role::Select] == PanelPins::none;
    if (!decoder_ && mayBeI2c && answersAt({BusKind::I2c, wiring_.i2cAddress}, meantAddress(address))) {
        PanelPins wiring{BusKind::I2c, meantAddress(address)};
        if (wiring_.pins.contains(Role::Reset))
            wiring.pins[Role::Reset] = wiring_[Role::Reset];
        if (i2cPins_)
            std::tie(wiring.pins[Role::Data], wiring.pins[Role::Clock]) = *i2cPins_;
        settleOn(wiring);
    }
    if (!decoder_ || wiring_.bus != BusKind::I2c || wiring_.i2cAddress != meantAddress(address))
        noteOnce(fmt::format("There is another panel at the I2C address {0:02X}. To see that one, give --pins "
                             "address={0:02X}.",
                             meantAddress(address)));
    else if (isHigh(Role::Reset))
        decoder_->transcriber.transaction(bytes, isAnswered, Duration(report.nanoseconds),
                                          capturing::Time(1s) / std::max(report.value, 1U));
}

Stream PanelLines::events(Duration now, bool showsTime) {
    // A try costs in proportion to what is held, so tries come less often as that grows.
    const bool hasGrown = heldChanges_ > changesLastTried_ + changesLastTried_ / 4;
    if (!decoder_ && (hasGrown || (now > lastTried_ + 500ms && (heldChanges_ > changesLastTried_ || firstFound_))))
        lookForBus(now, false);
    if (!decoder_)
        return {};
    if (showsTime) {
        // Bytes show at once, and silence only now and then, or the trace would be all waits.
        const bool isDue = now >= lastShown_ + silenceShown;
        decoder_->transcriber.finish(isDue ? now : Duration());
        if (isDue || decoder_->transcriber.stream.size() > 0)
            lastShown_ = now;
    }
    constexpr std::size_t longestInit = 400;
    for (const Event event : decoder_->transcriber.stream)
        if (event.kind == EventKind::Command || event.kind == EventKind::Data)
            bytesAtLevel_[event.kind == EventKind::Data] += event.bytes.size();
    if (wiring_[Role::DataCommand] != PanelPins::none && std::ranges::min(bytesAtLevel_) == 0 &&
        std::ranges::max(bytesAtLevel_) > longestInit)
        noteOnce(fmt::format(
            "Pin {} is taken for D/C, and has had one level for every byte. Check that it is the right pin.",
            names_.nameOf(wiring_[Role::DataCommand])));
    return std::exchange(decoder_->transcriber.stream, {});
}

Stream PanelLines::lastEvents(Duration end) {
    if (!decoder_)
        lookForBus(end, true);
    if (!decoder_ && hasSeenTraffic_)
        note_(
            "Some pins are active, but their signals do not look like a panel's bus. If a panel is on them, name them, "
            "as in --pins dc=9,cs=10, with clk and data too for software SPI, or wr and d0 to d7 for a parallel bus.");
    if (decoder_)
        decoder_->transcriber.finish(end);
    return events(end, false);
}

void PanelLines::lookForBus(Duration now, bool isLast) {
    constexpr std::size_t fewestChanges = 32, changesOfTraffic = 400;
    lastTried_ = now;
    const bool isStated = wiring_[Role::DataCommand] != PanelPins::none || wiring_[Role::Select] != PanelPins::none;
    while (heldChanges_ >= fewestChanges && wiring_.i2cAddress == 0) {
        const bool isFull = heldChanges_ > mostChangesToFind;
        hasSeenTraffic_ |= heldChanges_ > changesOfTraffic;
        const std::optional<FoundPins> found = findPins(held_, levelsBeforeHeld_, wiring_);
        if (found && found->hasData && found->isPlain && !firstFound_)
            firstFound_ = now;
        const bool isReady =
            found && found->hasData && (found->isSettled || now > firstFound_.value_or(now) + longestDoubt);
        const bool isComplete = isStated && wiring_.pins.contains(Role::Select);
        if (found && (isComplete || ((found->isPlain || isStated) && (isReady || isLast || isFull))))
            return settleOn(found->wiring);
        if (!isFull)
            break;
        forgetOlderReports();
    }
    if (heldChanges_ > mostChangesToFind)
        forgetOlderReports();
    changesLastTried_ = heldChanges_;
}

void PanelLines::forgetOlderReports() {
    const std::size_t kept = heldChanges_ - mostChangesToFind / 2;
    auto first = held_.begin();
    for (; first != held_.end() && heldChanges_ > kept; ++first) {
        if (first->head.kind == Report::Level)
            levelsBeforeHeld_[first->head.pin] = first->head.value != 0;
        if (first->head.kind != Report::SpiSetup)
            heldChanges_ -= changesIn(first->head);
    }
    held_.erase(held_.begin(), first);
}

void PanelLines::settleOn(PanelPins wiring) {
    wiring_ = std::move(wiring);
    capturing::BusReading reading{.probes = {}, .fallingEdge = wiring_.fallingEdge};
    reading.probes.bus = wiring_.bus;
    reading.probes.i2cAddress = wiring_.i2cAddress;
    if (!wiring_.pins.contains(Role::Reset))
        guessReset();
    // The decoder's channels are the roles.
    if (wiring_[Role::Select] == PanelPins::none)
        roleLevels_ &= ~(capturing::Levels{1} << static_cast<int>(Role::Select));
    for (const auto& [role, pin] : wiring_.pins) {
        const capturing::Levels bit = capturing::Levels{1} << static_cast<int>(role);
        if (pin != PanelPins::none && role != Role::Reset)
            reading.probes[role] = static_cast<int>(role);
        if (pin == PanelPins::none || pin >= board::pinCount)
            continue;
        roleOfPin_[static_cast<std::size_t>(pin)] = bit;
        if (!levelsBeforeHeld_[static_cast<std::size_t>(pin)])
            roleLevels_ &= ~bit;
    }
    if (wiring_[Role::Clock] == PanelPins::spiClock)
        roleLevels_ &= ~(capturing::Levels{1} << static_cast<int>(Role::Clock));
    decoder_ = capturing::BusDecoder::create(reading);
    decoder_->feed(std::array{capturing::Change{{}, roleLevels_}});

    note_(fmt::format("The panel is taken to be on {}, with {}.", busArguments({wiring_.bus}), wiring_.text(names_)));
    if (wiring_.fallingEdge)
        noteOnce(wrongSpiMode);
    const Report latestSetup = spiSetup_;
    for (const auto& [head, bytes] : std::exchange(held_, {})) {
        if (head.kind == Report::SpiSetup)
            spiSetup_ = head;
        else
            decode(head, bytes);
    }
    spiSetup_ = latestSetup;
}

/// The last pin that was held low for a while before the bus began, and has stayed high since.
void PanelLines::guessReset() {
    constexpr Duration shortestPulse = 100us;
    constexpr int edgesOfSetUp = 8;
    std::map<int, Duration> fell, rose;
    int clockEdges = 0;
    for (const auto& [head, bytes] : held_) {
        const Duration time(head.nanoseconds);
        clockEdges += head.kind == Report::Spi ? edgesOfSetUp + 1
                                               : head.kind == Report::Level && head.pin == wiring_[Role::Clock];
        if (head.kind != Report::Level || isPanelPin(head.pin))
            continue;
        rose.erase(head.pin);
        if (head.value == 0)
            fell[head.pin] = time;
        else if (clockEdges <= edgesOfSetUp && time - fell[head.pin] >= shortestPulse)
            rose[head.pin] = time;
    }
    for (const auto& [pin, time] : rose) {
        if (!guessedReset_ || time > *guessedReset_) {
            guessedReset_ = time;
            wiring_.pins[Role::Reset] = pin;
        }
    }
}

void PanelLines::decode(const Report& report, Bytes bytes) {
    if (report.kind == Report::Level)
        decodeLevel(report);
    else if (wiring_[Role::Clock] == PanelPins::spiClock && isHigh(Role::Reset) && !isHigh(Role::Select))
        decodeSpi(report, bytes);
}

void PanelLines::decodeLevel(const Report& report) {
    const capturing::Levels bit = roleOfPin_[report.pin];
    const Duration time(report.nanoseconds);
    const bool isReset = report.pin == wiring_[Role::Reset];
    if (bit == 0)
        return;
    if (isReset && guessedReset_ && time != *guessedReset_) {
        if (time > *guessedReset_)
            noteOnce(fmt::format("Pin {0} looked like RES#, and has gone low again. The pin was only guessed, so the "
                                 "panel is not reset; if it is RES#, give --pins res={0}.",
                                 names_.nameOf(report.pin)));
        return;
    }
    roleLevels_ = report.value != 0 ? roleLevels_ | bit : roleLevels_ & ~bit;
    if (isReset && report.value != 0)
        decoder_->transcriber.reset(time);
    if (wiring_.bus != BusKind::I2c && isHigh(Role::Reset))
        decoder_->feed(std::array{capturing::Change{time, roleLevels_}});
}

void PanelLines::decodeSpi(const Report& report, Bytes bytes) {
    if (spiSetup_.pin == 1 || spiSetup_.pin == 2)
        noteOnce(wrongSpiMode);
    const capturing::Time period = capturing::Time(1s) / std::max(spiSetup_.value, 1U);
    const EventKind kind = isHigh(Role::DataCommand) ? EventKind::Data : EventKind::Command;
    Duration start(report.nanoseconds);
    edges_.clear();
    for (const Byte byte : bytes) {
        if (wiring_.bus == BusKind::Spi)
            decoder_->transcriber.transfer(kind, byte, start + 8 * period, period);
        else
            addSpiEdges(edges_, roleLevels_, byte, start, period * 17 / 2, static_cast<int>(Role::Clock),
                        static_cast<int>(Role::Data));
        start += Duration(report.value);
    }
    decoder_->feed(edges_);
}

bool PanelLines::isPanelPin(int pin) const {
    return (i2cPins_ && (pin == i2cPins_->first || pin == i2cPins_->second)) ||
           std::ranges::any_of(wiring_.pins, [&](const auto& each) { return each.second == pin; });
}

void PanelLines::noteOnce(const std::string& sentence) {
    if (noted_.insert(sentence).second)
        note_(sentence);
}

} // namespace oledlab
